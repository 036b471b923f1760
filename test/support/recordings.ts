// Other people's recordings and partial files lie beside the repository, not in it. What reads them skips without them.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { decodeAudio } from "../../src/formats/audio/decode-audio.js";
import { convert } from "./tools.js";

export const SHARED = "../shared";
export const hasShared = existsSync(`${SHARED}/recordings`);

/** `describe`. Without the files, each of its tests is reported as skipped, so `body` itself must read none. */
export function describeWithShared(title, body) {
  if (hasShared) describe(`${title} @long @shared`, body);
  else describe.skip(`${title} @long @shared (skipped: it needs the files in ${SHARED})`, body);
}

/** The recordings that have tests of their own, which are listed even when the files are missing. */
export const NOTES = [
  "flute_A4",
  "piano_phrase",
  "violin_B3_no_vibrato",
  "voice_male_aa_A2",
  "voice_soprano_E4_vibrato",
].map((name) => `notes/${name}`);
export const TEXTURES = [
  "fire_adam_n",
  "fire_crackling_kingsrow",
  "fire_loop_readeonly",
  "rain_heavy",
  "rain_smstools",
  "stream_yuval",
  "waves_ocean_smstools",
  "waves_sea",
  "wind_felix_blume_a",
].map((name) => `textures/${name}`);

/** Names such as "textures/rain_heavy". */
export const listRecordings = (kind) =>
  readdirSync(`${SHARED}/recordings/${kind}`).map((file) => `${kind}/${file.slice(0, -4)}`);

/** One channel of a 16-bit WAV file. */
export function readRecording(name, channel = 0) {
  const file = readFileSync(`${SHARED}/recordings/${name}.wav`);
  const chunks = {};
  for (let at = 12, size; at + 8 <= file.length; at += 8 + size + (size % 2)) {
    size = file.readUInt32LE(at + 4);
    chunks[file.toString("latin1", at, at + 4)] = file.subarray(at + 8, at + 8 + size);
  }
  const stride = chunks["fmt "].readUInt16LE(12);
  const samples = Float32Array.from(
    { length: chunks.data.length / stride },
    (_, i) => chunks.data.readInt16LE(i * stride + 2 * channel) / 32768,
  );
  return { samples, sampleRate: chunks["fmt "].readUInt32LE(4) };
}

/** The excerpts of music, which are FLAC files at 44.1 kHz. */
export const MUSIC = ["bendir", "carnatic", "congas", "jazz", "mridangam", "orchestra", "strings"];

/** The channels of an excerpt of music. It needs ffmpeg. */
export function readMusic(name) {
  const file = readFileSync(`${SHARED}/recordings/music/${name}.flac`);
  return decodeAudio(convert(file, "ffmpeg -i in.wav x.wav")).channels;
}
