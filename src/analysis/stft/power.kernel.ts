// Windowing, the power spectrum, and peak picking for one STFT frame.
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";

/** Counts are multiples of 4. */
export interface PowerKernels {
  /** Multiplies a frame by a window. With `removeMean`, its mean under the window is taken off first. */
  applyWindow(frame: Floats, window: Floats, count: number, removeMean: boolean): void;
  /** Writes the squared magnitudes, floored just above 0, followed by their sum and their maximum. */
  measurePowers(real: Floats, imag: Floats, powers: Floats, count: number): void;
  /** Lists the local maxima in `[first, end)` that are above `least`, and gives their number. */
  listMaxima(powers: Floats, first: number, end: number, least: number, maxima: Ints): number;
}

const reference: PowerKernels = {
  applyWindow({ data: frame }, { data: window }, count, removeMean) {
    let [sum, weight] = [0, 1e-30];
    for (let i = 0; removeMean && i < count; i++) {
      sum += window[i] * frame[i];
      weight += window[i];
    }
    for (let i = 0, mean = sum / weight; i < count; i++) frame[i] = window[i] * (frame[i] - mean);
  },
  measurePowers({ data: real }, { data: imag }, { data: powers }, count) {
    let [sum, largest] = [0, 0];
    for (let i = 0; i < count; i++) {
      sum += powers[i] = real[i] * real[i] + imag[i] * imag[i] + 1e-30;
      if (powers[i] > largest) largest = powers[i];
    }
    powers[count] = sum;
    powers[count + 1] = largest;
  },
  listMaxima({ data: powers }, first, end, least, { data: maxima }) {
    let found = 0;
    for (let i = first; i < end; i++)
      if (powers[i] > least && powers[i] > powers[i - 1] && powers[i] >= powers[i + 1]) maxima[found++] = i;
    return found;
  },
};

type Exports = Record<"applyWindow" | "measurePowers" | "listMaxima", (...args: number[]) => number>;

function simd({ applyWindow, measurePowers, listMaxima }: Exports): PowerKernels {
  return {
    applyWindow: (frame, window, count, removeMean) => applyWindow(frame.address, window.address, count, +removeMean),
    measurePowers: (real, imag, powers, count) => measurePowers(real.address, imag.address, powers.address, count),
    listMaxima: (powers, first, end, least, maxima) => listMaxima(powers.address, first, end, least, maxima.address),
  };
}

export function powerKernels(memory: Arena): PowerKernels {
  return memory.kernels(reference, simd);
}
