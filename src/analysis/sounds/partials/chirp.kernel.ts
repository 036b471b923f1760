import { TWO_PI } from "../../../math/scalars.js";
import type { Arena } from "../../../wasm/arena.js";
import type { Floats } from "../../../wasm/heap.js";

/** A cosine over `length` samples from `start`, whose phase in turns at the nth is `phase + n * (step + n * bend)`. */
export interface Glide {
  readonly start: number;
  readonly length: number;
  readonly phase: number;
  readonly step: number;
  readonly bend: number;
}

/** The samples need 4 more after the last that a glide covers. */
export interface GlideKernels {
  /** The amplitude moves in a straight line. */
  add(samples: Floats, glide: Glide, amplitude: number, finalAmplitude: number): void;
  /** Writes the sums of the samples times the cosine and times the negated sine, and then both under a rising ramp. */
  demodulate(samples: Floats, glide: Glide, sums: Floats): void;
}

/** Adds the glide to the samples, and gives the sums of what was there. */
function walk(samples: Float32Array, glide: Glide, amplitude: number, slope: number, sums?: Float32Array): void {
  const { start, length, phase, step, bend } = glide;
  const bendRe = Math.cos(2 * TWO_PI * bend);
  const bendIm = Math.sin(2 * TWO_PI * bend);
  let stepRe = Math.cos(TWO_PI * (step + bend));
  let stepIm = Math.sin(TWO_PI * (step + bend));
  let re = Math.cos(TWO_PI * phase);
  let im = Math.sin(TWO_PI * phase);
  let [sumRe, sumIm, rampRe, rampIm] = [0, 0, 0, 0];
  for (let i = 0; i < length; i++) {
    if (sums) {
      // A sum of running sums weighs the samples by a falling ramp.
      rampRe += sumRe += samples[start + i] * re;
      rampIm += sumIm -= samples[start + i] * im;
    } else samples[start + i] += (amplitude + i * slope) * re;
    const nextRe = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = nextRe;
    const nextStepRe = stepRe * bendRe - stepIm * bendIm;
    stepIm = stepRe * bendIm + stepIm * bendRe;
    stepRe = nextStepRe;
  }
  sums?.set([sumRe, sumIm, sumRe - rampRe / length, sumIm - rampIm / length]);
}

const reference: GlideKernels = {
  add: ({ data }, glide, amplitude, finalAmplitude) =>
    walk(data, glide, amplitude, (finalAmplitude - amplitude) / glide.length),
  demodulate: ({ data }, glide, sums) => walk(data, glide, 0, 0, sums.data),
};

type Exports = Record<"addGlide" | "demodulateGlide", (...args: number[]) => void>;

function simd({ addGlide, demodulateGlide }: Exports): GlideKernels {
  return {
    add: ({ address }, { start, length, phase, step, bend }, amplitude, finalAmplitude) =>
      addGlide(address + 4 * start, length, phase, step, bend, amplitude, finalAmplitude),
    demodulate: ({ address }, { start, length, phase, step, bend }, sums) =>
      demodulateGlide(address + 4 * start, length, phase, step, bend, sums.address),
  };
}

export function glideKernels(memory: Arena): GlideKernels {
  return memory.kernels(reference, simd);
}
