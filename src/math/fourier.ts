// Double-precision FFTs of one power-of-two size. Spectra are interleaved: real, imaginary, real, and so on.
import FFT from "fft.js";

export class Fourier {
  private readonly fft: FFT;
  private readonly padded: Float64Array;
  private readonly scratch: Float64Array;

  constructor(readonly size: number) {
    this.fft = new FFT(size);
    this.padded = new Float64Array(size);
    this.scratch = new Float64Array(2 * size);
  }

  createSpectrum(): Float64Array {
    return new Float64Array(2 * this.size);
  }

  /** Transforms `size` samples from `start`, times `window`. Samples outside the signal or the window count as 0. */
  forwardReal(spectrum: Float64Array, samples: ArrayLike<number>, start: number = 0, window?: Float64Array): void {
    const padded = this.padded.fill(0);
    const end = Math.min(window ? window.length : this.size, samples.length - start);
    for (let i = Math.max(0, -start); i < end; i++) padded[i] = samples[start + i];
    if (window) for (let i = 0; i < end; i++) padded[i] *= window[i];
    this.fft.realTransform(spectrum, padded);
  }

  /** Inverts bins 0 to `size / 2`, dividing by `size`. The upper half of `spectrum` is overwritten. */
  inverseReal(samples: Float32Array | Float64Array, spectrum: Float64Array): void {
    this.fft.completeSpectrum(spectrum);
    this.fft.inverseTransform(this.scratch, spectrum);
    for (let i = 0; i < this.size; i++) samples[i] = this.scratch[2 * i];
  }

  forward(output: Float64Array, input: Float64Array): void {
    this.fft.transform(output, input);
  }

  /** Divides by `size`. */
  inverse(output: Float64Array, input: Float64Array): void {
    this.fft.inverseTransform(output, input);
  }
}
