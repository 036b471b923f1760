// Small programs that pin when callbacks are called. A release is recorded on each one whose `since` it has reached.

const MODEL = "{ duration: 3, tracks: [{ times: [0, 3], frequencies: [440, 440], amplitudes: [0.2, 0.2] }] }";
const player = `const node = new SpectralPlayer(${MODEL}, { onstop: () => console.log("onstop") }).toDestination();`;
const source = (kind, options = "") =>
  `const node = new ${kind}({ ${options} onstop: () => console.log("onstop") }).toDestination();`;
const synth = `const node = new PartialsSynth({ onsilence: () => console.log("onsilence") }).toDestination();`;
const loading = (kind, options) =>
  `const node = new ${kind}({ ${options}, onload: () => console.log("onload") }).toDestination();
   console.log("made");
   await Tone.loaded();
   console.log("loaded", node.loaded);`;

const PROGRAMS = {
  "0.1.0": {
    "onstop at a stop": `${player} node.start(0.2).stop(1.2);`,
    "onstop when a player runs out": `${player} node.start(0.2);`,
    "onstop after a duration": `${player} node.start(0.2, 1, 0.5);`,
    "onstop for each of two starts": `${player} node.start(0.2).stop(1.2).start(2.2).stop(2.7);`,
    "onstop with a loop": `${player} node.loop = true; node.start(0.2).stop(7.2);`,
    "onstop with a seek": `${player} node.start(0.2).seek(1, 0.7);`,
    "onstop with a restart": `${player} node.start(0.2).restart(1.2);`,
    "onstop with no start": `${player} node.stop(1.2);`,
    "onstop that disposes": `${player} node.onstop = () => console.log(node.dispose().disposed); node.start(0).seek(1, 0.5);`,
    "onstop on the Transport": `${player} node.sync().start(0.2); Tone.getTransport().start(0).stop(1.2);`,
    "onstop of noise": `${source("NoiseBandSynth")} node.start(0.2).stop(1.2);`,
    "onstop of a texture that fades": `${source("RainTexture", "fadeOut: 1,")} node.start(0.2).stop(1.2);`,
    "onsilence after a note": `${synth} node.triggerAttackRelease("A3", 0.5, 0.2);`,
    "onsilence after each of two notes": `${synth} node.triggerAttackRelease("A3", 0.5, 0.2).triggerAttackRelease("C4", 0.5, 4.2);`,
    "onsilence with a held note": `${synth} node.triggerAttack("A3", 0.2);`,
  },
  "0.2.0": {
    "onstop with a second start": `${player} node.start(0.2).start(1.2).stop(2.2);`,
    "onstop of a contact": `${source("ContactSynth")} node.start(0.2).stop(1.2);`,
    "onsilence after notes that overlap": `${synth} node.triggerAttackRelease("A3", 1, 0.2).triggerAttackRelease("C4", 1, 0.7);`,
    "onload of a player": `${loading("SpectralPlayer", 'url: "recording.wav"')} node.start(0.2);`,
    "onload of a player with a model": `${loading("SpectralPlayer", `model: ${MODEL}`)} node.start(0.2);`,
    "onload with a second load": `${loading("SpectralPlayer", 'url: "recording.wav"')} await node.load("partials.sdif"); node.start(0.2);`,
    "onload of a texture": `${loading("RecordedTexture", 'url: "recording.wav"')} node.start(0.2).stop(2.2);`,
    "onload of a sampler with two files": `${loading("SpectralSampler", 'urls: { A3: "partials.sdif", A4: "recording.wav" }')} node.triggerAttackRelease("A3", 1, 0.2);`,
  },
};

export function callbackPrograms(version) {
  const isReached = ([since]) => since.localeCompare(version, "en", { numeric: true }) <= 0;
  return Object.entries(PROGRAMS)
    .filter(isReached)
    .flatMap(([, programs]) => Object.entries(programs))
    .map(([place, body]) => ({
      place,
      language: "js",
      pinsLog: true,
      code: `import * as Tone from "tone";\nimport { ${body.match(/new (\w+)/)[1]} } from "tone-spectral";\n${body}`,
    }));
}
