import type { Param, Unit } from "tone";
import { WAVE, type WavePreset } from "../../src/textures/recipes/wave.js";
import type { PartialOptions } from "../host/options.js";
import { PresetTexture, type PresetTextureOptions, presetNames, signalDefaults } from "./preset-texture.js";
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
  readonly name: string = "WaveTexture";

  constructor(options?: PartialOptions<WaveTextureOptions>) {
    super(WAVE, WaveTexture.getDefaults(), options);
  }

  /** The names that `preset` takes. */
  static get presets(): readonly WavePreset[] {
    return presetNames(WAVE);
  }

  static override getDefaults(): WaveTextureOptions {
    const signals = signalDefaults(WAVE, "period", "foam");
    return Object.assign(TextureSource.getDefaults(), { preset: "beach" } as const, signals);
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
