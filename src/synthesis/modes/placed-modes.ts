// Rings a pool's modes so that each strike that has a spot plays from there, and the rest into the pool's output.
import type { Space } from "../../engine/places/placement.js";
import type { ModePool } from "./mode-pool.js";
import type { RingModes } from "./modes.kernel.js";
import { RIGHT_OUTPUT } from "./modes.layout.js";

export class PlacedModes {
  /** The samples of the control block that come before the frame. */
  frameStart: number = 0;
  private readonly unplaced: Float32Array = new Float32Array(2 * RIGHT_OUTPUT);

  constructor(
    private readonly pool: ModePool,
    private readonly ringModes: RingModes,
    private readonly space: Space,
  ) {}

  /** It takes the arguments of `RingModes`. */
  ring(first: number, end: number, offset: number, frameSamples: number, retune: boolean): void {
    const { pool, unplaced, frameStart } = this;
    const output = pool.output.data;
    for (let last = first + 1; first < end; first = last++) {
      const spot = pool.spotOf(first);
      while (last < end && pool.spotOf(last) === spot) last++;
      if (spot >= 0) {
        unplaced.set(output);
        output.fill(0);
      }
      this.ringModes(first, last, offset, frameSamples, retune);
      if (spot < 0) continue;
      const block = this.space.spots[spot].write();
      for (let i = offset; i < frameSamples; i++) block[frameStart + i] += output[i];
      output.set(unplaced);
    }
  }
}
