import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { BIRDS, type BirdPreset } from "../../src/textures/presets/birds.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { AnimalTexture, type AnimalTextureOptions } from "./animal-texture.js";
import { presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface BirdTextureOptions extends AnimalTextureOptions<BirdPreset> {
  /** How many blackbirds there are, from 0 to 4 times the usual number. */
  blackbirds: Unit.Positive;
  /** How many robins there are, from 0 to 4 times the usual number. */
  robins: Unit.Positive;
  /** How many warblers there are, from 0 to 4 times the usual number. */
  warblers: Unit.Positive;
  /** How many finches there are, from 0 to 4 times the usual number. */
  finches: Unit.Positive;
}

/**
 * Songbirds, from one now and then to a dawn chorus. Each keeps its place, and varies a stock of its own phrases.
 *
 * @example
 * const birds = new BirdTexture({ preset: "dawn" }).toDestination().start();
 * birds.robins.rampTo(0, 30);
 */
export class BirdTexture extends AnimalTexture<BirdPreset, BirdTextureOptions> {
  constructor(options?: PartialOptions<BirdTextureOptions>) {
    super(construct("BirdTexture", BirdTexture.declareOptions(), options), BIRDS);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly BirdPreset[] {
    return presetsOf(BIRDS);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(BIRDS);
  }

  static override getDefaults(): BirdTextureOptions {
    return defaultsOf(BirdTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<BirdTextureOptions, BirdTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(BIRDS, "garden", "blackbirds", "robins", "warblers", "finches", "hush"),
    };
  }

  /** How many blackbirds there are, from 0 to 4 times the usual number. */
  get blackbirds(): Param<"positive"> {
    return this.signals.param("blackbirds");
  }

  /** How many robins there are, from 0 to 4 times the usual number. */
  get robins(): Param<"positive"> {
    return this.signals.param("robins");
  }

  /** How many warblers there are, from 0 to 4 times the usual number. */
  get warblers(): Param<"positive"> {
    return this.signals.param("warblers");
  }

  /** How many finches there are, from 0 to 4 times the usual number. */
  get finches(): Param<"positive"> {
    return this.signals.param("finches");
  }
}
