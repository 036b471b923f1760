// Transform coding of transients: a modified discrete cosine transform (MDCT), uniformly quantised.
import { clamp } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { MAX_MODEL_AMPLITUDE } from "../../model/check-model.js";
import type { Transient } from "../../model/sound-model.js";
import { type BitReader, type BitWriter, GolombContext } from "./bits.js";

/** Coefficients in a block. Blocks overlap by half, so each spans twice as many samples. */
const BLOCK: number = 32;
const HEADER_BITS: number = 224;

/** The MDCT basis under a sine window, with one row for each coefficient. Its transpose is the inverse. */
function mdctBasis(): Float64Array {
  return Float64Array.from({ length: 2 * BLOCK * BLOCK }, (_, at) => {
    const [row, i] = [Math.floor(at / (2 * BLOCK)), at % (2 * BLOCK)];
    const window = Math.sin((Math.PI * (i + 0.5)) / (2 * BLOCK));
    return Math.sqrt(2 / BLOCK) * window * Math.cos((Math.PI / BLOCK) * (i + 0.5 + BLOCK / 2) * (row + 0.5));
  });
}

/** Visits each coefficient of a waveform with the samples `[from, to)` that it spans and the offset to their weights. */
function forEachCoefficient(length: number, visit: (from: number, to: number, offset: number) => void): void {
  for (let start = -BLOCK; start < length; start += BLOCK) {
    for (let i = 0; i < BLOCK; i++) {
      // Blocks are scanned up and down in turn, so that consecutive coefficients are alike in size.
      const row = (start / BLOCK) % 2 === 0 ? BLOCK - 1 - i : i;
      visit(Math.max(0, start), Math.min(length, start + 2 * BLOCK), 2 * BLOCK * row - start);
    }
  }
}

/** `share` is the quantisation step, as a share of each transient's RMS. */
export function* writeTransients(writer: BitWriter, transients: Transient[], share: number): Task<void> {
  const basis = mdctBasis();
  writer.bits(transients.length, 32);
  for (const [index, { time, sampleRate, samples, lowCutHz = 0 }] of transients.entries()) {
    yield index / transients.length;
    const energy = samples.reduce((sum, sample) => sum + sample * sample, 0);
    const step = Math.fround(share * Math.sqrt(energy / samples.length)) || 1;
    writer.float64(time);
    writer.float64(sampleRate);
    writer.bits(samples.length, 32);
    writer.float32(step);
    writer.float32(lowCutHz);
    const context = new GolombContext();
    forEachCoefficient(samples.length, (from, to, offset) => {
      let coefficient = 0;
      for (let i = from; i < to; i++) coefficient += samples[i] * basis[offset + i];
      writer.integer(Math.round(coefficient / step), context);
    });
  }
}

export function* readTransients(
  reader: BitReader,
  reserve: (lists: number, values: number) => void,
): Task<Transient[]> {
  const basis = mdctBasis();
  const count = reader.expect(reader.bits(32), HEADER_BITS, "transients");
  reserve(count, 0);
  const transients: Transient[] = [];
  while (transients.length < count) {
    const [time, sampleRate, length, step] = [reader.float64(), reader.float64(), reader.bits(32), reader.float32()];
    const lowCutHz = reader.float32();
    reserve(0, reader.expect(length, 1, "samples"));
    const samples = new Float32Array(length);
    const context = new GolombContext();
    forEachCoefficient(length, (from, to, offset) => {
      const coefficient = step * reader.integer(context);
      if (coefficient !== 0) for (let i = from; i < to; i++) samples[i] += coefficient * basis[offset + i];
    });
    const limited = samples.map((sample) => clamp(sample, -MAX_MODEL_AMPLITUDE, MAX_MODEL_AMPLITUDE));
    yield transients.push({ time, sampleRate, samples: limited, ...(lowCutHz !== 0 && { lowCutHz }) }) / count;
  }
  return transients;
}
