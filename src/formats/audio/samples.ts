// Decodes PCM, floating-point and G.711 samples.
import type { Task } from "../../math/task.js";

export type Encoding = "signed" | "unsigned" | "float" | "mu-law" | "a-law";

/** Where a file's samples lie, frame after frame, and how they are written. */
export interface SampleLayout {
  sampleRate: number;
  channelCount: number;
  encoding: Encoding;
  /** In bytes. */
  width: number;
  isLittleEndian: boolean;
  /** Unused bits above a whole number of 4 bytes. */
  highPadding?: number;
  start: number;
  frames: number;
}

const SAMPLES_PER_PAUSE: number = 2 ** 16;

// The two companding laws of ITU-T G.711.
function expandMuLaw(byte: number): number {
  const code = ~byte;
  const size = ((2 * (code & 15) + 33) << ((code >> 4) & 7)) - 33;
  return (code & 128 ? -size : size) / 8192;
}

function expandALaw(byte: number): number {
  const code = byte ^ 0x55;
  const octave = (code >> 4) & 7;
  const size = octave === 0 ? 2 * (code & 15) + 1 : (2 * (code & 15) + 33) << (octave - 1);
  return (code & 128 ? size : -size) / 4096;
}

function readerFor(view: DataView, layout: SampleLayout): (at: number) => number {
  const { encoding, width, isLittleEndian, highPadding = 0 } = layout;
  if (encoding === "mu-law") return (at) => expandMuLaw(view.getUint8(at));
  if (encoding === "a-law") return (at) => expandALaw(view.getUint8(at));
  if (encoding === "unsigned") return (at) => view.getUint8(at) / 128 - 1;
  if (encoding === "float")
    return width === 4 ? (at) => view.getFloat32(at, isLittleEndian) : (at) => view.getFloat64(at, isLittleEndian);
  if (width === 1) return (at) => view.getInt8(at) / 128;
  if (width === 2) return (at) => view.getInt16(at, isLittleEndian) / 2 ** 15;
  if (width === 3) {
    const [high, low] = isLittleEndian ? [1, 0] : [0, 2];
    return (at) => (256 * view.getInt16(at + high, isLittleEndian) + view.getUint8(at + low)) / 2 ** 23;
  }
  const top = isLittleEndian ? width - 4 : 0;
  return (at) => (view.getInt32(at + top, isLittleEndian) << highPadding) / 2 ** 31;
}

export function* readSamples(bytes: Uint8Array, layout: SampleLayout): Task<Float32Array[]> {
  const { channelCount, width, start, frames } = layout;
  const read = readerFor(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), layout);
  const channels: Float32Array[] = [];
  for (let channel = 0; channel < channelCount; channel++) {
    const samples = new Float32Array(frames);
    for (let first = 0; first < frames; first += SAMPLES_PER_PAUSE) {
      const end = Math.min(frames, first + SAMPLES_PER_PAUSE);
      for (let i = first; i < end; i++) samples[i] = read(start + (i * channelCount + channel) * width);
      yield (channel + first / frames) / channelCount;
    }
    channels.push(samples);
  }
  return channels;
}

/**
 * For samples of 17 to 24 bits in 4 bytes, the number of unused bits above each. The WAV format puts the padding below
 * the sample, and ALSA's S24_LE puts it above, under the same header, so only the samples can tell.
 * The result is undefined if neither end is empty.
 */
export function findHighPadding(samples: DataView, bits: number, isLittleEndian: boolean): number | undefined {
  const spare = 32 - bits;
  let [isSignExtended, isZeroAbove, isZeroBelow] = [true, true, true];
  for (let at = 0; at + 4 <= samples.byteLength; at += 4) {
    const word = samples.getInt32(at, isLittleEndian);
    isSignExtended &&= (word << spare) >> spare === word;
    isZeroAbove &&= word >>> bits === 0;
    isZeroBelow &&= (word & 255) === 0;
  }
  // Both ends are empty when ALSA records from a 16-bit device. The other reading never rises above -48 dBFS.
  if (isSignExtended || isZeroAbove) return spare;
  return isZeroBelow ? 0 : undefined;
}
