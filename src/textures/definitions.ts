import type { EngineDefinition } from "../engine/engine.js";
import { checkVelocity } from "../engine/field-checks.js";
import { type PlayableEngine, eventChecker, noConfig, optional } from "../engine/playable.js";
import { checkChoice, checkNumber } from "../math/checks.js";
import { playbackChecks } from "../synthesis/fades/playback-checks.js";
import type { Texture, TextureEvent } from "./protocol.js";
import { FIRE, type FirePreset } from "./recipes/fire.js";
import { RAIN, type RainPreset } from "./recipes/rain.js";
import { WAVE, type WavePreset } from "./recipes/wave.js";
import { WIND, type WindPreset } from "./recipes/wind.js";
import { TextureEngine } from "./texture-engine.js";

/** A texture for a `Renderer`. It has no config. */
export interface TextureDefinition<Preset extends string> extends EngineDefinition<null, TextureEvent> {
  /** The values that each preset gives to signals. */
  readonly presets: Readonly<Record<Preset, Readonly<Record<string, number>>>>;
}

type PlayableTexture<Preset extends string> = TextureDefinition<Preset> &
  PlayableEngine<null, TextureEvent, string, Preset>;

function define<Preset extends string>({ info, recipe, presets }: Texture<Preset>): PlayableTexture<Preset> {
  return {
    info,
    presets,
    create: (setup) => new TextureEngine(setup, recipe),
    prepare: (config, preset) => ({
      config: noConfig(info.name, config),
      signals: preset === undefined ? {} : presets[checkChoice("preset", preset, Object.keys(presets) as Preset[])],
      checkEvent: eventChecker<TextureEvent>({
        ...playbackChecks(),
        oneOff: { velocity: checkVelocity, duration: optional((name, value) => checkNumber(name, value, 0.001)) },
      }),
    }),
  };
}

export const FIRE_ENGINE: PlayableTexture<FirePreset> = /* @__PURE__ */ define(FIRE);
export const WIND_ENGINE: PlayableTexture<WindPreset> = /* @__PURE__ */ define(WIND);
export const RAIN_ENGINE: PlayableTexture<RainPreset> = /* @__PURE__ */ define(RAIN);
export const WAVE_ENGINE: PlayableTexture<WavePreset> = /* @__PURE__ */ define(WAVE);
