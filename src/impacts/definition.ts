// The family's engines as a `Renderer` plays them, with presets and checks.
import type { EngineDefinition } from "../engine/engine.js";
import { checkVelocity } from "../engine/field-checks.js";
import { checkEventPlace } from "../engine/places/place.js";
import { type EventChecks, type PlayableEngine, eventChecker, optional } from "../engine/playable.js";
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkNumber,
  checkObject,
  holdToRange,
  warnOfUnknown,
} from "../math/checks.js";
import { createSpace } from "../synthesis/space/spatialiser.js";
import { type ImpactStrikeSettings, type PresetStrike, checkStrike, completeStrike, impactConfig } from "./builders.js";
import { checkMaxStrikes, checkModes, checkObjectHz, checkResidual, checkSize, packModes } from "./checks.js";
import { CONTACT_CORE } from "./contact-engine.js";
import { IMPACT_CORE } from "./impact-engine.js";
import { type ImpactPreset, checkChoke, impactPresetNames, impactSound } from "./presets/index.js";
import {
  ACTION_NAMES,
  BODY_NAMES,
  type ContactAction,
  type ContactConfig,
  type ContactEvent,
  type ContactSignal,
  DEFAULT_RELEASE_SECONDS,
  IMPACT_INFO,
  type ImpactConfig,
  type ImpactEvent,
  type ImpactSignal,
  MATERIAL_NAMES,
  MAX_RELEASE_SECONDS,
  MAX_STRIKE_ID,
  type ObjectData,
  type PackedModes,
  type ResonatorConfig,
  type ResonatorEvent,
  type ResonatorSignal,
  type StrikeEvent,
} from "./protocol.js";
import { RESONATOR_CORE } from "./resonator-engine.js";

/** An event after its checks, and before a preset has filled it in. */
type CheckedEvent =
  Exclude<ImpactEvent, StrikeEvent> | Omit<Parameters<typeof completeStrike>[0], "isMaterialDefault" | "traits">;

function checkPackedModes(name: string, modes: unknown): PackedModes {
  if (Array.isArray(modes)) return packModes(checkModes(modes));
  const isPacked = modes instanceof Float32Array && modes.length > 0 && modes.length % 3 === 0;
  if (isPacked && modes.every((value) => value >= 0 && value < Infinity)) return modes;
  throw new TypeError(`${name} must be a list of modes, or those of an event that impactStrike made`);
}

function checkPackedResidual(name: string, bands: unknown): PackedModes {
  if (Array.isArray(bands)) return packModes(checkResidual(bands));
  if (!(bands instanceof Float32Array)) throw new TypeError(`${name} must be a list of bands`);
  const unpack = (_: unknown, i: number): object => ({
    frequency: bands[3 * i],
    gain: bands[3 * i + 1],
    decay: bands[3 * i + 2],
  });
  return packModes(checkResidual(Array.from({ length: Math.ceil(bands.length / 3) }, unpack)));
}

function checkPhases(name: string, phases: unknown): Float32Array {
  if (phases instanceof Float32Array && phases.every(Number.isFinite)) return phases;
  throw new TypeError(`${name} must be those of an event that impactStrike made`);
}

function eventChecks(): EventChecks<CheckedEvent> {
  const share = optional((name, value) => holdToRange(name, value, 0, 1));
  const id = (name: string, value: unknown): number => checkInteger(name, value, 0, MAX_STRIKE_ID);
  const defaultMaterial = impactSound(null).material;
  const hz = optional(checkObjectHz);
  const preset = optional((name, value) => checkChoice(name, value, impactPresetNames()));
  const besideModes = {
    phases: optional(checkPhases),
    residual: optional(checkPackedResidual),
    pitch: optional((_, value) => checkObjectHz("pitch", value)),
  };
  return {
    strike: {
      preset,
      kind: preset,
      choke: optional((_, value) => checkChoke(value)),
      material: optional((name, value, { isMaterialDefault }) =>
        isMaterialDefault && value === defaultMaterial ? undefined : checkChoice(name, value, MATERIAL_NAMES),
      ),
      velocity: checkVelocity,
      hz,
      body: optional((name, value) => checkChoice(name, value, BODY_NAMES)),
      modes: optional((name, value) => (typeof value === "number" ? value : checkPackedModes(name, value))),
      ...besideModes,
      size: optional((_, value) => checkSize(value)),
      damping: share,
      blur: share,
      hardness: share,
      position: share,
      noise: optional((name, value) => checkNumber(name, value, 0, IMPACT_INFO.signals.noise.max)),
      pan: optional((name, value) => holdToRange(name, value, -1, 1)),
      place: (_, value) => checkEventPlace(value),
      id: optional(id),
    },
    release: {
      hz,
      seconds: (name, value = DEFAULT_RELEASE_SECONDS) => checkNumber(name, value, 0, MAX_RELEASE_SECONDS),
      target: (name, value = "all") =>
        typeof value === "number" ? id(name, value) : checkChoice(name, value, ["all", "held", "waiting"] as const),
      waits: optional(checkBoolean),
    },
    store: {
      ...besideModes,
      key: (name, value) => checkNumber(name, value),
      modes: (name, value) => (value === null ? null : checkPackedModes(name, value)),
    },
    polyphony: { maxPolyphony: (_, value) => checkMaxStrikes(value) },
  };
}

