import type { Unit } from "tone";
import { checkChoice, holdToRange } from "../../src/math/checks.js";
import type { OneOffEvent, Texture } from "../../src/textures/protocol.js";
import { WORKLET } from "../host/generated/textures.js";
import type { Construction, Option } from "../host/options.js";
import { TextureSource, type TextureSourceOptions } from "./texture-source.js";

export interface PresetTextureOptions<Preset extends string> extends TextureSourceOptions {
  /** Sets all of the texture's signals but `width`. Options given with it take precedence. */
  preset: Preset;
}

export function presetNames<Preset extends string>(texture: Texture<Preset>): readonly Preset[] {
  return Object.freeze(Object.keys(texture.presets) as Preset[]);
}

/** A preset gives a value to each signal but `width`, including those that have no option of their own. */
export function presetOption<Preset extends string>(texture: Texture<Preset>, usual: Preset): Option<Preset, unknown> {
  const specs = Object.entries(texture.info.signals).filter(([name]) => name !== "width");
  return {
    default: usual,
    check: (preset) => checkChoice("preset", preset, presetNames(texture)),
    implies: (preset) =>
      Object.fromEntries(specs.map(([name, spec]) => [name, texture.presets[preset][name] ?? spec.default])),
  };
}

/** A texture that is played from a recipe, with presets and a one-off event. */
export abstract class PresetTexture<
  Preset extends string,
  Options extends PresetTextureOptions<Preset>,
> extends TextureSource<Options, OneOffEvent> {
  protected constructor(construction: Construction<Options>, { info, recipe }: Texture<Preset>) {
    super(construction, { info, worklet: WORKLET, config: recipe });
  }

  /** The preset that was last chosen. Setting it moves all of the texture's signals but `width`, without a click. */
  get preset(): Preset {
    return this.options.preset;
  }
  set preset(preset: Preset) {
    this.setOption("preset", preset);
  }

  protected playOneOff(time: Unit.Time | undefined, velocity: number, duration?: number): this {
    const event: OneOffEvent = { type: "oneOff", velocity: holdToRange("velocity", velocity, 0, 1), duration };
    this.scheduler.cue(time, [this.scheduler.note(() => ({ attack: () => event, isStrike: true }))]);
    return this;
  }
}
