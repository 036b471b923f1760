import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { STREAM, type StreamPreset } from "../../src/textures/presets/stream.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { PresetTexture, type PresetTextureOptions, presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface StreamTextureOptions extends PresetTextureOptions<StreamPreset> {
  /** The level of the near bubbles and drops, from 0 to 4. */
  bubbles: Unit.GainFactor;
}

/**
 * Running water, from a trickle to a waterfall. It never repeats.
 *
 * @example
 * const brook = new StreamTexture().toDestination().start();
 * brook.splash("+1");
 */
export class StreamTexture extends PresetTexture<StreamPreset, StreamTextureOptions> {
  constructor(options?: PartialOptions<StreamTextureOptions>) {
    super(construct("StreamTexture", StreamTexture.declareOptions(), options), STREAM);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly StreamPreset[] {
    return presetsOf(STREAM);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(STREAM);
  }

  static override getDefaults(): StreamTextureOptions {
    return defaultsOf(StreamTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<StreamTextureOptions, StreamTexture> {
    return { ...TextureSource.declareOptions(), ...textureOptions(STREAM, "brook", "bubbles") };
  }

  /** The level of the near bubbles and drops, from 0 to 4. */
  get bubbles(): Param<"gain"> {
    return this.signals.param("bubbles");
  }

  /** Something falls in. It sounds even while the texture is stopped. */
  splash(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.playOneOff(time, velocity);
  }
}
