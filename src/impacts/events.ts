import { checkChoice, checkInteger, checkList, checkNumber, checkObject } from "../math/checks.js";
import {
  BODY_NAMES,
  type ImpactBody,
  type ImpactConfig,
  type ImpactMaterial,
  type ImpactMode,
  MATERIAL_NAMES,
  MAX_MODES,
  type PackedModes,
  type ReleaseEvent,
  type StrikeEvent,
} from "./protocol.js";

export interface ImpactStrikeSettings {
  /** Of the lowest mode, in Hz. */
  frequency?: number;
  velocity?: number;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  hardness?: number;
  position?: number;
  pan?: number;
  /** From 1 up: names the strike for `impactRelease`. */
  id?: number;
}

export const MIN_MODE_HZ: number = 1;
export const MAX_MODE_HZ: number = 96000;
export const MAX_RELEASE_SECONDS: number = 1000;
export const MAX_STRIKE_ID: number = 2 ** 30;
export const DEFAULT_POLYPHONY: number = 64;
export const DEFAULT_RELEASE_SECONDS: number = 0.1;

export function checkModes(modes: unknown): ImpactMode[] {
  return checkList("modes", modes, 1, MAX_MODES, (name, mode) => {
    const { frequency, gain, decay } = checkObject(name, mode);
    return {
      frequency: checkNumber(`${name}.frequency`, frequency, MIN_MODE_HZ, MAX_MODE_HZ),
      gain: checkNumber(`${name}.gain`, gain, 0, 1000),
      decay: checkNumber(`${name}.decay`, decay, 0.001, 1000),
    };
  });
}

export function packModes(modes: readonly ImpactMode[]): PackedModes {
  const rising = [...modes].sort((a, b) => a.frequency - b.frequency);
  return Float32Array.from(rising.flatMap(({ frequency, gain, decay }) => [frequency, gain, decay]));
}

/** The checked settings of the impact engine. */
export function impactConfig({ maxPolyphony = DEFAULT_POLYPHONY }: Partial<ImpactConfig> = {}): ImpactConfig {
  return { maxPolyphony: checkInteger("maxPolyphony", maxPolyphony, 1, 512) };
}

/** A checked strike. It can be sent any number of times. */
export function impactStrike(settings: ImpactStrikeSettings = {}): StrikeEvent {
  const { frequency, velocity = 1, material = "glass", body, modes, hardness, position, pan, id } = settings;
  const event: StrikeEvent = {
    type: "strike",
    material: checkChoice("material", material, MATERIAL_NAMES),
    velocity: checkNumber("velocity", velocity, 0, 1),
  };
  if (frequency !== undefined) event.hz = checkNumber("frequency", frequency, MIN_MODE_HZ, MAX_MODE_HZ);
  if (body !== undefined) event.body = checkChoice("body", body, BODY_NAMES);
  if (modes !== undefined) event.modes = packModes(checkModes(modes));
  if (hardness !== undefined) event.hardness = checkNumber("hardness", hardness, 0, 1);
  if (position !== undefined) event.position = checkNumber("position", position, 0, 1);
  if (pan !== undefined) event.pan = checkNumber("pan", pan, -1, 1);
  if (id !== undefined) event.id = checkInteger("id", id, 1, MAX_STRIKE_ID);
  return event;
}

/** Damps the strikes that have `id`, or without one all that are ringing, by 60 dB in `seconds`. */
export function impactRelease(seconds: number = DEFAULT_RELEASE_SECONDS, id?: number): ReleaseEvent {
  const target = id === undefined ? "all" : checkInteger("id", id, 1, MAX_STRIKE_ID);
  return { type: "release", seconds: checkNumber("release", seconds, 0, MAX_RELEASE_SECONDS), target };
}
