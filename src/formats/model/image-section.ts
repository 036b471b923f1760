import type { StereoImage } from "../../model/sound-model.js";
import type { BitReader, BitWriter } from "./bits.js";

export function writeImage(writer: BitWriter, { edges, balance, correlation }: StereoImage): void {
  writer.bits(balance.length, 16);
  for (const column of [edges, balance, correlation]) for (const value of column) writer.float32(value);
}

export function readImage(reader: BitReader): StereoImage {
  const bands = reader.expect(reader.bits(16), 96, "bands of the stereo image");
  const column = (length: number): Float32Array => new Float32Array(length).map(() => reader.float32());
  return { edges: column(bands + 1), balance: column(bands), correlation: column(bands) };
}
