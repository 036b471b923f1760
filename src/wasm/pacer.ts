import type { Task } from "../math/task.js";

/** Thrown through a constructor whose slice of time is up. */
export const PAUSE: unique symbol = Symbol("pause");

/**
 * Cuts the making of an engine into slices of about a millisecond, so that what is playing is not held up. A constructor
 * cannot be resumed, so it is left at an allocation and begun again. Each try gets further, because tables are kept, and
 * because most of the cost is that of running code for the first time.
 */
export class Pacer {
  /** The table that the last try stopped in. */
  unfinished: Task<unknown> | null = null;
  private since: number = 0;
  private reached: number = 0;
  private furthest: number = 0;

  /** Code that has run before is stopped only for new tables: to begin it again would cost as much as to finish. */
  constructor(private readonly isCodeNew: boolean) {}

  /** A worklet has no finer clock. */
  get isDue(): boolean {
    return Date.now() !== this.since;
  }

  /** Begins a slice. False if a table has taken all of it. */
  resume(): boolean {
    this.since = Date.now();
    this.reached = 0;
    if (this.unfinished === null) return true;
    while (!this.unfinished.next().done) if (this.isDue) return false;
    this.unfinished = null;
    return false;
  }

  /** Called at each allocation. */
  pass(): void {
    if (++this.reached === this.furthest) this.since = Date.now();
    if (this.reached <= this.furthest) return;
    this.furthest = this.reached;
    if (this.isCodeNew && this.isDue) throw PAUSE;
  }
}
