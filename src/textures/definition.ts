import type { EngineDefinition } from "../engine/engine.js";
import { checkVelocity } from "../engine/field-checks.js";
import { type PlayableEngine, eventChecker, noConfig, optional } from "../engine/playable.js";
import { checkChoice, checkNumber } from "../math/checks.js";
import { playbackChecks } from "../synthesis/fades/playback-checks.js";
import { createSpace } from "../synthesis/space/spatialiser.js";
import { checkRecipe } from "./checks.js";
import type { TextureRecipe } from "./format/recipe.js";
import type { RecipeInput } from "./format/shorthand.js";
import { warnOfSilence } from "./format/warnings.js";
import { BIRDS, type BirdPreset } from "./presets/birds.js";
import { FIRE, type FirePreset } from "./presets/fire.js";
import { FROGS, type FrogPreset } from "./presets/frogs.js";
import { INSECTS, type InsectPreset } from "./presets/insects.js";
import { RAIN, type RainPreset } from "./presets/rain.js";
import { STREAM, type StreamPreset } from "./presets/stream.js";
import { THUNDER, type ThunderPreset } from "./presets/thunder.js";
import { WAVE, type WavePreset } from "./presets/wave.js";
import { WIND, type WindPreset } from "./presets/wind.js";
import { type PresetRecipe, type TextureEvent, textureInfo } from "./protocol.js";
import { TextureEngine } from "./texture-engine.js";
import { createVoices } from "./voices/voices.js";

/** A texture for a `Renderer`. It has no config. */
export interface TextureDefinition<Preset extends string> extends EngineDefinition<null, TextureEvent> {
  /** The values that each preset gives to signals. */
  readonly presets: Readonly<Record<Preset, Readonly<Record<string, number>>>>;
  /** @internal */
  readonly recipe?: TextureRecipe;
}

type PlayableTexture<Preset extends string> = TextureDefinition<Preset> &
  PlayableEngine<null, TextureEvent, string, Preset>;

/** It trusts its recipe. @internal */
export function define<Preset extends string>(
  name: string,
  recipe: PresetRecipe<Preset>,
  voices?: typeof createVoices,
): PlayableTexture<Preset> {
  const [info, { presets }] = [textureInfo(recipe, name), recipe];
  return {
    info,
    presets,
    recipe,
    create: (setup) => new TextureEngine(setup, recipe, voices),
    prepare: (config, preset) => ({
      config: noConfig(info.name, config),
      createSpace,
      signals: preset === undefined ? {} : presets[checkChoice("preset", preset, Object.keys(presets) as Preset[])],
      checkEvent: eventChecker<TextureEvent>({
        ...playbackChecks(),
        oneOff: { velocity: checkVelocity, duration: optional((name, value) => checkNumber(name, value, 0.001)) },
      }),
    }),
  };
}

/** The engine that plays a recipe of your own. It refuses a bad one, with the path of the field. */
export function textureEngine(recipe: RecipeInput): PlayableTexture<string> {
  const checked = checkRecipe(recipe);
  warnOfSilence(checked);
  return define("texture", { presets: {}, ...checked }, createVoices);
}

export const FIRE_ENGINE: PlayableTexture<FirePreset> = /* @__PURE__ */ define("fire", FIRE);
export const WIND_ENGINE: PlayableTexture<WindPreset> = /* @__PURE__ */ define("wind", WIND);
export const RAIN_ENGINE: PlayableTexture<RainPreset> = /* @__PURE__ */ define("rain", RAIN);
export const WAVE_ENGINE: PlayableTexture<WavePreset> = /* @__PURE__ */ define("wave", WAVE);
export const STREAM_ENGINE: PlayableTexture<StreamPreset> = /* @__PURE__ */ define("stream", STREAM);
export const THUNDER_ENGINE: PlayableTexture<ThunderPreset> = /* @__PURE__ */ define("thunder", THUNDER);
export const BIRD_ENGINE: PlayableTexture<BirdPreset> = /* @__PURE__ */ define("bird", BIRDS, createVoices);
export const INSECT_ENGINE: PlayableTexture<InsectPreset> = /* @__PURE__ */ define("insect", INSECTS, createVoices);
export const FROG_ENGINE: PlayableTexture<FrogPreset> = /* @__PURE__ */ define("frog", FROGS, createVoices);
