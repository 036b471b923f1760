// The clock of a rhythm or a caller in a loop. It gives events for one pass only, and stretches their intervals a
// little, so that the one from the last event to the first of the next pass is like any other.
import { clamp, lerp } from "../../math/scalars.js";
import { EventClock } from "../../synthesis/event-clock.js";
import type { BusContext } from "../parts/part.js";

/** The interval across the seam is at least this share of the shortest that the recipe allows. */
const SHORTEST_SEAM_SHARE: number = 0.75;

export class LoopClock extends EventClock {
  /** The frame of the first event, or NaN before it. */
  private first: number = NaN;
  private rateScale: number = 1;

  constructor(
    private readonly bus: BusContext,
    private readonly regularity: number,
    private readonly loopSamples: number,
  ) {
    super(bus.random, -regularity);
  }

  override next(): boolean {
    const { expected, regularity, loopSamples } = this;
    const { events, updateSamples } = this.bus;
    if (expected <= 0) return super.next();
    const interval = updateSamples / expected;
    this.expected *= this.rateScale;
    const hasEvent = super.next();
    this.expected = expected;
    if (!hasEvent) return false;

    const frame = events.clock.frame + this.position * updateSamples;
    const isFirst = Number.isNaN(this.first);
    const end = loopSamples + (isFirst ? 0 : regularity * (this.first - SHORTEST_SEAM_SHARE * interval));
    if (frame >= end) return this.next();
    if (isFirst) this.first = frame;
    const intervalsLeft = (this.first + loopSamples - frame) / interval;
    const fitted = clamp(Math.max(1, Math.round(intervalsLeft)) / intervalsLeft, 2 / 3, 3 / 2);
    this.rateScale = lerp(1, fitted, regularity);
    return true;
  }
}
