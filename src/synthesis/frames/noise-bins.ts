// Broadband noise for inverse-FFT synthesis, as one fully noisy partial midway between every two bins.
import type { Arena } from "../../wasm/arena.js";
import { FFT_SIZE } from "./frame-size.js";
import { PartialSet } from "./partial-set.js";

export const NOISE_BINS: number = 256;
/** A sinusoid midway between two bins comes back to its phase after this many hops. */
const PHASE_CYCLE: number = 8;

/**
 * Independent frames would dip by 3 dB in each overlap (Hanna and Desainte-Catherine, 5.1). These partials keep a
 * continuous phase while their noise is renewed.
 */
export class NoiseBins {
  /** Below 2^30. */
  seed: number = 0;
  /** The number of the frame, from 0 up. The noise is a function of this and the seed alone. */
  frame: number = NaN;
  /** The RMS of the noise when every level is 1. */
  gain: number = NaN;

  private readonly set: PartialSet;
  private readonly phasesByFrame: Float32Array[];

  constructor(memory: Arena, sampleRate: number) {
    const set = (this.set = new PartialSet(memory, NOISE_BINS));
    for (let bin = 0; bin < NOISE_BINS; bin++) set.frequencies.data[bin] = ((bin + 0.5) * sampleRate) / FFT_SIZE;
    set.amplitudes.data.fill(1);
    set.noisiness.data.fill(1);
    set.count = NOISE_BINS;
    set.isNoisy = true;
    this.phasesByFrame = Array.from({ length: PHASE_CYCLE }, (_, frame) => {
      const phases = new Float32Array(NOISE_BINS);
      for (let bin = 0; bin < 4; bin++) phases[bin] = ((2 * bin + 1) * frame) / PHASE_CYCLE;
      for (let filled = 4; filled < NOISE_BINS; filled *= 2) phases.copyWithin(filled, 0, filled);
      return phases;
    });
    this.frame = 0;
    this.gain = 1;
  }

  /** Hz. */
  get frequencies(): PartialSet["frequencies"] {
    return this.set.frequencies;
  }

  /** Linear, one for each of `frequencies`. */
  get levels(): PartialSet["amplitudes"] {
    return this.set.amplitudes;
  }

  toSet(): PartialSet {
    const set = this.set;
    set.phases.data.set(this.phasesByFrame[this.frame & (PHASE_CYCLE - 1)]);
    set.seed = this.seed;
    set.noisePosition = this.frame / 2;
    set.gain = this.gain * Math.sqrt(2 / NOISE_BINS);
    return set;
  }
}
