import { EventClock } from "../../synthesis/event-clock.js";
import type { ShowerRecipe } from "../format/recipe.js";
import type { Air } from "./air-absorption.js";
import { Quantity, type Sources } from "./modulation.js";
import { Hit, MAX_HITS_PER_SECOND } from "./hit.js";
import type { Surroundings } from "./part.js";

export class Shower {
  readonly clock: EventClock;
  private readonly hit: Hit;
  private readonly perSecond: Quantity;

  constructor(
    private readonly around: Surroundings,
    sources: Sources,
    recipe: ShowerRecipe,
    air: Air | null,
  ) {
    this.clock = new EventClock(around.dice, recipe.clustering ?? 0);
    this.hit = new Hit(around, sources, recipe, air);
    this.perSecond = new Quantity(sources, recipe.perSecond);
  }

  /** Sets off the hits that fall before the next update. */
  update(): void {
    const { clock } = this;
    const { updateSamples, sampleRate } = this.around;
    this.perSecond.update();
    clock.expected = (Math.min(MAX_HITS_PER_SECOND, this.perSecond.value) * updateSamples) / sampleRate;
    this.hit.sound(clock);
  }
}
