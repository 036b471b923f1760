// The filter bank's inverse FFT, by radix-2 decimation in time. fft.js would add 1 kB to every app for this one small size.
import { TWO_PI } from "../../math/scalars.js";
import { FRAME_SAMPLES, HOPS } from "./band-noise.layout.js";

export class SubbandFft {
  private readonly real: Float64Array = new Float64Array(FRAME_SAMPLES);
  private readonly imaginary: Float64Array = new Float64Array(FRAME_SAMPLES);
  private readonly sines: Float64Array = this.real.map((_, i) => Math.sin((TWO_PI * i) / FRAME_SAMPLES));

  /** Writes to `frames[at...]` twice the real part of the sum of one hop's subbands, which run from 0 Hz to Nyquist. */
  invert(bins: Float32Array, hop: number, frames: Float32Array, at: number): void {
    const { real, imaginary, sines } = this;
    for (let bin = 0; bin < FRAME_SAMPLES; bin++) {
      let reversed = 0;
      for (let bit = 1; bit < FRAME_SAMPLES; bit *= 2) reversed = 2 * reversed + (bin & bit ? 1 : 0);
      real[reversed] = 2 * bin > FRAME_SAMPLES ? 0 : bins[HOPS * 2 * bin + hop];
      imaginary[reversed] = 2 * bin > FRAME_SAMPLES ? 0 : bins[HOPS * (2 * bin + 1) + hop];
    }
    for (let half = 1, stride = FRAME_SAMPLES / 2; half < FRAME_SAMPLES; half *= 2, stride >>= 1) {
      for (let i = 0; i < half; i++) {
        const cos = sines[i * stride + FRAME_SAMPLES / 4];
        const sin = sines[i * stride];
        for (let a = i, b = i + half; a < FRAME_SAMPLES; a += 2 * half, b += 2 * half) {
          const re = real[b] * cos - imaginary[b] * sin;
          const im = real[b] * sin + imaginary[b] * cos;
          real[b] = real[a] - re;
          imaginary[b] = imaginary[a] - im;
          real[a] += re;
          imaginary[a] += im;
        }
      }
    }
    for (let i = 0; i < FRAME_SAMPLES; i++) frames[at + i] = 2 * real[i];
  }
}
