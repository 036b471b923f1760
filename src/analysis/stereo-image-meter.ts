// Measures the balance and the inter-channel correlation of a stereo recording, in bands.
import { clamp } from "../math/scalars.js";
import type { StereoImage } from "../model/sound-model.js";

/** Bands are a quarter tone wide, which resolves the low harmonics, or one bin wide if that is more. */
const BAND_RATIO: number = 2 ** (1 / 24);

export class StereoImageMeter {
  private readonly edgeBins: number[] = [0];
  /** For each band: the left's power, the right's, and their product. */
  private readonly sums: Float64Array;
  private readonly binHz: number;

  constructor(size: number, sampleRate: number) {
    for (let bin = 0; bin <= size / 2;)
      this.edgeBins.push((bin = Math.min(size / 2 + 1, Math.max(bin + 1, Math.round(bin * BAND_RATIO)))));
    this.sums = new Float64Array(3 * (this.edgeBins.length - 1));
    this.binHz = sampleRate / size;
  }

  /** The arguments are the two power spectra and the cross-spectrum, with their real parts first. */
  add(left: Float64Array, right: Float64Array, product: Float64Array): void {
    const { edgeBins, sums } = this;
    [left, right, product].forEach((bins, part) => {
      for (let band = 0; band + 1 < edgeBins.length; band++)
        for (let bin = edgeBins[band]; bin < edgeBins[band + 1]; bin++) sums[3 * band + part] += bins[bin];
    });
  }

  toImage(): StereoImage {
    // Neighbouring bands are mixed in, because playback interpolates linearly between band centres.
    const sum = (at: number): number => this.sums[at] + ((this.sums[at - 3] ?? 0) + (this.sums[at + 3] ?? 0)) / 2;
    const column = (value: (left: number, right: number, product: number) => number): Float32Array =>
      Float32Array.from({ length: this.edgeBins.length - 1 }, (_, band) =>
        clamp(value(sum(3 * band), sum(3 * band + 1), sum(3 * band + 2)), -1, 1),
      );
    return {
      edges: Float32Array.from(this.edgeBins, (bin) => Math.max(0, bin - 0.5) * this.binHz),
      balance: column((left, right) => (right - left) / (right + left) || 0),
      correlation: column((left, right, product) => (left * right > 0 ? product / Math.sqrt(left * right) : 1)),
    };
  }
}
