// Jitter and shimmer from value noise: hashed random values, joined by smoothstep interpolation. Each curve depends
// only on a seed and a time, so a frame can be computed again.
import { GOLDEN_STEP, scramble } from "../../math/random.js";
import type { PartialSet } from "../../synthesis/frames/partial-set.js";
import type { Doubles } from "../../wasm/heap.js";

const PER_DRAW: number = 2 ** -31;
/** The mean square of value noise whose values are uniform from -1 to 1. */
const CURVE_POWER: number = 26 / 105;
/** Random values per second, for a slow drift, a performer's corrections and muscle tremor. */
const JITTER_RATES: number[] = [1.7, 9, 37];
/** Their squares add up to 1. */
const JITTER_WEIGHTS: number[] = [2 / 3, 2 / 3, 1 / 3];
const JITTER_SCALE: number = 1 / Math.sqrt(CURVE_POWER);
const SHIMMER_RATE: number = 12;
/** The low partials of a real note are the steadiest. Shimmer and tremolo are full from this ratio up. */
export const FULL_DEPTH_RATIO: number = 4;

export class RandomModulation {
  seed: number = 0;
  /** Runs on through changes of note. */
  seconds: number = NaN;
  /** What `readJitter` last found. Its RMS is 1. */
  jitter: number = NaN;

  readJitter(): void {
    let sum = 0;
    for (let layer = 0; layer < JITTER_RATES.length; layer++) {
      const key = scramble(this.seed + Math.imul(~layer, GOLDEN_STEP));
      const position = this.seconds * JITTER_RATES[layer] + key * PER_DRAW;
      const draw = Math.floor(position);
      const share = position - draw;
      const from = scramble(key + Math.imul(draw, GOLDEN_STEP));
      const to = scramble(key + Math.imul(draw + 1, GOLDEN_STEP));
      sum += JITTER_WEIGHTS[layer] * (from + (to - from) * share * share * (3 - 2 * share));
    }
    this.jitter = sum * PER_DRAW * JITTER_SCALE;
  }

  /** Modulates the amplitude of each partial independently, and keeps its mean power. */
  shimmer(set: PartialSet, ratios: Doubles, amount: { value: number }, frame: { clock: number }): void {
    const amplitudes = set.amplitudes.data;
    for (let i = 0; i < set.count; i++) {
      const key = scramble(this.seed + Math.imul(i, GOLDEN_STEP));
      // Each partial has its own rate, or all would change direction together.
      const position = (frame.clock * SHIMMER_RATE + 4) * (1 + 0.25 * key * PER_DRAW);
      const draw = Math.floor(position);
      const share = position - draw;
      const from = scramble(key + Math.imul(draw, GOLDEN_STEP));
      const to = scramble(key + Math.imul(draw + 1, GOLDEN_STEP));
      const curve = (from + (to - from) * share * share * (3 - 2 * share)) * PER_DRAW;
      const depth = amount.value * Math.min(1, ratios.data[i] / FULL_DEPTH_RATIO);
      amplitudes[i] *= (1 + depth * curve) / Math.sqrt(1 + depth * depth * CURVE_POWER);
    }
  }
}
