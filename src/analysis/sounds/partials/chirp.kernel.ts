// Synthesis and complex demodulation of a linear chirp, by a recursive quadrature oscillator.
import { TWO_PI } from "../../../math/scalars.js";
import type { Arena } from "../../../wasm/arena.js";
import type { Floats } from "../../../wasm/heap.js";

/** `length` samples of a cosine from `start`. The nth has the phase `phase + n * (step + n * chirpRate)`, in turns. */
export interface Chirp {
  readonly start: number;
  readonly length: number;
  readonly phase: number;
  readonly step: number;
  readonly chirpRate: number;
}

/** The buffer must have 4 spare samples after the end of the chirp. */
export interface ChirpKernels {
  /** The amplitude is interpolated linearly. */
  add(samples: Floats, chirp: Chirp, amplitude: number, finalAmplitude: number): void;
  /** Writes the sums of the samples times the cosine and times the negated sine, and then both under a rising ramp. */
  demodulate(samples: Floats, chirp: Chirp, sums: Floats): void;
}

/** Demodulates the samples into `sums` if that is given, and otherwise adds the chirp to them. */
function runOscillator(
  samples: Float32Array,
  chirp: Chirp,
  amplitude: number,
  slope: number,
  sums?: Float32Array,
): void {
  const { start, length, phase, step, chirpRate } = chirp;
  const chirpRe = Math.cos(2 * TWO_PI * chirpRate);
  const chirpIm = Math.sin(2 * TWO_PI * chirpRate);
  let stepRe = Math.cos(TWO_PI * (step + chirpRate));
  let stepIm = Math.sin(TWO_PI * (step + chirpRate));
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
    const nextStepRe = stepRe * chirpRe - stepIm * chirpIm;
    stepIm = stepRe * chirpIm + stepIm * chirpRe;
    stepRe = nextStepRe;
  }
  sums?.set([sumRe, sumIm, sumRe - rampRe / length, sumIm - rampIm / length]);
}

const reference: ChirpKernels = {
  add: ({ data }, chirp, amplitude, finalAmplitude) =>
    runOscillator(data, chirp, amplitude, (finalAmplitude - amplitude) / chirp.length),
  demodulate: ({ data }, chirp, sums) => runOscillator(data, chirp, 0, 0, sums.data),
};

type Exports = Record<"addChirp" | "demodulateChirp", (...args: number[]) => void>;

function simd({ addChirp, demodulateChirp }: Exports): ChirpKernels {
  return {
    add: ({ address }, { start, length, phase, step, chirpRate }, amplitude, finalAmplitude) =>
      addChirp(address + 4 * start, length, phase, step, chirpRate, amplitude, finalAmplitude),
    demodulate: ({ address }, { start, length, phase, step, chirpRate }, sums) =>
      demodulateChirp(address + 4 * start, length, phase, step, chirpRate, sums.address),
  };
}

export function chirpKernels(memory: Arena): ChirpKernels {
  return memory.kernels(reference, simd);
}
