import type { EngineInfo } from "../engine/engine.js";
import type { SignalSpec } from "../engine/signals.js";
import { bandNoiseLatency } from "../synthesis/band-noise/figures.js";
import { type PlaybackEvent, TEXTURE_SIGNALS } from "../synthesis/fades/playback.js";
import type { TextureRecipe } from "./format/recipe.js";

/** Triggers the recipe's one-off gesture, such as a pop, a whoosh or a drip. */
export interface OneOffEvent {
  type: "oneOff";
  /** From 0 to 1. */
  velocity: number;
  /** Seconds, for a recipe that has a use for it, such as a whoosh's. */
  duration?: number;
}

export type TextureEvent = PlaybackEvent | OneOffEvent;

/** A recipe whose presets are known by name. */
export interface PresetRecipe<Preset extends string = string> extends TextureRecipe {
  presets: Record<Preset, Record<string, number>>;
}

/** The name of the engine when it is given the code of tones and callers. */
export const VOICED_ENGINE_NAME: string = "voicedTexture";

/** One engine plays every texture, so its signals come from the recipe. */
export function textureInfo({ signals = {} }: Pick<TextureRecipe, "signals">, name: string = "texture"): EngineInfo {
  const specs: Record<string, SignalSpec> = { ...TEXTURE_SIGNALS };
  for (const [signal, { default: usual, min, max, units = "number" }] of Object.entries(signals))
    specs[signal] = { default: usual, min, max, units };
  return { name, signals: specs, placedAs: "independent", latencySamples: bandNoiseLatency };
}
