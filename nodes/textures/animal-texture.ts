import type { Param, Unit } from "tone";
import { type PresetRecipe, VOICED_ENGINE_NAME } from "../../src/textures/protocol.js";
import { WORKLET } from "../host/generated/voices.js";
import type { Construction } from "../host/options/options.js";
import type { PresetTextureOptions } from "./preset-texture.js";
import { RecipeTexture } from "./recipe-texture.js";

export interface AnimalTextureOptions<Preset extends string> extends PresetTextureOptions<Preset> {
  /** The level of the faint air between calls, from 0, silence, to 4. */
  hush: Unit.GainFactor;
}

/** A texture of callers. It is not a `PresetTexture`, as an app would then carry the kernels of two worklets. */
export abstract class AnimalTexture<
  Preset extends string,
  Options extends AnimalTextureOptions<Preset>,
> extends RecipeTexture<Options> {
  protected constructor(construction: Construction<Options>, recipe: PresetRecipe<Preset>) {
    super(construction, recipe, WORKLET, VOICED_ENGINE_NAME);
  }

  /** The preset that was last chosen. Setting it moves all of the texture's signals but `width`, without a click. */
  get preset(): Preset {
    return this.options.preset;
  }
  set preset(preset: Preset) {
    this.setOption("preset", preset);
  }

  /** The level of the faint air between calls, from 0, silence, to 4. */
  get hush(): Param<"gain"> {
    return this.signals.param("hush");
  }

  /** One call, from the nearest of a kind that is present. It sounds even while the texture is stopped. */
  call(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.playOneOff(time, velocity);
  }
}
