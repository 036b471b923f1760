// The recorded instruments beside the repository, and how the sampler compares with plain resampling on them.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { Renderer, SAMPLER_ENGINE, analyze, decodeAudio, samplerConfig } from "../../src/index.js";
import { noteHz } from "../../src/math/notes.js";
import { noteErrorDb, riseMs } from "./note-error.js";
import { SHARED } from "./recordings.js";

const FOLDER = `${SHARED}/recordings/instruments`;
const SECONDS = 1.5;
export const SUSTAINED = ["brass", "cello", "choir", "clarinet", "contrabass", "sax", "strings", "voice"];

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const mixed = (channels) => channels[0].map((sample, i) => (sample + channels.at(-1)[i]) / 2);

/** Names such as "piano_Fs3". */
export const listNotes = () => readdirSync(FOLDER).map((file) => file.slice(0, -5));

const notes = new Map();

/** A note with its analysis. It needs ffmpeg. */
export function readNote(name) {
  if (notes.has(name)) return notes.get(name);
  const words = ["-v", "error", "-i", `${FOLDER}/${name}.flac`, "-c:a", "pcm_f32le", "-f", "wav", "-"];
  const audio = decodeAudio(execFileSync("ffmpeg", words, { maxBuffer: 2 ** 26 }));
  const [instrument, key] = name.split("_");
  const hz = noteHz(key.replace("s", "#"));
  const model = analyze(audio.channels, audio.sampleRate, { recording: false });
  const config = samplerConfig([{ audio, model, frequency: hz }]);
  notes.set(name, { name, instrument, hz, model, config, mono: mixed(audio.channels) });
  return notes.get(name);
}

export function playNote(config, frequency, seconds = SECONDS) {
  const renderer = new Renderer(SAMPLER_ENGINE, { config, sampleRate: 44100, seed: 1 });
  const { left, right } = renderer.send({ type: "attack", frequency }).render(seconds);
  return mixed([left, right]);
}

/** What `Tone.Sampler` plays: the recording read faster or slower, with linear interpolation. */
function resampled({ mono, hz }, frequency) {
  return Float32Array.from({ length: 44100 * SECONDS }, (_, i) => {
    const at = (i * frequency) / hz;
    const whole = Math.floor(at);
    return whole + 1 < mono.length ? mono[whole] + (mono[whole + 1] - mono[whole]) * (at - whole) : 0;
  });
}

/** A note at its own pitch. `lateMs` is given for a sharp one, which rises within 10 ms. */
export function ownPitchErrors({ config, hz, mono, model }) {
  const played = playNote(config, hz);
  const lateMs = riseMs(mono) < 10 ? Math.abs(riseMs(played) - riseMs(mono)) : 0;
  return { errorDb: noteErrorDb(mono, played), lateMs, cents: 1200 * Math.log2(model.pitch / hz) };
}

/** The mean errors of playing each note of an instrument from each other one within an octave. */
export function transposedErrors(instrument) {
  const own = listNotes()
    .filter((name) => name.startsWith(`${instrument}_`))
    .map(readNote);
  const pairs = own.flatMap((from) =>
    own.filter((to) => to !== from && Math.abs(Math.log2(to.hz / from.hz)) < 1.01).map((to) => [from, to]),
  );
  return {
    ours: mean(pairs.map(([from, to]) => noteErrorDb(to.mono, playNote(from.config, to.hz)))),
    plain: mean(pairs.map(([from, to]) => noteErrorDb(to.mono, resampled(from, to.hz)))),
  };
}
