import type { Param, Unit } from "tone";
import type { TextureRecipe } from "../../src/textures/format/recipe.js";
import { FROGS, type FrogPreset } from "../../src/textures/presets/frogs.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf } from "../host/options/options.js";
import { AnimalTexture, type AnimalTextureOptions } from "./animal-texture.js";
import { presetsOf, textureOptions } from "./preset-texture.js";
import { TextureSource } from "./texture-source.js";

export interface FrogTextureOptions extends AnimalTextureOptions<FrogPreset> {
  /** How many chorus frogs there are, from 0 to 4 times the usual number. */
  chorusFrogs: Unit.Positive;
  /** How many spring peepers there are, from 0 to 4 times the usual number. */
  peepers: Unit.Positive;
  /** How many grey treefrogs there are, from 0 to 4 times the usual number. */
  treefrogs: Unit.Positive;
  /** How many American toads there are, from 0 to 4 times the usual number. */
  toads: Unit.Positive;
  /** How many bullfrogs there are, from 0 to 4 times the usual number. */
  bullfrogs: Unit.Positive;
}

/**
 * Five kinds of frog and toad, which call in bouts from their own places.
 *
 * @example
 * const marsh = new FrogTexture({ bullfrogs: 2 }).toDestination().start();
 * marsh.intensity.rampTo(0.9, 30);
 */
export class FrogTexture extends AnimalTexture<FrogPreset, FrogTextureOptions> {
  constructor(options?: PartialOptions<FrogTextureOptions>) {
    super(construct("FrogTexture", FrogTexture.declareOptions(), options), FROGS);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly FrogPreset[] {
    return presetsOf(FROGS);
  }

  /** A fresh copy of its recipe, to start a `CustomTexture` from. */
  static get recipe(): TextureRecipe {
    return copyData(FROGS);
  }

  static override getDefaults(): FrogTextureOptions {
    return defaultsOf(FrogTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<FrogTextureOptions, FrogTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...textureOptions(FROGS, "marsh", "chorusFrogs", "peepers", "treefrogs", "toads", "bullfrogs", "hush"),
    };
  }

  /** How many chorus frogs there are, from 0 to 4 times the usual number. */
  get chorusFrogs(): Param<"positive"> {
    return this.signals.param("chorusFrogs");
  }

  /** How many spring peepers there are, from 0 to 4 times the usual number. */
  get peepers(): Param<"positive"> {
    return this.signals.param("peepers");
  }

  /** How many grey treefrogs there are, from 0 to 4 times the usual number. */
  get treefrogs(): Param<"positive"> {
    return this.signals.param("treefrogs");
  }

  /** How many American toads there are, from 0 to 4 times the usual number. */
  get toads(): Param<"positive"> {
    return this.signals.param("toads");
  }

  /** How many bullfrogs there are, from 0 to 4 times the usual number. */
  get bullfrogs(): Param<"positive"> {
    return this.signals.param("bullfrogs");
  }
}
