// Detects amplitude modulation that is insignificant in any one frame but significant over a whole recording, such as
// distant drops and gentle swells. It keeps as much of each change as restores the excess variance.
import { type Resolution, type Smoothings, detailVariance } from "./estimator-variance.js";

/** The change that a band shares with this many on either side, about an octave, is tested apart from the rest. */
const SHARED_BANDS: number = 8;
const POOLED_BANDS: number = 3;
/** Changes are clipped at this many standard deviations, so that isolated events do not dominate the variance. */
const MAX_DEVIATIONS: number = 4;
/** By how many of its own standard errors a variance must exceed that of stationary noise. */
const STANDARD_ERRORS: number = 2;
/** Measured on white noise, the shared part varies by up to this many times what its formula gives. */
const SHARED_EXCESS: number = 1.25;

export class WeakModulation {
  private readonly widths: Float64Array;
  /** One over the width of each band's neighbourhood. */
  private readonly scales: Float64Array;
  private readonly shared: Float64Array;
  /** For each band's shared part, then for the rest: its variance in stationary noise, and summed ratios to that. */
  private readonly noiseVariances: Float64Array;
  private readonly varianceRatios: Float64Array;
  private readonly gains: Float64Array;
  private rows: number = 0;

  constructor(resolutions: Resolution[], smoothings: Smoothings) {
    const bands = resolutions.length;
    this.widths = Float64Array.from(resolutions, ({ widthHz }) => widthHz);
    [this.scales, this.shared] = [0, 1].map(() => new Float64Array(bands));
    [this.noiseVariances, this.varianceRatios, this.gains] = [0, 1, 2].map(() => new Float64Array(2 * bands));
    for (let band = 0; band < bands; band++) {
      const near = resolutions.slice(Math.max(0, band - SHARED_BANDS), band + SHARED_BANDS + 1);
      const widthHz = near.reduce((sum, other) => sum + other.widthHz, 0);
      const varianceOf = ({ widthHz: own, seconds }: Resolution): number =>
        (own / widthHz) * detailVariance({ widthHz, seconds }, smoothings);
      this.scales[band] = 1 / widthHz;
      const variance = near.reduce((sum, other) => sum + varianceOf(other), 0);
      this.noiseVariances[band] = SHARED_EXCESS * variance;
      this.noiseVariances[bands + band] = Math.abs(detailVariance(resolutions[band], smoothings) - variance) + 1e-12;
    }
  }

  /** Takes in one frame's relative changes, from `at` on. */
  accumulate(changes: Float64Array, at: number): void {
    const { noiseVariances, shared, varianceRatios } = this;
    const bands = shared.length;
    this.findShared(changes, at);
    for (let band = 0; band < bands; band++) {
      varianceRatios[band] += Math.min(MAX_DEVIATIONS ** 2, shared[band] ** 2 / noiseVariances[band]);
      const rest = changes[at + band] - shared[band];
      varianceRatios[bands + band] += Math.min(MAX_DEVIATIONS ** 2, rest ** 2 / noiseVariances[bands + band]);
    }
    this.rows++;
  }

  /** Call this after the last `accumulate`. It returns false if there is nothing to keep. */
  computeGains(): boolean {
    const { rows, gains, varianceRatios } = this;
    const bands = this.shared.length;
    const gainFor = (ratio: number, count: number): number =>
      Math.sqrt(Math.max(0, 1 - (1 + STANDARD_ERRORS * Math.sqrt(2 / count)) / ratio)) || 0;
    for (let band = 0; band < bands; band++) {
      const near = varianceRatios.subarray(bands + Math.max(0, band - POOLED_BANDS), bands + band + POOLED_BANDS + 1);
      gains[band] = gainFor(varianceRatios[band] / rows, rows);
      const count = rows * near.length;
      gains[bands + band] = gainFor(near.reduce((sum, value) => sum + value) / count, count);
    }
    return gains.some((gain) => gain > 0);
  }

  /** Writes what is kept of one frame's changes. */
  apply(changes: Float64Array, at: number, kept: Float64Array): void {
    const { shared, gains } = this;
    const bands = shared.length;
    this.findShared(changes, at);
    for (let band = 0; band < bands; band++)
      kept[band] = gains[band] * shared[band] + gains[bands + band] * (changes[at + band] - shared[band]);
  }

  private findShared(changes: Float64Array, at: number): void {
    const { scales, shared, widths } = this;
    const bands = shared.length;
    for (let band = -SHARED_BANDS, sum = 0; band < bands; band++) {
      const entering = band + SHARED_BANDS;
      const leaving = band - SHARED_BANDS - 1;
      if (entering < bands) sum += widths[entering] * changes[at + entering];
      if (leaving >= 0) sum -= widths[leaving] * changes[at + leaving];
      if (band >= 0) shared[band] = sum * scales[band];
    }
  }
}
