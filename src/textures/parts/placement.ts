// The one place in which the pan of a hit or of a caller is chosen.
import type { ModSum } from "./modulation.js";

export class Placement {
  /** Set before `update`: where it lies within the scatter, from -1 to 1. */
  side: number = NaN;
  pan: number = NaN;

  constructor(
    private readonly centre: ModSum,
    private readonly scatter: number,
  ) {}

  update(): void {
    this.pan = Math.max(-1, Math.min(1, this.centre.value + this.scatter * this.side));
  }
}
