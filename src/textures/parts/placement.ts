// The one place in which the pan of a hit or of a caller is chosen.
import { POINT_FIELDS } from "../../engine/places/placement.js";
import type { ModSum } from "./modulation.js";

export class Placement {
  /** Set before `update`: where it lies within the scatter, from -1 to 1. */
  side: number = NaN;
  pan: number = NaN;
  /** Where it is in the world, for `Outlets.open` to fill in. */
  readonly point: Float64Array = new Float64Array(POINT_FIELDS).fill(NaN);

  constructor(
    private readonly centre: ModSum,
    private readonly scatter: number,
  ) {}

  update(): void {
    this.pan = Math.max(-1, Math.min(1, this.centre.value + this.scatter * this.side));
  }
}
