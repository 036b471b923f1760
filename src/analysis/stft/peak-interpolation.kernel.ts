// Parabolic (quadratic) interpolation of spectral peaks in dB, which gives their frequency, amplitude and prominence.
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";
import { AMPLITUDE, ANGLE, GROUP_FLOATS, OFFSET, PROMINENCE } from "./peak-interpolation.layout.js";

export interface PeakSpectrum {
  readonly size: number;
  readonly powers: Floats;
  readonly transform: { readonly real: Floats; readonly imag: Floats };
  /** The bins of local maxima, each 3 or more from either end. */
  readonly maxima: Ints;
  readonly peaks: Floats;
}

/** Interpolates the first `count` maxima, and looks for their valleys within `reach`, which is 4 to 8 bins. */
export type InterpolatePeaks = (spectrum: PeakSpectrum, count: number, reach: number) => void;

export function peakAt(index: number): number {
  return GROUP_FLOATS * (index >> 2) + (index & 3);
}

const reference: InterpolatePeaks = ({ size, powers: { data: powers }, transform, maxima, peaks }, count, reach) => {
  for (let index = 0; index < count; index++) {
    const at = maxima.data[index];
    const rise = Math.log(Math.min(1e30, powers[at] / powers[at - 1]));
    const fall = Math.log(Math.min(1e30, powers[at] / powers[at + 1]));
    const offset = (0.5 * (rise - fall)) / (rise + fall + 1e-12);
    const power = powers[at] * Math.exp(Math.min(0.25 * (rise - fall) * offset, 0.6));
    let below = power;
    let above = power;
    for (let step = 1; step <= reach; step++) {
      below = Math.min(below, powers[Math.max(0, at - step)]);
      above = Math.min(above, powers[Math.min(size / 2, at + step)]);
    }
    const peak = peakAt(index);
    peaks.data[peak + OFFSET] = offset;
    peaks.data[peak + AMPLITUDE] = Math.sqrt(power);
    peaks.data[peak + PROMINENCE] = 10 * Math.log10(Math.min(1e30, (2 * power) / (below + above)));
    peaks.data[peak + ANGLE] = Math.atan2(transform.imag.data[at], transform.real.data[at]);
  }
};

function simd({ interpolatePeaks }: Record<"interpolatePeaks", (...args: number[]) => void>): InterpolatePeaks {
  return ({ size, powers, transform: { real, imag }, maxima, peaks }, count, reach) =>
    interpolatePeaks(powers.address, real.address, imag.address, size / 2, maxima.address, count, reach, peaks.address);
}

export function interpolationKernel(memory: Arena): InterpolatePeaks {
  return memory.kernels(reference, simd);
}
