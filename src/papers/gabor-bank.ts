// A uniform DFT (Gabor) filter bank of `size` channels, with weighted overlap-add synthesis (Marelli, Aramaki,
// Kronland-Martinet and Verron, equation 7). Channels are interleaved as real and imaginary parts.
import { Fourier } from "../math/fourier.js";

export class GaborBank {
  private readonly fourier: Fourier;
  private readonly folded: Float64Array;
  private readonly frame: Float64Array;

  constructor(
    readonly size: number,
    readonly hop: number,
    readonly prototype: Float64Array,
  ) {
    this.fourier = new Fourier(size);
    this.folded = new Float64Array(size);
    this.frame = this.fourier.createSpectrum();
  }

  /** Real multiplications for analysis or for synthesis, pricing the transform as that paper does in section III. */
  get multiplicationsPerSample(): number {
    return (this.prototype.length + 2 * this.size * Math.log2(this.size)) / this.hop;
  }

  createChannels(): Float64Array {
    return this.fourier.createSpectrum();
  }

  /** Correlates each channel's filter with the samples from `start`. */
  analyse(channels: Float64Array, samples: ArrayLike<number>, start: number): void {
    const { prototype, size } = this;
    const folded = this.folded.fill(0);
    const end = Math.min(prototype.length, samples.length - start);
    for (let i = Math.max(0, -start); i < end; i++) folded[i & (size - 1)] += prototype[i] * samples[start + i];
    this.fourier.forwardReal(channels, folded);
    for (let i = 2; i < size; i += 2) {
      channels[2 * size - i] = channels[i];
      channels[2 * size - i + 1] = -channels[i + 1];
    }
  }

  /**
   * Adds, from `start`, the real part of each channel's value times its filter, divided by `size`.
   * The filters have a phase of 0 on tap `origin`.
   */
  synthesise(samples: Float32Array | Float64Array, start: number, channels: Float64Array, origin: number = 0): void {
    const { prototype, frame, size } = this;
    this.fourier.inverse(frame, channels);
    const end = Math.min(prototype.length, samples.length - start);
    for (let i = Math.max(0, -start); i < end; i++)
      samples[start + i] += prototype[i] * frame[2 * ((i - origin) & (size - 1))];
  }
}
