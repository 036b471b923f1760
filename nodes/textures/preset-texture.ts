import { checkChoice } from "../../src/math/checks.js";
import { type Texture, textureInfo } from "../../src/textures/protocol.js";
import type { Option } from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { RecipeTexture, presetSignals } from "./recipe-texture.js";
import type { TextureSourceOptions } from "./texture-source.js";

export interface PresetTextureOptions<Preset extends string> extends TextureSourceOptions {
  /** Sets all of the texture's signals but `width`. Options given with it take precedence. */
  preset: Preset;
}

export function presetNames<Preset extends string>(texture: Texture<Preset>): readonly Preset[] {
  return Object.freeze(Object.keys(texture.presets) as Preset[]);
}

/** The options `preset`, with its default, and the named signals. */
export function textureOptions<Preset extends string, Name extends string>(
  texture: Texture<Preset>,
  usual: Preset,
  ...names: Name[]
): { preset: Option<Preset, unknown> } & Record<Name, Option<number, unknown>> {
  const preset: Option<Preset, unknown> = {
    default: usual,
    check: (name) => checkChoice("preset", name, presetNames(texture)),
    implies: (name) => presetSignals(texture, name),
  };
  return { preset, ...signalOptions(textureInfo(texture).signals, ...names) };
}

/** One of the package's own textures. */
export abstract class PresetTexture<
  Preset extends string,
  Options extends PresetTextureOptions<Preset>,
> extends RecipeTexture<Options> {
  /** The preset that was last chosen. Setting it moves all of the texture's signals but `width`, without a click. */
  get preset(): Preset {
    return this.options.preset;
  }
  set preset(preset: Preset) {
    this.setOption("preset", preset);
  }
}
