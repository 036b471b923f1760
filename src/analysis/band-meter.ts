import { Fourier } from "../math/fourier.js";
import { hann, sampleWindow } from "../math/windows.js";

/** Measures the power in bands under a Hann window. Powers are shares of the mean square. */
export class BandMeter {
  /** The transform of the last frame measured. */
  readonly spectrum: Float64Array;
  readonly fourier: Fourier;
  readonly window: Float64Array;
  private readonly scale: number;

  /** Edges are in bins, need not be whole, and put bin `k` between `k - 0.5` and `k + 0.5`. */
  constructor(
    size: number,
    private readonly edgeBins: readonly number[],
    windowLength: number = size,
  ) {
    this.fourier = new Fourier(size);
    this.spectrum = this.fourier.createSpectrum();
    this.window = sampleWindow(hann, windowLength, 0.5);
    this.scale = 2 / (size * this.window.reduce((sum, height) => sum + height * height, 0));
  }

  /** Writes the bands of the frame that begins at `start` to `powers`, from `at` on. */
  measure(samples: ArrayLike<number>, start: number, powers: Float32Array, at: number): void {
    const { edgeBins, spectrum } = this;
    this.fourier.forwardReal(spectrum, samples, start, this.window);
    for (let band = 0; band + 1 < edgeBins.length; band++) {
      const [low, high] = [edgeBins[band], edgeBins[band + 1]];
      let sum = 0;
      for (let bin = Math.round(low); bin - 0.5 < high; bin++) {
        const share = Math.min(bin + 0.5, high) - Math.max(bin - 0.5, low);
        sum += share * (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
      }
      powers[at + band] = sum * this.scale;
    }
  }
}
