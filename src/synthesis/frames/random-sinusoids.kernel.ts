// Noise as random sinusoids (Hanna and Desainte-Catherine, equations 5 to 7): one in each equal slot, with a uniform phase.
import { GOLDEN_STEP, scramble } from "../../math/random.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { LOBE_BINS, NOISE_LOBE_OFFSETS, LOBE_REACH, PHASES, PHASES_AT } from "./random-sinusoids.layout.js";

/** Bins `[first, first + count)`, each with the amplitude that a sinusoid in it has. */
export interface SinusoidBins {
  readonly first: number;
  readonly count: number;
  readonly amplitudes: Floats;
  /** How many sinusoids share the bins. */
  sinusoids: number;
}

export interface RandomSinusoidKernels {
  /** Overwrites bins 0 to `size / 2` with the sinusoids that `key` seeds. The arrays need `size / 2 + LOBE_BINS` entries. */
  draw(bins: SinusoidBins, key: number, table: Floats, real: Floats, imag: Floats, size: number): void;
}

const reference: RandomSinusoidKernels = {
  draw({ first, count, amplitudes, sinusoids }, key, { data: table }, { data: real }, { data: imag }, size) {
    const nyquist = size >> 1;
    real.fill(0, 0, nyquist + LOBE_BINS);
    imag.fill(0, 0, nyquist + LOBE_BINS);
    const slot = ((count * NOISE_LOBE_OFFSETS * 256) / sinusoids) | 0;
    for (let i = 0; i < sinusoids; i++) {
      const bits = scramble(key + Math.imul(i, GOLDEN_STEP));
      const position = (i * slot + Math.floor(((bits >>> 16) * slot) / 65536)) >> 8;
      const bin = (position / NOISE_LOBE_OFFSETS) | 0;
      const lobe = LOBE_BINS * (position % NOISE_LOBE_OFFSETS);
      const re = amplitudes.data[bin] * table[PHASES_AT + 2 * (bits & (PHASES - 1))];
      const im = amplitudes.data[bin] * table[PHASES_AT + 2 * (bits & (PHASES - 1)) + 1];
      for (let k = 0; k < LOBE_BINS; k++) {
        // What falls below 0 Hz or above Nyquist is mirrored back.
        const target = first + bin + k - LOBE_REACH;
        const folded = Math.min(Math.abs(target), size - target);
        real[folded] += re * table[lobe + k];
        imag[folded] += (folded === target ? im : -im) * table[lobe + k];
      }
    }
  },
};

type Exports = Record<"drawSinusoids", (...args: number[]) => void>;

function simd({ drawSinusoids }: Exports): RandomSinusoidKernels {
  return {
    draw: ({ first, count, amplitudes, sinusoids }, key, table, real, imag, size) =>
      drawSinusoids(first, count, amplitudes.address, sinusoids, key, table.address, real.address, imag.address, size),
  };
}

export function randomSinusoidKernels(memory: Arena): RandomSinusoidKernels {
  return memory.kernels(reference, simd);
}
