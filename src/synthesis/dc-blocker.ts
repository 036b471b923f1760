import { TWO_PI } from "../math/scalars.js";

/** It takes 0.26 dB from 20 Hz. */
const CORNER_HZ: number = 5;
/** -160 dB. */
const FAINTEST_OFFSET: number = 1e-8;

/** A high-pass filter of one pole. */
export class DcBlocker {
  private readonly share: number;
  private offset: number = NaN;

  constructor(sampleRate: number) {
    this.share = 1 - Math.exp((-TWO_PI * CORNER_HZ) / sampleRate);
    this.offset = 0;
  }

  /** Silence at the input would not yet give silence. */
  get hasTail(): boolean {
    return this.offset !== 0;
  }

  /** Ends a tail that has died away. */
  update(): void {
    if (Math.abs(this.offset) < FAINTEST_OFFSET) this.offset = 0;
  }

  /** In place. */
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
