import * as Tone from "tone";
import { NoiseBandSynth } from "tone-spectral";
import { nativeFilters } from "../peers/native-filters.js";
import { offlineRace } from "../support/offline-race.js";

async function emptyWorklet({ rawContext: context }) {
  const source = `registerProcessor("empty", class extends AudioWorkletProcessor { process() { return true; } });`;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  new AudioWorkletNode(context, "empty", { outputChannelCount: [2] }).connect(context.destination);
}

/** Like its peers, the node goes straight to the context's output, past the two gains of `Tone.Destination`. */
function synth(options = {}) {
  return ({ rawContext }) => new NoiseBandSynth(options).connect(rawContext.destination).start(0);
}

/** From the page's first construction, with nothing loaded or compiled, to samples arriving at an analyser. */
async function millisToFirstSound() {
  await Tone.start();
  const analyser = Tone.getContext().createAnalyser();
  const samples = new Float32Array(analyser.fftSize);
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
  // The browser is still busy with its own start for the first second or two.
  while (Tone.immediate() < 3) await pause();
  const start = performance.now();
  const node = new NoiseBandSynth().connect(analyser).toDestination().start(Tone.immediate());
  do {
    await pause();
    analyser.getFloatTimeDomainData(samples);
  } while (samples.every((sample) => sample === 0));
  const millis = performance.now() - start;
  node.dispose();
  await Tone.getContext().rawContext.suspend();
  return millis;
}

export default async function ({ live, native }) {
  if (native) Tone.setContext(new AudioContext());
  if (native) return millisToFirstSound();
  const firstSoundMillis = live ? await millisToFirstSound() : null;
  const seconds = 120;
  const micros = await offlineRace({
    native: { build: nativeFilters, seconds: 10 },
    mono: { build: synth(), seconds },
    stereo: { build: synth({ width: 1 }), seconds },
    swept: {
      build: (context) => new Tone.LFO(1, -3, 0).start(0).connect(synth()(context).spectrum.tilt),
      seconds: seconds / 4,
    },
    ramping: {
      build(context) {
        const node = synth()(context);
        node.frequencies.forEach((_, band) => node.band(band).linearRampTo(0.1 + (band % 7) / 4, seconds / 2, 0));
      },
      seconds: seconds / 2,
    },
    silent: { build: synth({ gains: 0 }), seconds, silent: true },
    empty: { build: emptyWorklet, seconds, silent: true },
  });
  return { firstSoundMillis, ...micros };
}
