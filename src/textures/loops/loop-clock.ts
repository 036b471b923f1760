// The clocks of callers and rhythms in a loop. They give events for one pass only, and stretch their intervals a
// little, so that the one from the last event to the first of the next pass is like any other.
import { clamp, lerp } from "../../math/scalars.js";
import { EventClock } from "../../synthesis/event-clock.js";
import type { BusContext } from "../parts/part.js";

/** The interval across the seam is at least this share of the shortest that the recipe allows. */
const SHORTEST_SEAM_SHARE: number = 0.75;
/** One rhythm divides another if the ratio of their intervals is this near to a whole number. */
const RATIO_TOLERANCE: number = 0.01;

/** The factor for a rate that turns `count` intervals into a whole number, as far as the tempo can be changed. */
const fit = (count: number): number => clamp(Math.max(1, Math.round(count)) / count, 2 / 3, 3 / 2);

export class LoopClock extends EventClock {
  /** It runs from the second update. Noise that began in the first would start at its level, with a click. */
  protected readonly startFrame: number;
  /** A factor for its rate that holds for the whole loop. */
  protected tempo: number = 1;
  /** The samples from `startFrame` to the first event, or NaN before it. */
  private first: number = NaN;
  private rateScale: number = 1;

  constructor(
    protected readonly bus: BusContext,
    protected readonly regularity: number,
    protected readonly loopSamples: number,
  ) {
    super(bus.random, -regularity);
    this.startFrame = bus.updateSamples;
  }

  override next(): boolean {
    const { expected, regularity, loopSamples, tempo } = this;
    const { events, updateSamples } = this.bus;
    if (expected <= 0) return super.next();
    this.expected *= tempo * this.rateScale;
    const hasEvent = super.next();
    this.expected = expected;
    if (!hasEvent) return false;

    const interval = updateSamples / (tempo * expected);
    const frame = events.clock.frame - this.startFrame + this.position * updateSamples;
    const isFirst = Number.isNaN(this.first);
    const end = loopSamples + (isFirst ? 0 : regularity * (this.first - SHORTEST_SEAM_SHARE * interval));
    if (frame >= end) return this.next();
    if (isFirst) this.first = frame;
    this.rateScale = lerp(1, fit((this.first + loopSamples - frame) / interval), regularity);
    return true;
  }
}

/**
 * In the first update the regular rhythms note their intervals, so that each can take its tempo from the longest that
 * it divides, as beats do from a bar.
 */
export class RhythmClock extends LoopClock {
  private hasTempo: boolean = false;

  /** `intervals` is shared by the rhythms of a take. */
  constructor(
    bus: BusContext,
    regularity: number,
    loopSamples: number,
    private readonly intervals: number[],
  ) {
    super(bus, regularity, loopSamples);
  }

  override next(): boolean {
    if (this.expected <= 0 || this.hasTempo) return super.next();
    const interval = this.bus.updateSamples / this.expected;
    const isRegular = this.regularity === 1;
    if (this.bus.events.clock.frame < this.startFrame) {
      if (isRegular) this.intervals.push(interval);
      return false;
    }
    const isBar = (other: number): boolean =>
      other < 1.5 * this.loopSamples && Math.abs(other / interval - Math.round(other / interval)) < RATIO_TOLERANCE;
    if (isRegular) this.tempo = fit(this.loopSamples / Math.max(interval, ...this.intervals.filter(isBar)));
    this.hasTempo = true;
    return super.next();
  }
}
