// The bus for gestures that a user triggers. They bypass the fade, so they sound even while the texture is stopped.
import type { EngineSetup } from "../../engine/engine.js";
import type { GestureRecipe } from "../format/recipe.js";
import type { ModSources } from "../parts/modulation.js";
import type { OneOffEvent } from "../protocol.js";
import { Bus } from "./bus.js";

const MAX_ONE_OFFS: number = 8;
/** After the last sound, the beds need this many updates to ramp to zero and the band noise to empty. */
const UPDATES_TO_SILENCE: number = 4;

export class OneOffBus extends Bus {
  readonly fade: { readonly level: number } = { level: 1 };
  private updatesLeft: number = 0;

  constructor(
    setup: EngineSetup,
    signals: ModSources,
    private readonly recipe: GestureRecipe,
  ) {
    super(setup, signals, 1);
    this.addLayer(recipe);
  }

  get silent(): boolean {
    return this.updatesLeft === 0 && !this.isRendered;
  }

  handle({ velocity, duration = 1 }: OneOffEvent): void {
    if (this.silent) this.reset();
    this.updatesLeft = UPDATES_TO_SILENCE;
    const layer = this.allocateLayer(this.recipe, MAX_ONE_OFFS);
    layer.velocity.value = velocity;
    layer.duration.value = duration;
    layer.begin();
    if (this.isRendered) this.resonators.tune(true);
  }

  /** Adds to `[start, end)`, which begins `first` samples into the control block. */
  render(leftOutput: Float32Array, rightOutput: Float32Array, start: number, end: number, first: number): void {
    if (this.silent) return;
    const { left, right } = this.play(first);
    for (let at = start, i = first; at < end; at++, i++) {
      leftOutput[at] += left[i];
      rightOutput[at] += right[i];
    }
  }

  protected override update(): void {
    let sounding = this.noiseMixer.burstCount + this.resonators.count > 0;
    for (let i = 0; i < this.layers.length; i++) sounding ||= this.layers[i].progress.value < 1;
    this.updatesLeft = sounding ? UPDATES_TO_SILENCE : this.updatesLeft - 1;
    super.update();
  }
}
