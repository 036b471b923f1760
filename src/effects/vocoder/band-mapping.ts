// A triangular filter bank over FFT bins: it averages the bins' powers into bands, and interpolates band gains back to bins.
import { bandBelow, nearestBand } from "../../engine/bands/layouts.js";

export type Smoother = (from: Float64Array, to: Float64Array) => void;

export class BandMapping {
  /** The number of bands up to Nyquist. */
  readonly count: number;
  readonly widthsHz: Float64Array;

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
    this.widthsHz = centresHz.map(
      (_, band) => (centresHz[Math.min(band + 1, count - 1)] - centresHz[Math.max(band - 1, 0)]) / 2,
    );
    this.sums = new Float64Array(count + 1);
  }

  /** An array with a value for each band, and one more so that interpolation can read past the last. */
  createRow(): Float64Array {
    return new Float64Array(this.count + 1);
  }

  /** Gives each band the mean power of its bins. A band with no bins takes the power of the band below. */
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

  /** Interpolates the row at each bin's frequency, and multiplies by that bin's factor. */
  spread(row: Float64Array, factors: Float32Array, gains: Float32Array): void {
    const { lowerBands, upperShares } = this;
    for (let bin = 0; bin < lowerBands.length; bin++) {
      const lower = row[lowerBands[bin]];
      gains[bin] = factors[bin] * (lower + (row[lowerBands[bin] + 1] - lower) * upperShares[bin]);
    }
  }

  /** Makes a two-pass moving average, over `share` of each frequency to each side, or `leastHz` if that is more. */
  smoother(share: number, leastHz: number): Smoother {
    const { centresHz, count, widthsHz, sums } = this;
    const edge = (direction: number): Uint16Array =>
      Uint16Array.from({ length: count }, (_, band) =>
        Math.min(
          count - 1,
          nearestBand(centresHz, centresHz[band] + direction * Math.max(leastHz, share * centresHz[band])),
        ),
      );
    const [lows, highs] = [edge(-1), edge(1)];
    const scales = Float64Array.from(
      lows,
      (low, band) => 1 / widthsHz.slice(low, highs[band] + 1).reduce((a, b) => a + b),
    );
    return (from, to) => {
      for (let pass = 0; pass < 2; pass++) {
        const row = pass === 0 ? from : to;
        for (let band = 0; band < count; band++) sums[band + 1] = sums[band] + row[band] * widthsHz[band];
        for (let band = 0; band < count; band++) to[band] = (sums[highs[band] + 1] - sums[lows[band]]) * scales[band];
      }
    };
  }
}
