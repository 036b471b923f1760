// What a `Renderer` needs of an engine besides its sound. Worklets trust their nodes, and so carry none of this.
import { checkChoice, checkObject, warnOfUnknown } from "../math/checks.js";
import type { EngineDefinition, EngineSetup } from "./engine.js";
import type { Listener } from "./places/listener.js";
import type { Space } from "./places/placement.js";
import type { Shape } from "./spectrum/shapes.js";

/** How one `Renderer` plays its engine. */
export interface Preparation<Config, Event> {
  config: Config;
  /** The preset's starting values. */
  signals?: Readonly<Record<string, number>>;
  /** The preset's shapes, by name of envelope. */
  shapes?: Readonly<Record<string, Shape[]>>;
  /** Gives the event with its defaults filled in, or throws an error that names the field at fault. */
  checkEvent(event: unknown): Event;
  /** Signals that must move as a checked event takes effect. */
  signalsFor?(event: Event): Readonly<Record<string, number>>;
  /** For an engine that can be placed. @internal */
  createSpace?(setup: EngineSetup, listener: Listener, hasIndependentSides: boolean): Space;
}

/** An engine with presets, defaults and checks, as `tone-spectral/dsp` exports each. */
export interface PlayableEngine<
  Config,
  Event,
  Signal extends string = string,
  Preset extends string = never,
> extends EngineDefinition<Config, Event, Signal> {
  /** `config` is as the user gave it, and may be missing. */
  prepare(config: unknown, preset: Preset | undefined): Preparation<Config, Event>;
}

/** An event as a user may send it. A field that is left out takes its default. */
export type SparseEvent<Event> = Event extends { type: infer Type }
  ? { type: Type } & { [Name in keyof Event]?: Name extends "envelope" ? Partial<Event[Name]> : Event[Name] }
  : Event;

/** Checks one field, which may be missing, of the event `whole`. */
export type FieldCheck<Value> = (name: string, value: unknown, whole: Record<string, unknown>) => Value;

type OfType<Event, Type> = Event extends { type: infer Own } ? (Type extends Own ? Event : never) : never;

/** A check for every field of every event, so that the compiler notices a new one that has none. */
export type EventChecks<Event extends { type: string }> = {
  [Type in Event["type"]]: {
    [Name in Exclude<keyof OfType<Event, Type>, "type">]: FieldCheck<OfType<Event, Type>[Name]>;
  };
};

export function optional<Value>(check: FieldCheck<Value>): FieldCheck<Value | undefined> {
  return (name, value, whole) => (value === undefined ? undefined : check(name, value, whole));
}

/** `hints` are fields that only the checks read. Any other unknown field is warned of, once. */
export function eventChecker<Event extends { type: string }>(
  checks: EventChecks<Event>,
  hints: readonly string[] = [],
): (event: unknown) => Event {
  const byType: Record<string, Record<string, FieldCheck<unknown>>> = checks;
  const warned = new Set<string>();
  return (event) => {
    const given = checkObject("event", event);
    const type = checkChoice("event.type", given.type, Object.keys(byType));
    warnOfUnknown(`The event "${type}"`, given, [...Object.keys(byType[type]), "type", ...hints], warned);
    const checked: Record<string, unknown> = { type };
    for (const [name, check] of Object.entries(byType[type]))
      checked[name] = check(`event.${name}`, given[name], given);
    return checked as Event;
  };
}

/** For an engine that has no settings of its own. */
export function noConfig(engine: string, config: unknown): null {
  if (config !== undefined && config !== null) console.warn(`The ${engine} engine takes no config, and ignores it.`);
  return null;
}

/** For an engine whose node has no presets. */
export function refusePreset(engine: string, preset: unknown): void {
  if (preset !== undefined) throw new RangeError(`preset must be left out: the ${engine} engine has none`);
}
