import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { FIRE, type FirePreset } from "../../src/textures/presets/fire.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { PresetTexture, type PresetTextureOptions, presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface FireTextureOptions extends PresetTextureOptions<FirePreset> {
  /** The level of the roar, from 0 to 4. */
  combustion: Unit.GainFactor;
  /** The level of the steam and sizzle, from 0 to 4. */
  hiss: Unit.GainFactor;
  /** The level of the crackles, from 0 to 4. */
  crackle: Unit.GainFactor;
  /** Crackles per second at an intensity of 0.5, from 0 to 500. */
  crackleRate: Unit.Positive;
}

/**
 * A wood fire: the low roar of combustion, the hiss of steam, and crackles. It never repeats.
 *
 * @example
 * const fire = new FireTexture({ preset: "fireplace" }).toDestination().start();
 * fire.intensity.rampTo(1, 10);
 */
export class FireTexture extends PresetTexture<FirePreset, FireTextureOptions> {
  constructor(options?: PartialOptions<FireTextureOptions>) {
    super(construct("FireTexture", FireTexture.declareOptions(), options), FIRE);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly FirePreset[] {
    return presetsOf(FIRE);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(FIRE);
  }

  static override getDefaults(): FireTextureOptions {
    return defaultsOf(FireTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<FireTextureOptions, FireTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(FIRE, "campfire", "combustion", "hiss", "crackle", "crackleRate"),
    };
  }

  /** The level of the roar, from 0 to 4. */
  get combustion(): Param<"gain"> {
    return this.signals.param("combustion");
  }

  /** The level of the steam and sizzle, from 0 to 4. */
  get hiss(): Param<"gain"> {
    return this.signals.param("hiss");
  }

  /** The level of the crackles, from 0 to 4. */
  get crackle(): Param<"gain"> {
    return this.signals.param("crackle");
  }

  /** Crackles per second at an intensity of 0.5, from 0 to 500. */
  get crackleRate(): Param<"positive"> {
    return this.signals.param("crackleRate");
  }

  /** One loud crack. It sounds even while the texture is stopped. */
  pop(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.playOneOff(time, velocity);
  }
}
