// Builds a short-time spectrum from one tabulated lobe for each partial (Rodet and Depalle, "Construction of a STS"),
// with the piecewise linear chirp lobes of Goodwin and Rodet, section 3.
import { GOLDEN_STEP, scramble } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";
import { FFT_SIZE } from "./frame-size.js";
import type { PartialSet } from "./partial-set.js";
import * as Layout from "./lobes.layout.js";

const SILENT_BIN: number = 253.44;
const FADE_BINS: number = 12.8;
/** Anything fainter is left out, before it can become denormal. */
const FAINTEST: number = 1e-12;

export interface LobeWorkspace {
  readonly table: Floats;
  readonly sums: Floats;
  readonly settings: Floats;
  /** Keys of the two draws of noise that are being cross-faded. */
  readonly noiseKeys: Ints;
}

export interface LobeKernels {
  /** Fills a row with the sum of `FIT_POINTS` planes of `basis` times complex weights, and another with its conjugate. */
  tabulate(basis: Floats, weights: Floats, table: Floats, row: number, mirrorRow: number): void;
  /** Adds each partial's lobe to the sums. A chirped set moves away from `row` by its rates. */
  add(set: PartialSet, workspace: LobeWorkspace, row: number): void;
  /** Moves the sums into bins 0 to `FFT_SIZE / 2`, and clears them. */
  gather(sums: Floats, real: Floats, imag: Floats): void;
}

const reference: LobeKernels = {
  tabulate({ data: basis }, { data: weights }, { data: table }, row, mirrorRow) {
    for (let i = 0; i < Layout.PLANE_LENGTH; i++) {
      let re = 0;
      let im = 0;
      for (let point = 0; point < Layout.FIT_POINTS; point++) {
        re += weights[2 * point] * basis[point * Layout.PLANE_LENGTH + i];
        im += weights[2 * point + 1] * basis[point * Layout.PLANE_LENGTH + i];
      }
      table[2 * row * Layout.PLANE_LENGTH + i] = table[2 * mirrorRow * Layout.PLANE_LENGTH + i] = re;
      table[(2 * mirrorRow + 1) * Layout.PLANE_LENGTH + i] = -im;
      table[(2 * row + 1) * Layout.PLANE_LENGTH + i] = im;
    }
  },

  add(set, workspace, row) {
    const table = workspace.table.data;
    const sums = workspace.sums.data;
    const settings = workspace.settings.data;
    const keys = workspace.noiseKeys.data;
    for (let i = 0; i < set.count; i++) {
      const bin = Math.fround(set.frequencies.data[i] * settings[Layout.BINS_PER_HZ]);
      const level = set.amplitudes.data[i] * settings[Layout.GAIN];
      if (!(bin >= 0 && bin < SILENT_BIN && Math.abs(level) > FAINTEST)) continue;
      const amplitude = level * Math.min(1, (SILENT_BIN - bin) / FADE_BINS);
      let re = amplitude * Math.cos(TWO_PI * set.phases.data[i]);
      let im = amplitude * Math.sin(TWO_PI * set.phases.data[i]);
      if (set.isNoisy) {
        // Both halves of a draw serve as uniform numbers.
        const older = scramble(keys[0] + Math.imul(i, GOLDEN_STEP));
        const newer = scramble(keys[1] + Math.imul(i, GOLDEN_STEP));
        const oldWeight = settings[Layout.OLD_NOISE_WEIGHT];
        const newWeight = settings[Layout.NEW_NOISE_WEIGHT];
        const share = set.noisiness.data[i];
        const along = Math.sqrt(1 - share) + Math.sqrt(share) * (older * oldWeight + newer * newWeight);
        const across = Math.sqrt(share) * ((older << 16) * oldWeight + (newer << 16) * newWeight);
        const turned = re * along - im * across;
        im = re * across + im * along;
        re = turned;
      }

      const rate = set.isChirped ? set.chirps.data[i] * settings[Layout.ROWS_PER_CHIRP] : 0;
      const rows = Math.max(-Layout.CHIRP_ROWS, Math.min(Layout.CHIRP_ROWS, rate));
      const upperShare = rows - Math.floor(rows);
      // Adding 2^23 rounds as the SIMD kernel does, with ties to even.
      const position = (Math.fround(bin * Layout.LOBE_OFFSETS + 8388608) - 8388608) | 0;
      const lobe =
        2 * Layout.PLANE_LENGTH * (row + Math.floor(rows)) + Layout.LOBE_BINS * (position % Layout.LOBE_OFFSETS);
      const first = ((position / Layout.LOBE_OFFSETS) | 0) + 1;
      for (let k = 0; k < Layout.LOBE_BINS; k++) {
        let lobeRe = table[lobe + k];
        let lobeIm = table[lobe + k + Layout.PLANE_LENGTH];
        if (upperShare > 0) {
          lobeRe += upperShare * (table[lobe + k + 2 * Layout.PLANE_LENGTH] - lobeRe);
          lobeIm += upperShare * (table[lobe + k + 3 * Layout.PLANE_LENGTH] - lobeIm);
        }
        sums[first + k] += re * lobeRe - im * lobeIm;
        sums[first + k + Layout.SPECTRUM_LENGTH] += re * lobeIm + im * lobeRe;
      }
    }
  },

  gather({ data: sums }, { data: real }, { data: imag }) {
    const nyquist = FFT_SIZE / 2;
    real.fill(0);
    imag.fill(0);
    for (let bin = -Layout.SPECTRUM_MARGIN; bin <= nyquist + Layout.SPECTRUM_MARGIN; bin++) {
      const folded = Math.min(Math.abs(bin), FFT_SIZE - bin);
      real[folded] += sums[Layout.SPECTRUM_MARGIN + bin];
      imag[folded] += (folded === bin ? 1 : -1) * sums[Layout.SPECTRUM_MARGIN + bin + Layout.SPECTRUM_LENGTH];
    }
    sums.fill(0, 0, 2 * Layout.SPECTRUM_LENGTH);
  },
};

type LobeExports = Record<"tabulateLobes" | "addLobes" | "gatherLobes", (...args: number[]) => void>;

function simd({ tabulateLobes, addLobes, gatherLobes }: LobeExports): LobeKernels {
  return {
    tabulate: (basis, weights, { address }, row, mirrorRow) =>
      tabulateLobes(
        basis.address,
        weights.address,
        address + 8 * row * Layout.PLANE_LENGTH,
        address + 8 * mirrorRow * Layout.PLANE_LENGTH,
      ),
    add: (set, { table, sums, settings, noiseKeys }, row) =>
      addLobes(
        set.frequencies.address,
        set.amplitudes.address,
        set.phases.address,
        set.isChirped ? set.chirps.address : 0,
        set.isNoisy ? set.noisiness.address : 0,
        set.count,
        table.address + 8 * row * Layout.PLANE_LENGTH,
        sums.address,
        settings.address,
        noiseKeys.address,
      ),
    gather: (sums, real, imag) => gatherLobes(sums.address, real.address, imag.address),
  };
}

export function lobeKernels(memory: Arena): LobeKernels {
  return memory.kernels(reference, simd);
}
