import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { THUNDER, type ThunderPreset } from "../../src/textures/presets/thunder.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { PresetTexture, type PresetTextureOptions, presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface ThunderTextureOptions extends PresetTextureOptions<ThunderPreset> {
  /** Metres to the lightning, from 100 to 20,000. Further peals are darker and longer. */
  distance: Unit.Positive;
  /** The mean time from one peal to the next, from 2 to 600 seconds. */
  period: Unit.Time;
  /** The level of the faint air between peals, from 0, silence, to 4. */
  hush: Unit.GainFactor;
}

/**
 * Peals of thunder at irregular times, with no rain. The first comes with the start, and no two are alike.
 *
 * @example
 * const storm = new ThunderTexture({ preset: "distant" }).toDestination().start();
 * storm.distance.rampTo(300, 60);
 */
export class ThunderTexture extends PresetTexture<ThunderPreset, ThunderTextureOptions> {
  constructor(options?: PartialOptions<ThunderTextureOptions>) {
    super(construct("ThunderTexture", ThunderTexture.declareOptions(), options), THUNDER);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly ThunderPreset[] {
    return presetsOf(THUNDER);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(THUNDER);
  }

  static override getDefaults(): ThunderTextureOptions {
    return defaultsOf(ThunderTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<ThunderTextureOptions, ThunderTexture> {
    return { ...TextureSource.declareOptions(), ...textureOptions(THUNDER, "rolling", "distance", "period", "hush") };
  }

  /** Metres to the lightning, from 100 to 20,000. Further peals are darker and longer. */
  get distance(): Param<"positive"> {
    return this.signals.param("distance");
  }

  /** The mean time from one peal to the next, from 2 to 600 seconds. */
  get period(): Param<"time"> {
    return this.signals.param("period");
  }

  /** The level of the faint air between peals, from 0, silence, to 4. */
  get hush(): Param<"gain"> {
    return this.signals.param("hush");
  }

  /** One peal, at the present `distance`. It sounds even while the texture is stopped. */
  clap(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.playOneOff(time, velocity);
  }
}
