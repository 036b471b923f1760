import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { INSECTS, type InsectPreset } from "../../src/textures/presets/insects.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { AnimalTexture, type AnimalTextureOptions } from "./animal-texture.js";
import { presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface InsectTextureOptions extends AnimalTextureOptions<InsectPreset> {
  /** In °C, from 5 to 45. A cricket chirps about twice a second at 20. */
  temperature: Unit.Positive;
  /** How many crickets there are, from 0 to 4 times the usual number. */
  crickets: Unit.Positive;
  /** How many cicadas there are, from 0 to 4 times the usual number. */
  cicadas: Unit.Positive;
}

/**
 * Crickets and cicadas, which call faster as it gets warmer.
 *
 * @example
 * const night = new InsectTexture({ cicadas: 0 }).toDestination().start();
 * night.temperature.rampTo(14, 60);
 */
export class InsectTexture extends AnimalTexture<InsectPreset, InsectTextureOptions> {
  constructor(options?: PartialOptions<InsectTextureOptions>) {
    super(construct("InsectTexture", InsectTexture.declareOptions(), options), INSECTS);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly InsectPreset[] {
    return presetsOf(INSECTS);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(INSECTS);
  }

  static override getDefaults(): InsectTextureOptions {
    return defaultsOf(InsectTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<InsectTextureOptions, InsectTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(INSECTS, "meadow", "temperature", "crickets", "cicadas", "hush"),
    };
  }

  /** In °C, from 5 to 45. A cricket chirps about twice a second at 20. */
  get temperature(): Param<"positive"> {
    return this.signals.param("temperature");
  }

  /** How many crickets there are, from 0 to 4 times the usual number. */
  get crickets(): Param<"positive"> {
    return this.signals.param("crickets");
  }

  /** How many cicadas there are, from 0 to 4 times the usual number. */
  get cicadas(): Param<"positive"> {
    return this.signals.param("cicadas");
  }
}
