// The vector arithmetic of binaural filtering. In a pair of spectra, each bin has the real and imaginary parts for the
// left ear, and then for the right.
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

export interface EarKernels {
  /** Adds to `pair` the product of one spectrum and a pair of filters, which are `stepsLeft` steps short of `gains`. */
  filter(real: Floats, imag: Floats, gains: Floats, steps: Floats, stepsLeft: number, pair: Floats, bins: number): void;
  /** Copies one ear's spectrum out of a pair. `ear` is 0 or 1. */
  split(pair: Floats, ear: number, real: Floats, imag: Floats, bins: number): void;
  /** Moves `size` samples of `output` on by a hop, and adds `frame`. A hop of zeros must follow them. */
  overlap(output: Floats, frame: Floats, size: number, hop: number): void;
}

const reference: EarKernels = {
  filter({ data: real }, { data: imag }, { data: gains }, { data: steps }, stepsLeft, { data: pair }, bins) {
    for (let at = 0; at < 4 * bins; at += 2) {
      const re = gains[at] - stepsLeft * steps[at];
      const im = gains[at + 1] - stepsLeft * steps[at + 1];
      pair[at] += real[at >> 2] * re - imag[at >> 2] * im;
      pair[at + 1] += real[at >> 2] * im + imag[at >> 2] * re;
    }
  },
  split({ data: pair }, ear, { data: real }, { data: imag }, bins) {
    for (let bin = 0, at = 2 * ear; bin < bins; bin++, at += 4) {
      real[bin] = pair[at];
      imag[bin] = pair[at + 1];
    }
  },
  overlap({ data: output }, { data: frame }, size, hop) {
    for (let i = 0; i < size; i++) output[i] = output[i + hop] + frame[i];
  },
};

type Exports = Record<"filterEars" | "splitEar" | "overlapEar", (...args: number[]) => void>;

function simd({ filterEars, splitEar, overlapEar }: Exports): EarKernels {
  return {
    filter: (real, imag, gains, steps, stepsLeft, pair, bins) =>
      filterEars(real.address, imag.address, gains.address, steps.address, stepsLeft, pair.address, bins),
    split: (pair, ear, real, imag, bins) => splitEar(pair.address + 8 * ear, real.address, imag.address, bins),
    overlap: (output, frame, size, hop) => overlapEar(output.address, frame.address, size, hop),
  };
}

export function earKernels(memory: Arena): EarKernels {
  return memory.kernels(reference, simd);
}
