import type { EngineSetup } from "../../engine/engine.js";
import type { Sources } from "../parts/modulation.js";
import type { OneOffEvent } from "../protocol.js";
import type { GestureRecipe } from "../format/recipe.js";
import { Stage } from "./bus.js";

const MAX_ONE_OFFS: number = 8;
/** After the last sound, the beds glide to nothing and the band noise empties. */
const UPDATES_TO_SILENCE: number = 4;

/** The gestures that a user asks for. They pass by the fade, so they have a stage of their own. */
export class OneOffs extends Stage {
  readonly fade: { readonly level: number } = { level: 1 };
  private updatesLeft: number = 0;

  constructor(
    setup: EngineSetup,
    signals: Sources,
    private readonly recipe: GestureRecipe,
  ) {
    super(setup, signals, 1);
    this.addLayer(recipe);
  }

  get silent(): boolean {
    return this.updatesLeft === 0 && !this.made;
  }

  handle({ velocity, duration = 1 }: OneOffEvent): void {
    if (this.silent) this.wake();
    this.updatesLeft = UPDATES_TO_SILENCE;
    const layer = this.spareLayer(this.recipe, MAX_ONE_OFFS);
    layer.velocity.value = velocity;
    layer.duration.value = duration;
    layer.begin();
    if (this.made) this.resonators.tune(true);
  }

  /** Adds to `[start, end)`, which begins `first` samples into the tick. */
  render(leftOutput: Float32Array, rightOutput: Float32Array, start: number, end: number, first: number): void {
    if (this.silent) return;
    const { left, right } = this.play(first);
    for (let at = start, i = first; at < end; at++, i++) {
      leftOutput[at] += left[i];
      rightOutput[at] += right[i];
    }
  }

  protected override update(): void {
    let sounding = this.field.burstCount + this.resonators.count > 0;
    for (let i = 0; i < this.layers.length; i++) sounding ||= this.layers[i].progress.value < 1;
    this.updatesLeft = sounding ? UPDATES_TO_SILENCE : this.updatesLeft - 1;
    super.update();
  }
}
