import { type PlayableEngine, eventChecker, optional } from "../engine/playable.js";
import { checkChoice, checkNumber, checkObject, warnOfUnknown } from "../math/checks.js";
import { CONTACT_ENGINE as UNCHECKED_CONTACT } from "./contact-engine.js";
import { type ImpactStrikeSettings, MAX_RELEASE_SECONDS, impactStrike } from "./checks.js";
import { completeStrike } from "./builders.js";
import { type ImpactPreset, presetSound } from "./presets/index.js";
import {
  ACTION_NAMES,
  type ContactAction,
  type ContactConfig,
  type ContactEvent,
  type ContactSignal,
  type ObjectData,
  type ResonatorConfig,
  type ResonatorEvent,
  type ResonatorSignal,
} from "./protocol.js";
import { RESONATOR_ENGINE as UNCHECKED_RESONATOR } from "./resonator-engine.js";
import type { EngineDefinition } from "../engine/engine.js";

const OBJECT_SETTINGS: readonly string[] = ["material", "body", "modes", "residual", "pitch", "frequency", "size"];

/** An object, in the words of `impactStrike`. What is left out comes from the `Renderer`'s preset. */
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
  const strike = completeStrike({ ...impactStrike(settings), material: settings.material }, preset ?? null);
  return strike as ObjectData;
}

function contactOf(config: unknown, preset: ImpactPreset | undefined): ContactConfig {
  const object = objectOf(config, preset, ["action"]);
  return { object, action: checkChoice("action", (config as ContactSettings)?.action ?? "roll", ACTION_NAMES) };
}

/** Users give settings, which `prepare` turns into the engine's own config and events. */
function takingSettings<Settings, Event, Signal extends string>(
  engine: EngineDefinition<never, never, Signal>,
): EngineDefinition<Settings, Event, Signal> {
  return engine as EngineDefinition<Settings, Event, Signal>;
}

/** The engine of `ContactSynth`. Its events are `start`, `stop` and `change`. */
export const CONTACT_ENGINE: PlayableEngine<ContactSettings, ContactSettingsEvent, ContactSignal, ImpactPreset> = {
  ...takingSettings<ContactSettings, ContactSettingsEvent, ContactSignal>(UNCHECKED_CONTACT),
  prepare(config, preset) {
    const check = eventChecker<ContactSettingsEvent>({
      start: {},
      stop: { release: optional((name, value) => checkNumber(name, value, 0, MAX_RELEASE_SECONDS)) },
      change: { config: checkObject },
    });
    return {
      config: contactOf(config, preset),
      checkEvent(given) {
        const event = check(given);
        return event.type === "change" ? { ...event, ...contactOf(event.config, preset) } : event;
      },
    };
  },
};

/** The engine of `Resonator`. Give it sound with `feed`. */
export const RESONATOR_ENGINE: PlayableEngine<
  ObjectSettings,
  ChangeEvent<ObjectSettings>,
  ResonatorSignal,
  ImpactPreset
> = {
  ...takingSettings<ObjectSettings, ChangeEvent<ObjectSettings>, ResonatorSignal>(UNCHECKED_RESONATOR),
  prepare(config, preset) {
    const check = eventChecker<ChangeEvent<ObjectSettings>>({ change: { config: checkObject } });
    const whole: ResonatorConfig & ObjectSettings = { object: objectOf(config, preset) };
    return {
      config: whole,
      signals: { position: presetSound(preset ?? null).position },
      checkEvent(given): ResonatorEvent & ChangeEvent<ObjectSettings> {
        const event = check(given);
        return { ...event, object: objectOf(event.config, preset) };
      },
    };
  },
};
