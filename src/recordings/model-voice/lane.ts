import type { Spot } from "../../engine/places/placement.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";

/** The way from one grain to its own point in the world. */
export class Lane {
  readonly point: Float64Array = new Float64Array(3);
  /** Rings: the grain as it is played, and after the equaliser. */
  readonly raw: Float32Array;
  readonly shaped: Float32Array;
  readonly mixed: Float32Array = new Float32Array(HOP_SAMPLES);
  spot: Spot | null = null;
  /** Hops until the grain has passed through. At 0 the lane is free. */
  hopsLeft: number = 0;

  constructor(private readonly size: number) {
    this.raw = new Float32Array(size);
    this.shaped = new Float32Array(size);
  }

  /** Returns the ring to add a hop to. */
  write(): Float32Array {
    this.hopsLeft = ((2 * this.size) / HOP_SAMPLES + 2) | 0;
    return this.raw;
  }
}
