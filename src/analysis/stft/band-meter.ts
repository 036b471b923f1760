// Band powers from a Hann-windowed STFT frame, scaled so that they sum to the mean square.
import { hann, sampleWindow } from "../../math/windows.js";
import { StftFrame } from "./stft-frame.js";

export class BandMeter {
  readonly window: Float32Array;
  readonly windowSquares: number;
  private readonly spectrum: StftFrame;
  private readonly edgeBins: Float64Array;
  private readonly scale: number;

  /** Edges are in bins, need not be whole, and put bin `k` between `k - 0.5` and `k + 0.5`. */
  constructor(
    readonly size: number,
    edgeBins: readonly number[],
    windowLength: number = size,
  ) {
    this.spectrum = StftFrame.of(size);
    this.edgeBins = Float64Array.from(edgeBins);
    this.window = new Float32Array(sampleWindow(hann, windowLength, 0.5));
    this.windowSquares = this.window.reduce((sum, height) => sum + height * height, 0);
    this.scale = 1 / (2 * size * this.windowSquares);
  }

  /** Writes the bands of the frame that begins at `start` to `powers`, from `at` on. */
  measure(samples: Float32Array, start: number, powers: Float32Array, at: number): void {
    this.spectrum.measure(samples, start, this.window);
    this.sumBands(powers, at);
  }

  /** Like `measure`, but removes the weighted mean first. `window` must be 0 outside the sound. */
  measureWithoutMean(
    samples: Float32Array,
    start: number,
    window: Float32Array,
    powers: Float32Array,
    at: number,
  ): void {
    this.spectrum.measure(samples, start, window, true);
    this.sumBands(powers, at);
  }

  private sumBands(powers: Float32Array, at: number): void {
    const { edgeBins } = this;
    const bins = this.spectrum.powers.data;
    for (let band = 0; band + 1 < edgeBins.length; band++) {
      const low = edgeBins[band];
      const high = edgeBins[band + 1];
      const first = (low + 0.5) | 0;
      const last = (high + 0.5) | 0;
      let sum = (Math.min(first + 0.5, high) - low) * bins[first];
      for (let bin = first + 1; bin < last; bin++) sum += bins[bin];
      if (last > first) sum += (high - last + 0.5) * bins[last];
      powers[at + band] = sum * this.scale;
    }
  }
}
