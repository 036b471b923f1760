// Mixes power spectra: a weighted sum of rows for each band and step, whose square root is the gain of that band.
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";
import { RIGHT_WEIGHTS, ROW_WEIGHTS } from "./mix-gains.layout.js";

export interface GainMix {
  bandCount: number;
  /** Rows of `bandCount` squared gains. */
  colours: Floats;
  /** Where each row that sounds begins in `colours`. */
  rows: Ints;
  /** For each row that sounds, `ROW_WEIGHTS` powers. */
  weights: Floats;
  /** `BandGains.steps`. */
  steps: Floats;
  /** The results, laid out like `steps`, with room for three more bands. */
  left: Floats;
  right: Floats;
}

/** Mixes the first `rowCount` rows, and multiplies the result by the equaliser's gains. */
export type MixGains = (mix: GainMix, rowCount: number) => void;

function reference(mix: GainMix, rowCount: number): void {
  const colours = mix.colours.data;
  const weights = mix.weights.data;
  const left = mix.left.data.fill(0);
  const right = mix.right.data.fill(0);
  const length = 4 * mix.bandCount;
  for (let row = 0; row < rowCount; row++) {
    const first = mix.rows.data[row];
    for (let step = 0; step < 4; step++) {
      const leftWeight = weights[ROW_WEIGHTS * row + step];
      const rightWeight = weights[ROW_WEIGHTS * row + RIGHT_WEIGHTS + step];
      for (let at = step, colour = first; at < length; at += 4, colour++) {
        left[at] += colours[colour] * leftWeight;
        right[at] += colours[colour] * rightWeight;
      }
    }
  }
  const steps = mix.steps.data;
  for (let at = 0; at < length; at++) {
    left[at] = Math.sqrt(left[at]) * steps[at];
    right[at] = Math.sqrt(right[at]) * steps[at];
  }
}

function simd({ mixTextureGains }: { mixTextureGains(...addressesAndCounts: number[]): void }): MixGains {
  return ({ bandCount, colours, rows, weights, steps, left, right }, rowCount) =>
    mixTextureGains(
      left.address,
      right.address,
      colours.address,
      rows.address,
      weights.address,
      steps.address,
      bandCount,
      rowCount,
    );
}

export function gainMixer(memory: Arena): MixGains {
  return memory.kernels(reference, simd);
}
