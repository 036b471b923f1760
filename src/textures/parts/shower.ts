import { EventClock } from "../../synthesis/random-events/event-clock.js";
import type { ShowerRecipe } from "../recipe.js";
import { Quantity, type Sources } from "./controls.js";
import { Hit } from "./hit.js";
import type { Surroundings } from "./part.js";

export class Shower {
  readonly clock: EventClock;
  private readonly hit: Hit;
  private readonly perSecond: Quantity;

  constructor(
    private readonly around: Surroundings,
    sources: Sources,
    recipe: ShowerRecipe,
  ) {
    this.clock = new EventClock(around.dice, recipe.clustering ?? 0);
    this.hit = new Hit(around, sources, recipe);
    this.perSecond = new Quantity(sources, recipe.perSecond);
  }

  /** Sets off the hits that fall before the next update. */
  update(): void {
    const { clock } = this;
    const { updateSamples, sampleRate } = this.around;
    this.perSecond.update();
    clock.expected = (this.perSecond.value * updateSamples) / sampleRate;
    while (clock.next()) this.hit.sound((clock.position * updateSamples) | 0, clock.follows);
  }
}
