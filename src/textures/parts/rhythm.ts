// A rhythm begins a gesture again and again, on a clock of its own and on the exact sample.
import { EventClock } from "../../synthesis/event-clock.js";
import type { RhythmRecipe } from "../format/recipe.js";
import type { LayerPool } from "./layer-pool.js";
import type { ModSource, ModulatedValue } from "./modulation.js";
import type { BusContext } from "./part.js";

const MAX_PER_SECOND: number = 50;
/** After a texture has slept, the clock catches up on no more than this, which bounds the work. */
const MAX_MISSED_SECONDS: number = 600;

/** The inverse of a period. */
export class Frequency {
  value: number = NaN;

  constructor(private readonly period: ModSource) {}

  update(): void {
    this.value = 1 / this.period.value;
  }
}

export class Rhythm {
  private readonly clock: EventClock;
  private readonly offset: number;
  /** The clock has run up to this frame. A start within a control block makes its first span shorter than an update. */
  private horizon: number = NaN;

  constructor(
    private readonly bus: BusContext,
    private readonly layers: LayerPool,
    private readonly perSecond: Frequency | ModulatedValue,
    { regularity = 1, offset = 0 }: Partial<RhythmRecipe>,
  ) {
    this.clock = bus.looping?.createClock(bus, regularity, true) ?? new EventClock(bus.random, -regularity);
    this.offset = offset;
  }

  restart(): void {
    const { clock } = this;
    this.horizon = 0;
    clock.restart(true);
    // A negative span winds the clock back.
    clock.expected = -this.offset;
    clock.next();
  }

  update(): void {
    const { clock, perSecond } = this;
    const { events, updateSamples, sampleRate } = this.bus;
    const covered = this.horizon && Math.max(-MAX_MISSED_SECONDS * sampleRate, this.horizon - events.clock.frame);
    const span = updateSamples - covered;
    this.horizon = events.clock.frame + updateSamples;
    perSecond.update();
    clock.expected = (Math.min(MAX_PER_SECOND, perSecond.value) * span) / sampleRate;
    while (clock.next()) {
      const delaySamples = (covered + clock.position * span + 0.5) | 0;
      if (delaySamples >= 0) this.layers.allocate().begin(delaySamples);
    }
  }
}
