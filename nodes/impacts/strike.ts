import type { BaseContext } from "tone";
import { checkEventPlace } from "../../src/engine/places/place.js";
import { checkChoke, impactSound } from "../../src/impacts/presets/index.js";
import { IMPACT_INFO, type StrikeEvent } from "../../src/impacts/protocol.js";
import { checkNumber, checkObject, holdToRange } from "../../src/math/checks.js";
import { checkOptions } from "../host/options/options.js";
import type { CustomObject } from "./mode-store.js";
import { OBJECT_OPTIONS, type ObjectOptions, objectData, objectOptions } from "./object-options.js";
import type { StrikeOptions } from "./options.js";

/** A checked strike, with the object as it was at the call. */
export interface CheckedStrike {
  event: StrikeEvent;
  /** The node's own modes, which are sent once for all its strikes. */
  shared: CustomObject | null;
}

export const STRIKE_OPTIONS: readonly (keyof StrikeOptions)[] = [
  ...OBJECT_OPTIONS,
  "time",
  "velocity",
  "size",
  "damping",
  "noise",
  "hardness",
  "position",
  "pan",
  "place",
  "choke",
];

/** Merges a strike's options with the node's object, by the rules of `set`. */
export function prepareStrike(context: BaseContext, own: ObjectOptions, options: StrikeOptions): CheckedStrike {
  checkObject("strike options", options);
  const named = { ...options, note: options.note ?? undefined, body: options.body ?? undefined };
  const given = checkOptions(objectOptions(), named, context);
  const object = { ...own, ...given };
  const { modes, residual, pitch } = object;
  const shared =
    modes && modes === own.modes && residual === own.residual && pitch === own.pitch
      ? { modes, residual, pitch }
      : null;
  const event: StrikeEvent = {
    type: "strike",
    velocity: 1,
    ...objectData(context, object, options.size, shared !== null),
  };
  if (given.preset) {
    const { hardness, position, damping, blur, noise } = impactSound(given.preset);
    Object.assign(event, { hardness, position, damping, blur, noise });
  }
  for (const name of ["velocity", "hardness", "position", "damping", "pan"] as const)
    if (options[name] !== undefined) event[name] = holdToRange(name, options[name], name === "pan" ? -1 : 0, 1);
  if (options.noise !== undefined) event.noise = checkNumber("noise", options.noise, 0, IMPACT_INFO.signals.noise.max);
  if (options.place !== undefined) event.place = checkEventPlace(options.place);
  if (options.choke !== undefined) event.choke = checkChoke(options.choke);
  return { event, shared };
}
