import { bandBelow, nearestBand } from "../../engine/bands/layouts.js";

/** Carries powers from the bins of a transform to the bands, and gains back. */
export class BandScale {
  /** The bands up to Nyquist. */
  readonly count: number;
  /** In Hz. */
  readonly widths: Float64Array;

  private readonly lowerBands: Uint16Array;
  private readonly upperShares: Float32Array;
  private readonly inverseWeights: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    readonly centresHz: Float64Array,
    bins: number,
    binHz: number,
  ) {
    const count = (this.count = bandBelow(centresHz, (bins - 1) * binHz) + 1);
    this.lowerBands = new Uint16Array(bins);
    this.upperShares = new Float32Array(bins);
    const weights = new Float64Array(count + 1);
    for (let bin = 0; bin < bins; bin++) {
      const band = (this.lowerBands[bin] = bandBelow(centresHz, bin * binHz));
      if (band + 1 < count)
        this.upperShares[bin] = (bin * binHz - centresHz[band]) / (centresHz[band + 1] - centresHz[band]);
      weights[band] += 1 - this.upperShares[bin];
      weights[band + 1] += this.upperShares[bin];
    }
    this.inverseWeights = weights.map((weight) => (weight > 0 ? 1 / weight : 0));
    this.widths = centresHz.map(
      (_, band) => (centresHz[Math.min(band + 1, count - 1)] - centresHz[Math.max(band - 1, 0)]) / 2,
    );
    this.sums = new Float64Array(count + 1);
  }

  /** A row with room for each band, and for one more. */
  createRow(): Float64Array {
    return new Float64Array(this.count + 1);
  }

  /** Gives each band the mean power of its bins, or if it lies between two, that of the band below. */
  gather(powers: Float32Array, row: Float64Array): void {
    const { lowerBands, upperShares, inverseWeights } = this;
    row.fill(0);
    for (let bin = 0; bin < lowerBands.length; bin++) {
      const upper = powers[bin] * upperShares[bin];
      row[lowerBands[bin]] += powers[bin] - upper;
      row[lowerBands[bin] + 1] += upper;
    }
    for (let band = 0; band < this.count; band++)
      row[band] = inverseWeights[band] > 0 ? row[band] * inverseWeights[band] : row[band - 1];
  }

  /** Gives each bin the row's value at its frequency, times its own of `factors`. */
  spread(row: Float64Array, factors: Float32Array, gains: Float32Array): void {
    const { lowerBands, upperShares } = this;
    for (let bin = 0; bin < lowerBands.length; bin++) {
      const lower = row[lowerBands[bin]];
      gains[bin] = factors[bin] * (lower + (row[lowerBands[bin] + 1] - lower) * upperShares[bin]);
    }
  }

  /** Makes a function that smooths a row twice over `share` of each frequency to each side, or `leastHz` if that is more. */
  smoother(share: number, leastHz: number): (from: Float64Array, to: Float64Array) => void {
    const { centresHz, count, widths, sums } = this;
    const edge = (side: number): Uint16Array =>
      Uint16Array.from({ length: count }, (_, band) =>
        Math.min(
          count - 1,
          nearestBand(centresHz, centresHz[band] + side * Math.max(leastHz, share * centresHz[band])),
        ),
      );
    const [lows, highs] = [edge(-1), edge(1)];
    const scales = Float64Array.from(
      lows,
      (low, band) => 1 / widths.slice(low, highs[band] + 1).reduce((a, b) => a + b),
    );
    return (from, to) => {
      for (let pass = 0; pass < 2; pass++) {
        const row = pass === 0 ? from : to;
        for (let band = 0; band < count; band++) sums[band + 1] = sums[band] + row[band] * widths[band];
        for (let band = 0; band < count; band++) to[band] = (sums[highs[band] + 1] - sums[lows[band]]) * scales[band];
      }
    };
  }
}
