import type { Param, Unit } from "tone";
import { checkNumber } from "../../src/math/checks.js";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { WIND, type WindPreset } from "../../src/textures/presets/wind.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { toDuration } from "../host/options/units.js";
import { PresetTexture, type PresetTextureOptions, presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface WindTextureOptions extends PresetTextureOptions<WindPreset> {
  /** From 0, a steady flow, to 1, lulls and squalls. */
  gustiness: Unit.NormalRange;
  /** The level of the whistles, from 0 to 1. */
  whistle: Unit.NormalRange;
  /** The level of the leaves, from 0 to 1. */
  rustle: Unit.NormalRange;
}

/**
 * Wind that comes in gusts, whistles round obstacles and rustles leaves. It never repeats.
 *
 * @example
 * const wind = new WindTexture({ whistle: 0.6 }).toDestination().start();
 * wind.whoosh(1.5, "+0.5");
 */
export class WindTexture extends PresetTexture<WindPreset, WindTextureOptions> {
  constructor(options?: PartialOptions<WindTextureOptions>) {
    super(construct("WindTexture", WindTexture.declareOptions(), options), WIND);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly WindPreset[] {
    return presetsOf(WIND);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(WIND);
  }

  static override getDefaults(): WindTextureOptions {
    return defaultsOf(WindTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<WindTextureOptions, WindTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(WIND, "open", "gustiness", "whistle", "rustle"),
    };
  }

  /** From 0, a steady flow, to 1, lulls and squalls. */
  get gustiness(): Param<"normalRange"> {
    return this.signals.param("gustiness");
  }

  /** The level of the whistles, from 0 to 1. */
  get whistle(): Param<"normalRange"> {
    return this.signals.param("whistle");
  }

  /** The level of the leaves, from 0 to 1. */
  get rustle(): Param<"normalRange"> {
    return this.signals.param("rustle");
  }

  /** Something rushes past, for 0.02 to 60 seconds. It sounds even while the texture is stopped. */
  whoosh(duration: Unit.Time = 1, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    const seconds = checkNumber("duration", toDuration(this.context, "duration", duration), 0.02, 60);
    return this.playOneOff(time, velocity, seconds);
  }
}
