import { secondsOr } from "../engine/field-checks.js";
import { type PlayableEngine, eventChecker, optional, refusePreset } from "../engine/playable.js";
import { checkBoolean, checkNumber, checkObject, describe, warnOfUnknown } from "../math/checks.js";
import { playbackChecks } from "../synthesis/fades/playback-checks.js";
import { checkKnownSettings } from "./configs.js";
import type { PackedModel } from "./packing/packed-model.js";
import { PLAYER_ENGINE as UNCHECKED_PLAYER } from "./player/player-engine.js";
import type {
  PackedTexture,
  PlayerConfig,
  PlayerEvent,
  PlayerSettings,
  PlayerSignal,
  RecordedTextureConfig,
  RecordedTextureEvent,
  RecordedTextureSignal,
} from "./protocol.js";
import { RECORDED_TEXTURE_ENGINE as UNCHECKED_TEXTURE } from "./texture/recorded-texture-engine.js";

function checkPackedModel(name: string, value: unknown): PackedModel {
  if (ArrayBuffer.isView(Object(value).laneStarts)) return value as PackedModel;
  throw new TypeError(`${name} must be the model in what playerConfig returns, got ${describe(value)}`);
}

function checkPackedTexture(name: string, value: unknown): PackedTexture {
  const { model, map } = Object(value);
  if (ArrayBuffer.isView(model?.laneStarts) && ArrayBuffer.isView(map?.levelsDb)) return value as PackedTexture;
  throw new TypeError(`${name} must be the texture in what recordedTextureConfig returns, got ${describe(value)}`);
}

/** These engines have nothing to play by default. */
function requireConfig(config: unknown, maker: string, known: readonly string[]): Record<string, unknown> {
  if (config === undefined || config === null) throw new TypeError(`config must be given: ${maker}(model) makes one`);
  const fields = checkObject("config", config);
  warnOfUnknown("config", fields, known);
  return fields;
}

function checkSettings(name: string, value: unknown): PlayerSettings {
  return checkKnownSettings(name, checkObject(name, value));
}

/** Plays a model at any rate and pitch. Its config comes from `playerConfig`. */
export const PLAYER_ENGINE: PlayableEngine<PlayerConfig, PlayerEvent, PlayerSignal> = {
  ...UNCHECKED_PLAYER,
  prepare(given, preset) {
    refusePreset(UNCHECKED_PLAYER.info.name, preset);
    const { model, settings = {} } = requireConfig(given, "playerConfig", ["model", "settings"]);
    const config: PlayerConfig = { settings: checkSettings("config.settings", settings) };
    if (model !== undefined) config.model = checkPackedModel("config.model", model);
    const checkEvent = eventChecker<PlayerEvent>({
      model: { model: checkPackedModel },
      settings: { settings: checkSettings },
      start: {
        offset: (name, value = 0) => checkNumber(name, value),
        fadeSeconds: secondsOr(0),
        stopsAtEnd: optional(checkBoolean),
      },
      stop: { fadeSeconds: secondsOr(config.settings.fadeOut) },
    });
    return { config, checkEvent };
  },
};

/** Makes an endless texture of a model. Its config comes from `recordedTextureConfig`. */
export const RECORDED_TEXTURE_ENGINE: PlayableEngine<
  RecordedTextureConfig,
  RecordedTextureEvent,
  RecordedTextureSignal
> = {
  ...UNCHECKED_TEXTURE,
  prepare(given, preset) {
    refusePreset(UNCHECKED_TEXTURE.info.name, preset);
    const { texture } = requireConfig(given, "recordedTextureConfig", ["texture"]);
    return {
      config: texture === undefined ? {} : { texture: checkPackedTexture("config.texture", texture) },
      checkEvent: eventChecker<RecordedTextureEvent>({ ...playbackChecks(), texture: { texture: checkPackedTexture } }),
    };
  },
};
