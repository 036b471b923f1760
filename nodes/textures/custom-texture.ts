import type { Param, Unit } from "tone";
import { checkChoice, checkObject } from "../../src/math/checks.js";
import { checkRecipe } from "../../src/textures/checks.js";
import { VOICED_ENGINE_NAME, textureInfo } from "../../src/textures/protocol.js";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import type { RecipeInput } from "../../src/textures/format/shorthand.js";
import { warnOfSilence } from "../../src/textures/format/warnings.js";
import { crickets } from "../../src/textures/presets/crickets.js";
import { WORKLET } from "../host/generated/voices.js";
import {
  type Alternatives,
  type OptionTable,
  type PartialOptions,
  construct,
  copyData,
  defaultsOf,
} from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { toDuration } from "../host/options/units.js";
import { RecipeTexture, recipePresetSignals } from "./recipe-texture.js";
import { TextureSource, type TextureSourceOptions } from "./texture-source.js";

export interface CustomTextureOptions extends TextureSourceOptions {
  /** What is played. Fixed once the node is made. */
  recipe: TextureRecipe;
  /** One of the recipe's presets. It sets all of the texture's signals but `width`. */
  preset: string | null;
  /** Each signal that the recipe declares is an option too. */
  [signal: string]: unknown;
}

/** Options whose recipe is in the short form. */
interface WrittenOptions {
  recipe: RecipeInput;
  preset?: string | null;
  [signal: string]: unknown;
}

const MAX_ONE_OFF_SECONDS: number = 600;
/** Only a recipe has these, so one that lacks its version is refused, and is not taken for options. */
const RECIPE_FIELDS: readonly string[] = ["version", "steady", "recurring", "rhythms", "callers", "oneOff"];

function recipeAndOptions(first: Record<string, unknown>, second: object | undefined): [unknown, object] {
  if (first.recipe !== undefined) return [first.recipe, first];
  return RECIPE_FIELDS.some((name) => name in first)
    ? [first, checkObject("options", second ?? {})]
    : [crickets(), first];
}

/**
 * A texture of your own, played from a recipe: plain data that describes its noise and its events.
 *
 * @example
 * const recipe = FireTexture.recipe;
 * recipe.steady!.beds = [];
 * const crackles = new CustomTexture(recipe).toDestination().start();
 * crackles.signal("crackleRate").rampTo(100, 5);
 */
export class CustomTexture extends RecipeTexture<CustomTextureOptions> {
  constructor(recipe: RecipeInput, options?: PartialOptions<CustomTextureOptions>);
  constructor(options?: PartialOptions<CustomTextureOptions> | (PartialOptions<TextureSourceOptions> & WrittenOptions));
  constructor(first?: object, second?: object) {
    const [given, options] = recipeAndOptions(checkObject("options", first ?? {}), second);
    const recipe = checkRecipe(given);
    const table = CustomTexture.declareOptions(recipe);
    super(construct("CustomTexture", table, { ...options, recipe: undefined }), recipe, WORKLET, VOICED_ENGINE_NAME);
    warnOfSilence(recipe);
  }

  static override getDefaults(): CustomTextureOptions {
    // Signals belong to a recipe, not to the class.
    return { ...defaultsOf(CustomTexture.declareOptions({ version: 1 })), recipe: crickets() };
  }

  protected static override declareOptions(
    recipe: TextureRecipe = crickets(),
  ): OptionTable<CustomTextureOptions, CustomTexture> {
    const presets = Object.keys(recipe.presets ?? {});
    return {
      ...TextureSource.declareOptions(),
      ...signalOptions(textureInfo(recipe).signals, ...Object.keys(recipe.signals ?? {})),
      recipe: {
        default: recipe,
        check(other) {
          if (JSON.stringify(checkRecipe(other)) === JSON.stringify(recipe)) return recipe;
          throw new RangeError("recipe is fixed once a CustomTexture is made. Make a new one to play another.");
        },
      },
      preset: {
        default: null,
        check: (preset) => (preset === null ? null : checkChoice("preset", preset, presets)),
        implies: (preset) => (preset === null ? {} : recipePresetSignals(recipe, preset)),
      },
    };
  }

  /** A copy of what is played. */
  get recipe(): TextureRecipe {
    return copyData(this.options.recipe);
  }

  /** The preset that was last chosen, if any. */
  get preset(): string | null {
    return this.options.preset;
  }
  set preset(preset: string | null) {
    this.setOption("preset", preset);
  }

  /** One of the signals that the recipe declares, or `intensity` or `width`. */
  signal(name: string): Param<"number"> {
    return this.signals.param(checkChoice("signal", name, Object.keys(textureInfo(this.options.recipe).signals)));
  }

  /**
   * Plays the recipe's `oneOff`, which can read `velocity` and `duration`. Without one, one of its callers calls. It
   * sounds even while the texture is stopped.
   */
  trigger(time?: Unit.Time, velocity: Unit.NormalRange = 1, duration: Unit.Time = 1): this {
    const { oneOff, callers } = this.options.recipe;
    if (!oneOff && !callers?.length)
      throw new Error("trigger has nothing to play, as the recipe has no oneOff and no callers");
    return this.playOneOff(time, velocity, toDuration(this.context, "duration", duration, MAX_ONE_OFF_SECONDS));
  }

  protected override toneAlternatives(): Alternatives {
    const names = Object.keys(this.options.recipe.signals ?? {});
    const signals = names.map((name) => [name, `Use signal("${name}"), or set({ ${name} }).`]);
    return { ...super.toneAlternatives(), ...Object.fromEntries(signals) };
  }
}
