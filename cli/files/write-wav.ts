// Writes a WAV file block by block, so that a long one is never in memory.
import type { Stereo } from "../../src/engine/renderer.js";
import { encodeWav } from "../../src/formats/audio/encode-wav.js";
import type { Task } from "../../src/math/task.js";
import type { Write } from "./write-whole.js";

export interface WavFormat {
  sampleRate: number;
  bits: 16 | 24 | 32;
  channels: number;
  frames: number;
}

/** The header of an empty file, with the sizes of this one. */
function headerOf({ sampleRate, bits, channels, frames }: WavFormat, dataBytes: number): Buffer {
  const header = Buffer.from(encodeWav(Array(channels).fill([]), { sampleRate, bits }));
  header.writeUInt32LE(header.length - 8 + dataBytes + (dataBytes % 2), 4);
  if (bits === 32) header.writeUInt32LE(frames, header.lastIndexOf("fact") + 8);
  header.writeUInt32LE(dataBytes, header.length - 4);
  return header;
}

/** Returns the peak, after `gain` and before any clipping. */
export function* writeWav(write: Write, blocks: Iterable<Stereo>, format: WavFormat, gain: number): Task<number> {
  const { sampleRate, bits, channels, frames } = format;
  const stride = (channels * bits) / 8;
  const header = headerOf(format, stride * frames);
  write(header, 0);
  let [done, peak] = [0, 0];
  for (const { left, right } of blocks) {
    const sides = channels === 1 ? [left.map((sample, i) => (sample + right[i]) / 2)] : [left.slice(), right.slice()];
    for (const side of sides) for (let i = 0; i < side.length; i++) peak = Math.max(peak, Math.abs((side[i] *= gain)));
    // A last block of odd size brings the byte of padding that the file needs.
    write(encodeWav(sides, { sampleRate, bits }).subarray(header.length), header.length + stride * done);
    done += left.length;
    yield done / frames;
  }
  return peak;
}
