// The parameters of partials at the centre of one synthesis frame. Each sounds as `amplitude * cos(2π * phase)`.
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

export class PartialSet {
  /** Hz. Partials fade out from 47% to 49.5% of the sample rate, and negative ones are silent. */
  readonly frequencies: Floats;
  readonly amplitudes: Floats;
  /** Turns. Keep them within a few turns of 0, for precision. */
  readonly phases: Floats;
  /** Hz per second; read only if `isChirped`. */
  readonly chirps: Floats;
  /** The share of each partial's power that is narrow noise, from 0 to 1; read only if `isNoisy`. */
  readonly noisiness: Floats;
  /** How many of the entries sound. */
  count: number = 0;
  isChirped: boolean = false;
  isNoisy: boolean = false;
  /** Multiplies every amplitude. */
  gain: number = NaN;
  /** Below 2^30. A partial's noise is a function of this, its index and `noisePosition` alone. */
  seed: number = 0;
  /** The noise renews itself each time that this passes a whole number. Advance it by up to 0.5 a hop. */
  noisePosition: number = NaN;

  constructor(memory: Arena, capacity: number) {
    this.frequencies = memory.floats(capacity);
    this.amplitudes = memory.floats(capacity);
    this.phases = memory.floats(capacity);
    this.chirps = memory.floats(capacity);
    this.noisiness = memory.floats(capacity);
    this.gain = 1;
    this.noisePosition = 0;
  }

  free(memory: Arena): void {
    for (const block of [this.frequencies, this.amplitudes, this.phases, this.chirps, this.noisiness])
      memory.free(block);
  }
}
