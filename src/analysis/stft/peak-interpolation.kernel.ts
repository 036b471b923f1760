import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";
import { AMPLITUDE, ANGLE, GROUP_FLOATS, OFFSET, PROMINENCE } from "./peak-interpolation.layout.js";

export interface Spectrum {
  readonly size: number;
  readonly powers: Floats;
  readonly transform: { readonly real: Floats; readonly imag: Floats };
  /** Points that are above their neighbours, and 3 or more from either end. */
  readonly maxima: Ints;
  readonly summits: Floats;
}

/** Fits a parabola in dB to each of the first `count` maxima, and seeks its valleys within `reach`, from 4 to 8 points. */
export type MeasureSummits = (spectrum: Spectrum, count: number, reach: number) => void;

export function summitAt(index: number): number {
  return GROUP_FLOATS * (index >> 2) + (index & 3);
}

const reference: MeasureSummits = ({ size, powers: { data: powers }, transform, maxima, summits }, count, reach) => {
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
    const summit = summitAt(index);
    summits.data[summit + OFFSET] = offset;
    summits.data[summit + AMPLITUDE] = Math.sqrt(power);
    summits.data[summit + PROMINENCE] = 10 * Math.log10(Math.min(1e30, (2 * power) / (below + above)));
    summits.data[summit + ANGLE] = Math.atan2(transform.imag.data[at], transform.real.data[at]);
  }
};

function simd({ measureSummits }: Record<"measureSummits", (...args: number[]) => void>): MeasureSummits {
  return ({ size, powers, transform: { real, imag }, maxima, summits }, count, reach) =>
    measureSummits(powers.address, real.address, imag.address, size / 2, maxima.address, count, reach, summits.address);
}

export function summitKernel(memory: Arena): MeasureSummits {
  return memory.kernels(reference, simd);
}
