import type { Unit } from "tone";
import { checkChoice, checkNumber } from "../../src/math/checks.js";
import type { OneOffEvent, Texture } from "../../src/textures/protocol.js";
import { WORKLET_SOURCE } from "../host/generated/textures.js";
import { type PartialOptions, withDefaults } from "../host/options.js";
import { TextureSource, type TextureSourceOptions } from "./texture-source.js";

export interface PresetTextureOptions<Preset extends string> extends TextureSourceOptions {
  /** Sets all of the texture's signals but `width`. Options given with it take precedence. */
  preset: Preset;
}

export function presetNames<Preset extends string>(texture: Texture<Preset>): readonly Preset[] {
  return Object.freeze(Object.keys(texture.presets) as Preset[]);
}

/** A value for each signal that a preset governs. */
function presetSignals<Preset extends string>(texture: Texture<Preset>, preset: unknown): Record<string, number> {
  const values = texture.presets[checkChoice("preset", preset, presetNames(texture))];
  const specs = Object.entries(texture.info.signals).filter(([name]) => name !== "width");
  return Object.fromEntries(specs.map(([name, spec]) => [name, values[name] ?? spec.default]));
}

/** The defaults of the named signals. */
export function signalDefaults<Name extends string>({ info }: Texture, ...names: Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name) => [name, info.signals[name].default])) as Record<Name, number>;
}

/** A texture that is played from a recipe, with presets and a one-off event. */
export abstract class PresetTexture<
  Preset extends string,
  Options extends PresetTextureOptions<Preset>,
> extends TextureSource<Options, OneOffEvent> {
  private readonly texture: Texture<Preset>;
  private presetName: Preset;

  protected constructor(texture: Texture<Preset>, defaults: Options, options: PartialOptions<Options> | undefined) {
    const { preset } = withDefaults(defaults, options);
    const settings = withDefaults(defaults, presetSignals(texture, preset) as PartialOptions<Options>, options);
    super(settings, { info: texture.info, workletSource: WORKLET_SOURCE, config: texture.recipe });
    this.texture = texture;
    this.presetName = preset;
  }

  /** The preset that was last chosen. Setting it moves all of the texture's signals but `width`, without a click. */
  get preset(): Preset {
    return this.presetName;
  }
  set preset(preset: Preset) {
    this.writeSignals(presetSignals(this.texture, preset));
    this.presetName = preset;
  }

  protected writeSignals(values: Record<string, number>): void {
    for (const [name, value] of Object.entries(values)) this.signals.write(name, value);
  }

  protected playOneOff(time: Unit.Time | undefined, velocity: number, duration?: number): this {
    checkNumber("velocity", velocity, 0, 1);
    this.at(time, (seconds) => this.send({ type: "oneOff", velocity, duration }, seconds, { onset: seconds }));
    return this;
  }
}
