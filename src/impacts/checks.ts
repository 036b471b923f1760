import { checkChoice, checkInteger, checkList, checkNumber, checkObject } from "../math/checks.js";
import {
  BODY_NAMES,
  IMPACT_INFO,
  type ImpactBand,
  type ImpactBody,
  type ImpactConfig,
  type ImpactMaterial,
  type ImpactMode,
  MATERIAL_NAMES,
  MAX_GAIN,
  MAX_MODES,
  MAX_RESIDUAL_BANDS,
  type ObjectData,
  type PackedModes,
  type ReleaseEvent,
  type StrikeEvent,
} from "./protocol.js";

export interface ImpactStrikeSettings {
  /** Where the object's pitch lands, in Hz. */
  frequency?: number;
  velocity?: number;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  /** Beside `modes`: bands of noise that touch, each with its own decay. */
  residual?: readonly ImpactBand[];
  /** Beside `modes`: the frequency in Hz that `frequency` moves. By default, the lowest mode. */
  pitch?: number;
  /** 2 is twice as large, and an octave lower. */
  size?: number;
  /** Added to the signal's. */
  damping?: number;
  /** The level of the contact burst. By default, the signal's. */
  noise?: number;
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

export const MIN_SIZE: number = 0.01;
const MAX_SIZE: number = 100;

function checkBand(name: string, band: unknown): ImpactBand {
  const { frequency, gain, decay } = checkObject(name, band);
  return {
    frequency: checkNumber(`${name}.frequency`, frequency, MIN_MODE_HZ, MAX_MODE_HZ),
    gain: checkNumber(`${name}.gain`, gain, 0, MAX_GAIN),
    decay: checkNumber(`${name}.decay`, decay, 0.001, 1000),
  };
}

export function checkModes(modes: unknown): ImpactMode[] {
  return checkList("modes", modes, 1, MAX_MODES, (name, mode) => {
    const { phase } = checkObject(name, mode);
    const band = checkBand(name, mode);
    return phase === undefined ? band : { ...band, phase: checkNumber(`${name}.phase`, phase, -360, 360) };
  });
}

export function checkResidual(bands: unknown): ImpactBand[] {
  return checkList("residual", bands, 0, MAX_RESIDUAL_BANDS, checkBand);
}

export function checkPitch(pitch: unknown): number {
  return checkNumber("pitch", pitch, MIN_MODE_HZ, MAX_MODE_HZ);
}

export function checkSize(size: unknown): number {
  return checkNumber("size", size, MIN_SIZE, MAX_SIZE);
}

/** A residual and a pitch say nothing about a material's body. */
export function checkBesideModes(object: {
  modes?: unknown;
  residual?: ArrayLike<unknown> | null;
  pitch?: number | null;
}): void {
  const stray = object.residual?.length ? "residual" : object.pitch ? "pitch" : undefined;
  if (stray && (object.modes ?? null) === null)
    throw new TypeError(`${stray} must be given with modes, or with a preset that has them, got no modes`);
}

function rising(modes: readonly ImpactMode[]): ImpactMode[] {
  return [...modes].sort((a, b) => a.frequency - b.frequency);
}

export function packModes(modes: readonly ImpactMode[]): PackedModes {
  return Float32Array.from(rising(modes).flatMap(({ frequency, gain, decay }) => [frequency, gain, decay]));
}

/** Checked modes with what goes beside them, as an engine takes them. Without modes there is nothing. */
export function packObject(object: {
  modes?: readonly ImpactMode[] | null;
  residual?: readonly ImpactBand[] | null;
  pitch?: number | null;
}): Pick<ObjectData, "modes" | "phases" | "residual" | "pitch"> {
  const { modes, residual, pitch } = object;
  if (!modes) return {};
  const hasPhases = modes.some(({ phase }) => phase !== undefined);
  return {
    modes: packModes(modes),
    ...(hasPhases && { phases: Float32Array.from(rising(modes), ({ phase = 0 }) => phase / 360) }),
    ...(residual?.length ? { residual: packModes(residual) } : {}),
    ...(pitch ? { pitch } : {}),
  };
}

/** The checked settings of the impact engine. */
export function impactConfig({ maxPolyphony = DEFAULT_POLYPHONY }: Partial<ImpactConfig> = {}): ImpactConfig {
  return { maxPolyphony: checkInteger("maxPolyphony", maxPolyphony, 1, 512) };
}

/** A checked strike. It can be sent any number of times. */
export function impactStrike(settings: ImpactStrikeSettings = {}): StrikeEvent {
  const { frequency, velocity = 1, material = "glass", body, modes, hardness, position, pan, id } = settings;
  const { residual, pitch, size, damping, noise } = settings;
  const event: StrikeEvent = {
    type: "strike",
    material: checkChoice("material", material, MATERIAL_NAMES),
    velocity: checkNumber("velocity", velocity, 0, 1),
  };
  if (frequency !== undefined) event.hz = checkNumber("frequency", frequency, MIN_MODE_HZ, MAX_MODE_HZ);
  if (body !== undefined) event.body = checkChoice("body", body, BODY_NAMES);
  if (modes !== undefined) Object.assign(event, packObject({ modes: checkModes(modes) }));
  if (residual !== undefined) event.residual = packModes(checkResidual(residual));
  if (pitch !== undefined) event.pitch = checkPitch(pitch);
  if (size !== undefined) event.size = checkSize(size);
  if (damping !== undefined) event.damping = checkNumber("damping", damping, 0, 1);
  if (noise !== undefined) event.noise = checkNumber("noise", noise, 0, IMPACT_INFO.signals.noise.max);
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

/** Damps the ringing strikes of one pitch, by 60 dB in `seconds`. */
export function impactDamp(frequency: number, seconds: number = DEFAULT_RELEASE_SECONDS): ReleaseEvent {
  return { ...impactRelease(seconds), hz: checkNumber("frequency", frequency, MIN_MODE_HZ, MAX_MODE_HZ) };
}
