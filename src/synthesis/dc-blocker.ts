// A DC blocker: a one-pole high-pass filter.
import { TWO_PI } from "../math/scalars.js";

/** It takes 0.26 dB from 20 Hz. */
const CORNER_HZ: number = 5;
/** -160 dB. */
const FAINTEST_OFFSET: number = 1e-8;

export class DcBlocker {
  private readonly share: number;
  private offset: number = NaN;

  constructor(sampleRate: number) {
    this.share = 1 - Math.exp((-TWO_PI * CORNER_HZ) / sampleRate);
    this.offset = 0;
  }

  /** Whether a silent input would still give some output. */
  get hasTail(): boolean {
    return this.offset !== 0;
  }

  /** Call it in each control block. It zeroes a state that has decayed, before it becomes denormal. */
  update(): void {
    if (Math.abs(this.offset) < FAINTEST_OFFSET) this.offset = 0;
  }

  apply(samples: Float32Array, from: number, to: number): void {
    const { share } = this;
    let { offset } = this;
    for (let i = from; i < to; i++) {
      const rest = samples[i] - offset;
      samples[i] = rest;
      offset += share * rest;
    }
    this.offset = offset;
  }
}
