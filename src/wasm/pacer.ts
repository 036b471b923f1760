// Time-slices the construction of an engine, about a millisecond at a time, so that playback does not drop out. A
// constructor cannot be resumed, so it is aborted at an allocation and run again. Each attempt gets further, because
// tables are kept, and because most of the cost is that of running code for the first time.
import type { Task } from "../math/task.js";

/** Thrown through a constructor whose slice of time is up. */
export const PAUSE: unique symbol = Symbol("pause");

export class Pacer {
  /** The table that the last attempt stopped in. */
  unfinished: Task<unknown> | null = null;
  private sliceStart: number = 0;
  private allocations: number = 0;
  private maxAllocations: number = 0;

  /** Code that has run before is stopped only for new tables: to begin it again would cost as much as to finish. */
  constructor(private readonly isCodeNew: boolean) {}

  /** This uses `Date`, because a worklet has no finer clock. */
  get isDue(): boolean {
    return Date.now() !== this.sliceStart;
  }

  /** Begins a slice. False if a table has taken all of it. */
  resume(): boolean {
    this.sliceStart = Date.now();
    this.allocations = 0;
    if (this.unfinished === null) return true;
    while (!this.unfinished.next().done) if (this.isDue) return false;
    this.unfinished = null;
    return false;
  }

  /** Called at each allocation. */
  pass(): void {
    if (++this.allocations === this.maxAllocations) this.sliceStart = Date.now();
    if (this.allocations <= this.maxAllocations) return;
    this.maxAllocations = this.allocations;
    if (this.isCodeNew && this.isDue) throw PAUSE;
  }
}
