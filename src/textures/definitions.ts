import type { EngineDefinition } from "../engine/engine.js";
import type { Texture, TextureEvent } from "./protocol.js";
import { FIRE, type FirePreset } from "./recipes/fire.js";
import { RAIN, type RainPreset } from "./recipes/rain.js";
import { WAVE, type WavePreset } from "./recipes/wave.js";
import { WIND, type WindPreset } from "./recipes/wind.js";
import { TextureEngine } from "./texture-engine.js";

/** A texture for a `Renderer`. Its config is `null`, and a preset is given as the renderer's `signals`. */
export interface TextureDefinition<Preset extends string> extends EngineDefinition<null, TextureEvent> {
  readonly presets: Readonly<Record<Preset, Readonly<Record<string, number>>>>;
}

function define<Preset extends string>({ info, recipe, presets }: Texture<Preset>): TextureDefinition<Preset> {
  return { info, presets, create: (setup) => new TextureEngine(setup, recipe) };
}

export const FIRE_ENGINE: TextureDefinition<FirePreset> = /* @__PURE__ */ define(FIRE);
export const WIND_ENGINE: TextureDefinition<WindPreset> = /* @__PURE__ */ define(WIND);
export const RAIN_ENGINE: TextureDefinition<RainPreset> = /* @__PURE__ */ define(RAIN);
export const WAVE_ENGINE: TextureDefinition<WavePreset> = /* @__PURE__ */ define(WAVE);
