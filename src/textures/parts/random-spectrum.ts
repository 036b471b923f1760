// Gives each burst a spectrum of its own: a random gain in each third octave and a random tilt, at the same total power.
import type { Random } from "../../math/random.js";
import { NEPERS_PER_DB } from "../../math/scalars.js";
import type { BusContext } from "./part.js";

export class RandomSpectrum {
  private readonly random: Random;
  private readonly centresHz: Float64Array;
  /** The third octave that holds each band, counted from 1 kHz. */
  private readonly thirds: Int8Array;
  /** Standard deviations, in nepers of power: of each third octave, and of the tilt from one to the next. */
  private readonly ripple: number;
  private readonly tilt: number;

  constructor({ random, centresHz }: BusContext, rippleDb: number, tiltDb: number) {
    this.random = random;
    this.centresHz = centresHz;
    this.thirds = Int8Array.from(centresHz, (hz) => Math.round(3 * Math.log2(hz / 1000)));
    this.ripple = 2 * NEPERS_PER_DB * rippleDb;
    this.tilt = (2 * NEPERS_PER_DB * tiltDb) / 3;
  }

  /** Scales the squared gains that begin at `row`. */
  apply(rows: Float32Array, row: number): void {
    const { random, centresHz, thirds } = this;
    const last = thirds.length - 1;
    // Twice the sum of three uniform values is nearly normal, with a variance of 1.
    const draws = random.uniforms(3);
    const tilt = this.tilt * (2 * (draws[0] + draws[1] + draws[2]) - 3);
    let before = 1e-30;
    let after = 1e-30;
    for (let band = 0, gain = 1; band <= last; band++) {
      if (band === 0 || thirds[band] !== thirds[band - 1]) {
        random.uniforms(3);
        gain = Math.exp(tilt * thirds[band] + this.ripple * (2 * (draws[0] + draws[1] + draws[2]) - 3));
      }
      const width = centresHz[Math.min(last, band + 1)] - centresHz[Math.max(0, band - 1)];
      before += width * rows[row + band];
      after += width * (rows[row + band] *= gain);
    }
    for (let band = 0; band <= last; band++) rows[row + band] *= before / after;
  }
}
