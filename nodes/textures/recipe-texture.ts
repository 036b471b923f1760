import type { Unit } from "tone";
import { holdToRange } from "../../src/math/checks.js";
import { type OneOffEvent, textureInfo } from "../../src/textures/protocol.js";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import type { Construction } from "../host/options/options.js";
import type { FamilyWorklet } from "../host/processor/load-worklet.js";
import { TextureSource, type TextureSourceOptions } from "./texture-source.js";

/** A value for each signal but `width`, including those that have no option of their own. */
export function recipePresetSignals(recipe: TextureRecipe, preset: string): Record<string, number> {
  const specs = Object.entries(textureInfo(recipe).signals).filter(([name]) => name !== "width");
  return Object.fromEntries(specs.map(([name, spec]) => [name, recipe.presets?.[preset][name] ?? spec.default]));
}

/** A texture that is played from a recipe, which may have a one-off event. */
export abstract class RecipeTexture<Options extends TextureSourceOptions> extends TextureSource<Options, OneOffEvent> {
  protected constructor(
    construction: Construction<Options>,
    recipe: TextureRecipe,
    worklet: FamilyWorklet,
    engineName?: string,
  ) {
    super(construction, { info: textureInfo(recipe, engineName), worklet, config: recipe });
  }

  protected playOneOff(time: Unit.Time | undefined, velocity: number, duration?: number): this {
    const event: OneOffEvent = { type: "oneOff", velocity: holdToRange("velocity", velocity, 0, 1), duration };
    this.scheduler.schedule(time, [this.scheduler.note(() => ({ attack: () => event, isStrike: true }))]);
    return this;
  }
}
