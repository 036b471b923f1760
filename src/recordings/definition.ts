import type { EngineDefinition } from "../engine/engine.js";
import { checkVelocity, secondsOr } from "../engine/field-checks.js";
import { type PlayableEngine, eventChecker, optional, refusePreset } from "../engine/playable.js";
import {
  checkBoolean,
  checkChoice,
  checkList,
  checkNumber,
  checkObject,
  describe,
  warnOfUnknown,
} from "../math/checks.js";
import { playbackChecks } from "../synthesis/fades/playback-checks.js";
import { createSpace } from "../synthesis/space/spatialiser.js";
import { checkKnownSettings, checkSamplerSettings } from "./checks.js";
import type { PackedModel } from "./model-packing/packed-model.js";
import { PLAYER_CORE } from "./player-engine.js";
import {
  MAX_SAMPLER_HZ,
  SAMPLER_CURVES,
  type PackedTexture,
  type PlayerConfig,
  type PlayerEvent,
  type PlayerSettings,
  type PlayerSignal,
  type RecordedTextureConfig,
  type RecordedTextureEvent,
  type RecordedTextureSignal,
  type SamplerConfig,
  type SamplerEvent,
  type SamplerSignal,
  type SamplerZone,
} from "./protocol.js";
import { RECORDED_TEXTURE_CORE } from "./recorded-texture-engine.js";
import type { PackedSample } from "./sample-packing/packed-sample.js";
import { SAMPLER_CORE } from "./sampler-engine.js";

/** None of these engines has presets. Unlike a spread, a pure call lets bundlers drop the engines that an app does not use. */
function withChecks<Config, Event, Signal extends string>(
  core: EngineDefinition<Config, Event, Signal>,
  check: (config: unknown) => ReturnType<PlayableEngine<Config, Event, Signal>["prepare"]>,
): PlayableEngine<Config, Event, Signal> {
  return {
    ...core,
    prepare(config, preset) {
      refusePreset(core.info.name, preset);
      return check(config);
    },
  };
}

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
export const PLAYER_ENGINE: PlayableEngine<PlayerConfig, PlayerEvent, PlayerSignal> = /* @__PURE__ */ withChecks(
  PLAYER_CORE,
  (given) => {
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
);

/** Makes an endless texture of a model. Its config comes from `recordedTextureConfig`. */
export const RECORDED_TEXTURE_ENGINE: PlayableEngine<
  RecordedTextureConfig,
  RecordedTextureEvent,
  RecordedTextureSignal
> = /* @__PURE__ */ withChecks(RECORDED_TEXTURE_CORE, (given) => {
  const { texture } = requireConfig(given, "recordedTextureConfig", ["texture"]);
  return {
    config: texture === undefined ? {} : { texture: checkPackedTexture("config.texture", texture) },
    createSpace,
    checkEvent: eventChecker<RecordedTextureEvent>({ ...playbackChecks(), texture: { texture: checkPackedTexture } }),
  };
});

function checkSample(name: string, value: unknown): PackedSample {
  if (ArrayBuffer.isView(Object(value).frames)) return value as PackedSample;
  throw new TypeError(`${name} must be a sample in what samplerConfig returns, got ${describe(value)}`);
}

function checkZone(name: string, value: unknown): SamplerZone {
  if (Array.isArray(Object(value).waveform?.channels)) return value as SamplerZone;
  throw new TypeError(`${name} must be a zone in what samplerConfig returns, got ${describe(value)}`);
}

const checkZones = (name: string, value: unknown = []): SamplerZone[] => checkList(name, value, 0, Infinity, checkZone);
const checkNumbers = (name: string, value: unknown = []): number[] => checkList(name, value, 0, Infinity, checkId);
const checkSamples = (name: string, value: unknown): PackedSample[] => checkList(name, value, 0, Infinity, checkSample);
const checkTarget = (name: string, value: unknown): PackedSample | null =>
  value == null ? null : checkSample(name, value);
const checkId = (name: string, value: unknown = 0): number => checkNumber(name, value);

/** Plays recorded notes at any pitch and for any length. Its config comes from `samplerConfig`. */
export const SAMPLER_ENGINE: PlayableEngine<SamplerConfig, SamplerEvent, SamplerSignal> = /* @__PURE__ */ withChecks(
  SAMPLER_CORE,
  (given) => {
    if (given == null) throw new TypeError("config must be given: samplerConfig([model]) makes one");
    const { settings = {}, samples, zones, morphTarget } = checkObject("config", given);
    const config: SamplerConfig = {
      settings: checkSamplerSettings(checkObject("config.settings", settings)),
      samples: checkSamples("config.samples", samples),
      zones: checkZones("config.zones", zones),
      morphTarget: checkTarget("config.morphTarget", morphTarget),
    };
    const checkEvent = eventChecker<SamplerEvent>({
      attack: {
        id: checkId,
        frequency: (name, value = (config.samples[0] ?? config.zones?.[0])?.rootHz) =>
          checkNumber(name, value, 1, MAX_SAMPLER_HZ),
        velocity: checkVelocity,
        attack: secondsOr(0),
        curve: optional((name, value) => checkChoice(name, value, SAMPLER_CURVES)),
      },
      release: { id: checkId, release: secondsOr(0.1) },
      settings: { settings: (name, value) => checkSamplerSettings(checkObject(name, value)) },
      samples: { samples: checkSamples, isAdded: (name, value = false) => checkBoolean(name, value) },
      zones: { added: checkZones, removed: checkNumbers, awaitedKeys: checkNumbers },
      zoneModel: { id: checkId, model: checkSample },
      morphTarget: { morphTarget: checkTarget },
    });
    return { config, checkEvent };
  },
);
