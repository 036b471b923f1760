import { type Blurs, type Resolution, detailVariance } from "./estimator-variance.js";

/** What a band has in common with this many on either side, which is about an octave, is judged apart from the rest. */
const SHARED_BANDS: number = 8;
const POOLED_BANDS: number = 3;
/** Larger changes, in standard deviations, are events. They say nothing of the time between them. */
const LARGEST: number = 4;
/** By how many of its own standard errors a variance must exceed what chance would give. */
const DOUBT: number = 2;
/** Measured on white noise, the shared part varies by up to this many times what its formula gives. */
const SHARED_EXCESS: number = 1.25;

/**
 * Changes of level that are too faint to tell from chance at any one moment, but show over a whole recording: the
 * patter of distant drops, and gentle swells. It keeps as much of each as gives their variance back.
 */
export class FaintChanges {
  private readonly widths: Float64Array;
  /** One over the width of each band's neighbourhood. */
  private readonly scales: Float64Array;
  private readonly shared: Float64Array;
  /** For the shared part of each band, and then for the rest: its variance by chance, and the sum of its surprises. */
  private readonly chances: Float64Array;
  private readonly surprises: Float64Array;
  private readonly shares: Float64Array;
  private rows: number = 0;

  constructor(resolutions: Resolution[], blurs: Blurs) {
    const bands = resolutions.length;
    this.widths = Float64Array.from(resolutions, ({ widthHz }) => widthHz);
    [this.scales, this.shared] = [0, 1].map(() => new Float64Array(bands));
    [this.chances, this.surprises, this.shares] = [0, 1, 2].map(() => new Float64Array(2 * bands));
    for (let band = 0; band < bands; band++) {
      const near = resolutions.slice(Math.max(0, band - SHARED_BANDS), band + SHARED_BANDS + 1);
      const widthHz = near.reduce((sum, other) => sum + other.widthHz, 0);
      const chanceOf = ({ widthHz: own, seconds }: Resolution): number =>
        (own / widthHz) * detailVariance({ widthHz, seconds }, blurs);
      this.scales[band] = 1 / widthHz;
      const chance = near.reduce((sum, other) => sum + chanceOf(other), 0);
      this.chances[band] = SHARED_EXCESS * chance;
      this.chances[bands + band] = Math.abs(detailVariance(resolutions[band], blurs) - chance) + 1e-12;
    }
  }

  /** Takes in one frame's relative changes, from `at` on. */
  learn(changes: Float64Array, at: number): void {
    const { chances, shared, surprises } = this;
    const bands = shared.length;
    this.share(changes, at);
    for (let band = 0; band < bands; band++) {
      surprises[band] += Math.min(LARGEST ** 2, shared[band] ** 2 / chances[band]);
      surprises[bands + band] += Math.min(
        LARGEST ** 2,
        (changes[at + band] - shared[band]) ** 2 / chances[bands + band],
      );
    }
    this.rows++;
  }

  /** Ends the learning. False if there is nothing to keep. */
  decide(): boolean {
    const { rows, shares, surprises } = this;
    const bands = this.shared.length;
    const shareFor = (surprise: number, count: number): number =>
      Math.sqrt(Math.max(0, 1 - (1 + DOUBT * Math.sqrt(2 / count)) / surprise)) || 0;
    for (let band = 0; band < bands; band++) {
      const near = surprises.subarray(bands + Math.max(0, band - POOLED_BANDS), bands + band + POOLED_BANDS + 1);
      shares[band] = shareFor(surprises[band] / rows, rows);
      shares[bands + band] = shareFor(
        near.reduce((sum, value) => sum + value) / (rows * near.length),
        rows * near.length,
      );
    }
    return shares.some((share) => share > 0);
  }

  /** Writes what is kept of one frame's changes. */
  keep(changes: Float64Array, at: number, kept: Float64Array): void {
    const { shared, shares } = this;
    const bands = shared.length;
    this.share(changes, at);
    for (let band = 0; band < bands; band++)
      kept[band] = shares[band] * shared[band] + shares[bands + band] * (changes[at + band] - shared[band]);
  }

  private share(changes: Float64Array, at: number): void {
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