/** A strike's preset sets damping and blur for all ringing strikes, as choosing it on a node does. */
function ringingSignals({ preset }: Partial<PresetStrike>): Record<string, number> {
  if (!preset) return {};
  const { damping, blur } = impactSound(preset);
  return { damping, blur };
}

/** Adds `prepare`, which turns a user's settings into the core's config and events. Bundlers can drop an unused call. */
function playable<Settings, Event, Signal extends string>(
  core: EngineDefinition<never, never, Signal>,
  prepare: PlayableEngine<Settings, Event, Signal, ImpactPreset>["prepare"],
): PlayableEngine<Settings, Event, Signal, ImpactPreset> {
  return { ...(core as EngineDefinition<Settings, Event, Signal>), prepare };
}

/** Struck objects, as decaying modes and a burst of noise. Its events come from `impactStrike` and `impactRelease`. */
export const IMPACT_ENGINE: PlayableEngine<ImpactConfig, ImpactEvent, ImpactSignal, ImpactPreset> =
  /* @__PURE__ */ playable(IMPACT_CORE, (config, preset) => {
    const { hardness, position, damping, blur, noise } = impactSound(preset ?? null);
    const check = eventChecker(eventChecks(), ["isMaterialDefault", "traits"]);
    return {
      config: impactConfig(config ?? {}),
      createSpace,
      signals: { hardness, position, damping, blur, noise },
      checkEvent(given) {
        const event = check(given);
        return event.type === "strike" ? completeStrike(event, preset ?? null) : event;
      },
      signalsFor: (event) => (event.type === "strike" ? ringingSignals(event) : {}),
    };
  });

const OBJECT_SETTINGS: readonly string[] = ["material", "body", "modes", "residual", "pitch", "frequency", "size"];

/** An object, with the settings of `impactStrike`. What is left out comes from the `Renderer`'s preset. */
export type ObjectSettings = Pick<
  ImpactStrikeSettings,
  "material" | "body" | "modes" | "residual" | "pitch" | "frequency" | "size"
>;

export interface ContactSettings extends ObjectSettings {
  /** Default `"roll"`. */
  action?: ContactAction;
}

/** Replaces the config. */
export interface ChangeEvent<Settings> {
  type: "change";
  config: Settings;
}

export type ContactSettingsEvent = Exclude<ContactEvent, { type: "change" }> | ChangeEvent<ContactSettings>;

function objectOf(config: unknown, preset: ImpactPreset | undefined, others: string[] = []): ObjectData {
  const settings: ObjectSettings = checkObject("config", config ?? {});
  warnOfUnknown("config", settings, [...OBJECT_SETTINGS, ...others]);
  const strike = completeStrike({ ...checkStrike(settings), material: settings.material }, preset ?? null);
  return strike as ObjectData;
}

function contactOf(config: unknown, preset: ImpactPreset | undefined): ContactConfig {
  const object = objectOf(config, preset, ["action"]);
  return { object, action: checkChoice("action", (config as ContactSettings)?.action ?? "roll", ACTION_NAMES) };
}

/** The engine of `ContactSynth`. Its events are `start`, `stop` and `change`. */
export const CONTACT_ENGINE: PlayableEngine<ContactSettings, ContactSettingsEvent, ContactSignal, ImpactPreset> =
  /* @__PURE__ */ playable(CONTACT_CORE, (config, preset) => {
    const check = eventChecker<ContactSettingsEvent>({
      start: {},
      stop: { release: optional((name, value) => checkNumber(name, value, 0, MAX_RELEASE_SECONDS)) },
      change: { config: checkObject },
    });
    return {
      config: contactOf(config, preset),
      createSpace,
      checkEvent(given) {
        const event = check(given);
        return event.type === "change" ? { ...event, ...contactOf(event.config, preset) } : event;
      },
    };
  });

/** The engine of `Resonator`. Give it sound with `feed`. */
export const RESONATOR_ENGINE: PlayableEngine<
  ObjectSettings,
  ChangeEvent<ObjectSettings>,
  ResonatorSignal,
  ImpactPreset
> = /* @__PURE__ */ playable(RESONATOR_CORE, (config, preset) => {
  const check = eventChecker<ChangeEvent<ObjectSettings>>({ change: { config: checkObject } });
  const whole: ResonatorConfig & ObjectSettings = { object: objectOf(config, preset) };
  return {
    config: whole,
    signals: { position: impactSound(preset ?? null).position },
    checkEvent(given): ResonatorEvent & ChangeEvent<ObjectSettings> {
      const event = check(given);
      return { ...event, object: objectOf(event.config, preset) };
    },
  };
});
