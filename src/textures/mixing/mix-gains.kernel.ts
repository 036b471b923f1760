// Mixes power spectra: a weighted sum of rows for each band and step, whose square root is the gain of that band.
// The right gain is then split between the two noises, as a 2 × 2 mix in each band.
import type { StereoGains } from "../../synthesis/band-noise/band-noise.kernel.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints } from "../../wasm/heap.js";
import { RIGHT_WEIGHTS, ROW_WEIGHTS } from "./mix-gains.layout.js";

/** The results are laid out like `steps`, with room for three more bands. */
export interface GainMix extends StereoGains {
  bandCount: number;
  /** Rows of `bandCount` squared gains. */
  colours: Floats;
  /** Where each row that sounds begins in `colours`. */
  rows: Ints;
  /** For each row that sounds, `ROW_WEIGHTS` powers. */
  weights: Floats;
  /** `BandGains.steps`. */
  steps: Floats;
  /** `StereoWidth.blends`. */
  blends: Floats;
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
  const shared = mix.shared.data;
  const blends = mix.blends.data;
  for (let at = 0; at < length; at++) {
    const rightGain = Math.sqrt(right[at]) * steps[at];
    left[at] = Math.sqrt(left[at]) * steps[at];
    shared[at] = rightGain * blends[2 * (at >> 2)];
    right[at] = rightGain * blends[2 * (at >> 2) + 1];
  }
}

function simd({ mixTextureGains }: { mixTextureGains(...addressesAndCounts: number[]): void }): MixGains {
  return ({ bandCount, colours, rows, weights, steps, blends, left, shared, right }, rowCount) =>
    mixTextureGains(
      left.address,
      shared.address,
      right.address,
      colours.address,
      rows.address,
      weights.address,
      steps.address,
      blends.address,
      bandCount,
      rowCount,
    );
}

export function gainMixer(memory: Arena): MixGains {
  return memory.kernels(reference, simd);
}
