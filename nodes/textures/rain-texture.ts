import type { Param, Unit } from "tone";
import { checkChoice } from "../../src/math/checks.js";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { RAIN, RAIN_SURFACES, type RainPreset, type RainSurface } from "../../src/textures/presets/rain.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { PresetTexture, type PresetTextureOptions, presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface RainTextureOptions extends PresetTextureOptions<RainPreset> {
  /** What the rain falls on. */
  surface: RainSurface;
  /** The level of the distant rain, from 0 to 4. */
  bed: Unit.GainFactor;
  /** The level of the near drops, from 0 to 4. */
  drops: Unit.GainFactor;
  /** Near drops per second at an intensity of 0.5, from 0 to 1000. */
  dropRate: Unit.Positive;
  /** How far the shower has set in: from 0, dry, through single drops, to 1, steady rain. */
  density: Unit.NormalRange;
}

/**
 * Rain: a bed of distant drops, and near ones that fall on leaves, a roof, water, a tent or a window. It never repeats.
 *
 * @example
 * const rain = new RainTexture({ surface: "roof" }).toDestination().start();
 * rain.intensity.rampTo(0.9, 10);
 */
export class RainTexture extends PresetTexture<RainPreset, RainTextureOptions> {
  constructor(options?: PartialOptions<RainTextureOptions>) {
    super(construct("RainTexture", RainTexture.declareOptions(), options), RAIN);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly RainPreset[] {
    return presetsOf(RAIN);
  }

  /** The names that `surface` takes. */
  static get surfaces(): readonly RainSurface[] {
    return [...RAIN_SURFACES];
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(RAIN);
  }

  static override getDefaults(): RainTextureOptions {
    return defaultsOf(RainTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<RainTextureOptions, RainTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(RAIN, "shower", "bed", "drops", "dropRate", "density"),
      surface: {
        default: "leaves",
        check: (surface) => checkChoice("surface", surface, RAIN_SURFACES),
        implies: (surface) => Object.fromEntries(RAIN_SURFACES.map((name) => [name, name === surface ? 1 : 0])),
        read: (node) => node.surface,
      },
    };
  }

  /** The level of the distant rain, from 0 to 4. */
  get bed(): Param<"gain"> {
    return this.signals.param("bed");
  }

  /** The level of the near drops, from 0 to 4. */
  get drops(): Param<"gain"> {
    return this.signals.param("drops");
  }

  /** Near drops per second at an intensity of 0.5, from 0 to 1000. */
  get dropRate(): Param<"positive"> {
    return this.signals.param("dropRate");
  }

  /** How far the shower has set in: from 0, dry, through single drops, to 1, steady rain. */
  get density(): Param<"normalRange"> {
    return this.signals.param("density");
  }

  /** What the rain falls on. */
  get surface(): RainSurface {
    return RAIN_SURFACES.find((name) => this.signals.read(name) === 1) as RainSurface;
  }
  set surface(surface: RainSurface) {
    this.setOption("surface", surface);
  }

  /** One large drop on the `surface`. It sounds even while the texture is stopped. */
  drip(time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.playOneOff(time, velocity);
  }
}
