// The files that examples may load, made by the package itself.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { FIRE_ENGINE, Renderer, encodeSdif } from "../../src/index.js";

const { Midi } = createRequire(import.meta.url)("@tonejs/midi");
const RATE = 22050;

function wav(samples) {
  const file = Buffer.alloc(44 + 2 * samples.length);
  file.write("RIFF....WAVEfmt ....................data", "latin1");
  [
    [file.length - 8, 4],
    [16, 16],
    [0x10001, 20],
    [RATE, 24],
    [2 * RATE, 28],
    [0x100002, 32],
    [file.length - 44, 40],
  ].forEach(([value, at]) => file.writeUInt32LE(value, at));
  samples.forEach((sample, i) => file.writeInt16LE(Math.round(32767 * Math.max(-1, Math.min(1, sample))), 44 + 2 * i));
  return file;
}

export function writeExampleFiles(folder) {
  // A chime over a fire, so that every kind of analysis finds something.
  const fire = new Renderer(FIRE_ENGINE, { config: null, sampleRate: RATE })
    .send({ type: "start", fadeSeconds: 0 })
    .render(2).left;
  const chime = (time) =>
    [440, 1210, 2380].reduce((sum, hz) => sum + 0.2 * Math.exp(-2 * time) * Math.sin(2 * Math.PI * hz * time), 0);
  writeFileSync(join(folder, "recording.wav"), wav(fire.map((sample, i) => 0.3 * sample + chime(i / RATE))));
  const tracks = [220, 440].map((hz) => ({
    times: [0, 0.1, 2],
    frequencies: [hz, hz, 1.5 * hz],
    amplitudes: [0, 0.2, 0],
  }));
  writeFileSync(join(folder, "partials.sdif"), encodeSdif({ duration: 2, tracks }));
  // A4, E5, some kick drums, and a C5 that lasts for a minute.
  const song = new Midi();
  song
    .addTrack()
    .addNote({ name: "A4", time: 0, duration: 1.5 })
    .addNote({ name: "E5", time: 1.5, duration: 1.5 })
    .addNote({ name: "C5", time: 5, duration: 60 });
  const drums = Object.assign(song.addTrack(), { channel: 9 });
  for (const time of [3.4, 3.7, 4, 4.3]) drums.addNote({ midi: 36, time, duration: 0.1 });
  writeFileSync(join(folder, "song.mid"), song.toArray());
}
