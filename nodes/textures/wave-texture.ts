import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { WAVE, type WavePreset } from "../../src/textures/presets/wave.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { PresetTexture, type PresetTextureOptions, presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface WaveTextureOptions extends PresetTextureOptions<WavePreset> {
  /** The mean time from one wave to the next, from 0.5 to 60 seconds. */
  period: Unit.Time;
  /** How much the water fizzes after a break, from 0 to 1. */
  foam: Unit.NormalRange;
}

/**
 * Waves on a shore: each swells, breaks and runs out in foam, and no two are alike.
 *
 * @example
 * const sea = new WaveTexture({ period: 8 }).toDestination().start();
 * sea.crash("+0.5");
 */
export class WaveTexture extends PresetTexture<WavePreset, WaveTextureOptions> {
  constructor(options?: PartialOptions<WaveTextureOptions>) {
    super(construct("WaveTexture", WaveTexture.declareOptions(), options), WAVE);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly WavePreset[] {
    return presetsOf(WAVE);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(WAVE);
  }

  static override getDefaults(): WaveTextureOptions {
    return defaultsOf(WaveTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<WaveTextureOptions, WaveTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(WAVE, "beach", "period", "foam"),
    };
  }

  /** The mean time from one wave to the next, from 0.5 to 60 seconds. */
  get period(): Param<"time"> {
    return this.signals.param("period");
  }

  /** How much the water fizzes after a break, from 0 to 1. */
  get foam(): Param<"normalRange"> {
    return this.signals.param("foam");
  }

  /** One wave that breaks at `time`. It sounds even while the texture is stopped. */
  crash(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.playOneOff(time, velocity);
  }
}
