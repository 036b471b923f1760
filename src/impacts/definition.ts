import { checkVelocity } from "../engine/field-checks.js";
import { type EventChecks, type PlayableEngine, eventChecker, optional } from "../engine/playable.js";
import { checkChoice, checkInteger, checkNumber, holdToRange } from "../math/checks.js";
import {
  DEFAULT_RELEASE_SECONDS,
  MAX_MODE_HZ,
  MAX_RELEASE_SECONDS,
  MAX_STRIKE_ID,
  MIN_MODE_HZ,
  checkModes,
  checkPitch,
  checkResidual,
  checkSize,
  packModes,
} from "./checks.js";
import { IMPACT_ENGINE as UNCHECKED } from "./impact-engine.js";
import { type PresetStrike, completeStrike, impactConfig } from "./builders.js";
import { type ImpactPreset, presetNames, presetSound } from "./presets/index.js";
import {
  BODY_NAMES,
  IMPACT_INFO,
  type ImpactConfig,
  type ImpactEvent,
  type ImpactSignal,
  MATERIAL_NAMES,
  type PackedModes,
  type StrikeEvent,
} from "./protocol.js";

/** Before a preset has filled it in. */
type CheckedEvent = Exclude<ImpactEvent, StrikeEvent> | Omit<Parameters<typeof completeStrike>[0], "isMaterialDefault">;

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
  const defaultMaterial = presetSound(null).material;
  const hz = optional((name, value) => checkNumber(name, value, MIN_MODE_HZ, MAX_MODE_HZ));
  const besideModes = {
    phases: optional(checkPhases),
    residual: optional(checkPackedResidual),
    pitch: optional((_, value) => checkPitch(value)),
  };
  return {
    strike: {
      preset: optional((name, value) => checkChoice(name, value, presetNames())),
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
      id: optional(id),
    },
    release: {
      hz,
      seconds: (name, value = DEFAULT_RELEASE_SECONDS) => checkNumber(name, value, 0, MAX_RELEASE_SECONDS),
      target: (name, value = "all") =>
        typeof value === "number" ? id(name, value) : checkChoice(name, value, ["all", "held"] as const),
    },
    store: {
      ...besideModes,
      key: (name, value) => checkNumber(name, value),
      modes: (name, value) => (value === null ? null : checkPackedModes(name, value)),
    },
    polyphony: { maxPolyphony: (_, value) => impactConfig({ maxPolyphony: value as number }).maxPolyphony },
  };
}

/** A preset sets these two for all that rings, as choosing it on a node does. */
function ringingSignals({ preset }: Partial<PresetStrike>): Record<string, number> {
  if (!preset) return {};
  const { damping, blur } = presetSound(preset);
  return { damping, blur };
}

/** Struck objects, as decaying modes and a burst of noise. Its events come from `impactStrike` and `impactRelease`. */
export const IMPACT_ENGINE: PlayableEngine<ImpactConfig, ImpactEvent, ImpactSignal, ImpactPreset> = {
  ...UNCHECKED,
  prepare(config, preset) {
    const { hardness, position, damping, blur, noise } = presetSound(preset ?? null);
    const check = eventChecker(eventChecks(), ["isMaterialDefault"]);
    return {
      config: impactConfig(config ?? {}),
      signals: { hardness, position, damping, blur, noise },
      checkEvent(given) {
        const event = check(given);
        return event.type === "strike" ? completeStrike(event, preset ?? null) : event;
      },
      signalsFor: (event) => (event.type === "strike" ? ringingSignals(event) : {}),
    };
  },
};
