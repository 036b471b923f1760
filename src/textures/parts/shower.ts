// A shower triggers hits as a Poisson process, with a modulated rate and optional clustering.
import { EventClock } from "../../synthesis/event-clock.js";
import type { ShowerRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "./air-absorption.js";
import { Hit, MAX_HITS_PER_SECOND } from "./hit.js";
import { type ModSources, ModulatedValue } from "./modulation.js";
import type { BusContext } from "./part.js";

export class Shower {
  readonly clock: EventClock;
  private readonly hit: Hit;
  private readonly perSecond: ModulatedValue;

  constructor(
    private readonly bus: BusContext,
    sources: ModSources,
    recipe: ShowerRecipe,
    air: AirAbsorption | null,
  ) {
    this.clock = new EventClock(bus.random, recipe.clustering ?? 0);
    this.hit = new Hit(bus, sources, recipe, air);
    this.perSecond = new ModulatedValue(sources, recipe.perSecond);
  }

  /** Triggers the hits that fall before the next update, and no sooner than `delaySamples` from now. */
  update(delaySamples: number): void {
    const { clock } = this;
    const { updateSamples, sampleRate, hitsLeft } = this.bus;
    if (hitsLeft === 0) return;
    this.perSecond.update();
    clock.expected = (Math.min(MAX_HITS_PER_SECOND, this.perSecond.value) * updateSamples) / sampleRate;
    this.hit.trigger(clock, delaySamples);
  }
}
