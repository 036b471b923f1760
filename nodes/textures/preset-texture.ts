import { checkChoice } from "../../src/math/checks.js";
import { type PresetRecipe, textureInfo } from "../../src/textures/protocol.js";
import { WORKLET } from "../host/generated/textures.js";
import type { Construction, Option } from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { RecipeTexture, recipePresetSignals } from "./recipe-texture.js";
import type { TextureSourceOptions } from "./texture-source.js";

export interface PresetTextureOptions<Preset extends string> extends TextureSourceOptions {
  /** Sets all of the texture's signals but `width`. Options given with it take precedence. */
  preset: Preset;
}

export function presetsOf<Preset extends string>(recipe: PresetRecipe<Preset>): readonly Preset[] {
  return Object.freeze(Object.keys(recipe.presets) as Preset[]);
}

/** The options `preset`, with its default, and the named signals. */
export function textureOptions<Preset extends string, Name extends string>(
  recipe: PresetRecipe<Preset>,
  defaultPreset: Preset,
  ...names: Name[]
): { preset: Option<Preset, unknown> } & Record<Name, Option<number, unknown>> {
  const preset: Option<Preset, unknown> = {
    default: defaultPreset,
    check: (name) => checkChoice("preset", name, presetsOf(recipe)),
    implies: (name) => recipePresetSignals(recipe, name),
  };
  return { preset, ...signalOptions(textureInfo(recipe).signals, ...names) };
}

/** One of the package's own textures. */
export abstract class PresetTexture<
  Preset extends string,
  Options extends PresetTextureOptions<Preset>,
> extends RecipeTexture<Options> {
  protected constructor(construction: Construction<Options>, recipe: PresetRecipe<Preset>) {
    super(construction, recipe, WORKLET);
  }

  /** The preset that was last chosen. Setting it moves all of the texture's signals but `width`, without a click. */
  get preset(): Preset {
    return this.options.preset;
  }
  set preset(preset: Preset) {
    this.setOption("preset", preset);
  }
}
