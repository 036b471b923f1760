import { Fourier } from "../../math/fourier.js";
import { hann, sampleWindow } from "../../math/windows.js";

/** Writes the samples from `start` on, less their mean under a window, times that window. It is 0 outside the sound. */
export function removeOffset(samples: Float32Array, start: number, window: Float64Array, frame: Float64Array): void {
  const first = Math.max(0, -start);
  const end = Math.min(window.length, samples.length - start);
  let sum = 0;
  let weight = 0;
  for (let i = first; i < end; i++) {
    sum += window[i] * samples[start + i];
    weight += window[i];
  }
  const offset = sum / weight;
  frame.fill(0, 0, first).fill(0, end);
  for (let i = first; i < end; i++) frame[i] = window[i] * (samples[start + i] - offset);
}

/** Measures the power in bands under a Hann window. Powers are shares of the mean square. */
export class BandMeter {
  /** The transform of the last frame measured. */
  readonly spectrum: Float64Array;
  readonly fourier: Fourier;
  readonly window: Float64Array;
  readonly windowSquares: number;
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
    this.windowSquares = this.window.reduce((sum, height) => sum + height * height, 0);
    this.scale = 2 / (size * this.windowSquares);
  }

  /** Writes the bands of the frame that begins at `start` to `powers`, from `at` on. */
  measure(samples: Float32Array, start: number, powers: Float32Array, at: number): void {
    this.fourier.forwardReal(this.spectrum, samples, start, this.window);
    this.sumBands(powers, at);
  }

  /** The same, for a frame that has had its window. */
  measureWindowed(frame: Float64Array, powers: Float32Array, at: number): void {
    this.fourier.forwardReal(this.spectrum, frame);
    this.sumBands(powers, at);
  }

  private sumBands(powers: Float32Array, at: number): void {
    const { edgeBins, spectrum } = this;
    for (let band = 0; band + 1 < edgeBins.length; band++) {
      const low = edgeBins[band];
      const high = edgeBins[band + 1];
      const first = Math.round(low) | 0;
      const last = Math.ceil(high - 0.5) | 0;
      let sum = 0;
      for (let bin = first + 1; bin < last; bin++) sum += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
      sum += (Math.min(first + 0.5, high) - low) * (spectrum[2 * first] ** 2 + spectrum[2 * first + 1] ** 2);
      if (last > first) sum += (high - last + 0.5) * (spectrum[2 * last] ** 2 + spectrum[2 * last + 1] ** 2);
      powers[at + band] = sum * this.scale;
    }
  }
}
