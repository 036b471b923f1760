// The bus for gestures that a user triggers. They bypass the fade, so they sound even while the texture is stopped.
import type { EngineSetup } from "../../engine/engine.js";
import type { GestureRecipe } from "../format/recipe.js";
import type { LayerPool } from "../parts/layer-pool.js";
import type { ModSources } from "../parts/modulation.js";
import type { BusContext, Voices } from "../parts/part.js";
import type { OneOffEvent } from "../protocol.js";
import { Bus } from "./bus.js";

const MAX_ONE_OFFS: number = 8;
/** After the last sound, the beds need this many updates to ramp to zero and the band noise to empty. */
const UPDATES_TO_SILENCE: number = 4;

export class OneOffBus extends Bus {
  readonly fade: { readonly level: number } = { level: 1 };
  /** Null if the one-off is a call. */
  private readonly pool: LayerPool | null;
  private updatesLeft: number = 0;

  constructor(
    setup: EngineSetup,
    signals: ModSources,
    recipe: GestureRecipe | undefined,
    createVoices: (bus: BusContext) => Voices | null,
  ) {
    super(setup, signals, 1, createVoices);
    this.pool = recipe ? this.createPool(recipe, MAX_ONE_OFFS) : null;
  }

  get silent(): boolean {
    return this.updatesLeft === 0 && !this.isRendered;
  }

  handle({ velocity, duration = 1 }: OneOffEvent): void {
    if (this.silent) this.reset();
    this.followPlace();
    this.updatesLeft = UPDATES_TO_SILENCE;
    const layer = this.pool?.allocate();
    if (layer) {
      layer.velocity.value = velocity;
      layer.duration.value = duration;
      layer.begin();
    } else this.voices?.call(velocity);
    if (this.isRendered) this.resonators.tune(true);
  }

  /** Adds to `[start, end)`, which begins `first` samples into the control block. */
  render(leftOutput: Float32Array, rightOutput: Float32Array, start: number, end: number, first: number): void {
    if (this.silent) return;
    const { left, right } = this.play(first);
    if (this.outlets?.count) this.levels.fill(1);
    for (let at = start, i = first; at < end; at++, i++) {
      leftOutput[at] += left[i];
      rightOutput[at] += right[i];
    }
  }

  protected override update(): void {
    let sounding = this.noiseMixer.burstCount + this.resonators.count > 0 || this.voices?.isSounding === true;
    for (let i = 0; i < this.layers.length; i++) sounding ||= this.layers[i].isActive;
    this.updatesLeft = sounding ? UPDATES_TO_SILENCE : this.updatesLeft - 1;
    super.update();
  }
}
