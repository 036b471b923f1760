// Builds the config and the events of `IMPACT_ENGINE` for a `Renderer`.
import { type Point, checkEventPlace } from "../engine/places/place.js";
import { checkChoice, checkInteger, checkNumber, checkObject, checkSeed, warnOfUnknown } from "../math/checks.js";
import { noteHz } from "../math/notes.js";
import {
  checkBesideModes,
  checkMaxStrikes,
  checkModes,
  checkObjectHz,
  checkResidual,
  checkSize,
  packModes,
  packObject,
} from "./checks.js";
import { type ImpactPreset, checkChoke, impactSound } from "./presets/index.js";
import {
  BODY_NAMES,
  DEFAULT_RELEASE_SECONDS,
  IMPACT_INFO,
  type ImpactBand,
  type ImpactBody,
  type ImpactConfig,
  type ImpactMaterial,
  type ImpactMode,
  MATERIAL_NAMES,
  MAX_RELEASE_SECONDS,
  MAX_STRIKE_ID,
  type ReleaseEvent,
  type StrikeEvent,
} from "./protocol.js";
import { DEFAULT_PIECES, type TimedStrike, checkPieces, shatter } from "./sequences/shatter.js";

export interface ImpactStrikeSettings {
  /** Gives what the other settings leave out. By default, the `Renderer`'s. */
  preset?: ImpactPreset;
  /** The pitch at which the object sounds, in Hz. */
  frequency?: number;
  velocity?: number;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  /** Beside `modes`: adjacent bands of noise, each with its own decay. */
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
  /** A point for this strike alone, which stays put in the world while it rings. */
  place?: Point | { at: Point } | null;
  /** From 1 up: names the strike for `impactRelease`. */
  id?: number;
  /** Damps the ringing strikes of these presets. */
  choke?: readonly ImpactPreset[];
}

export interface PresetStrike extends StrikeEvent {
  preset?: ImpactPreset;
  /** `material` was not asked for, so a `Renderer` with a preset plays its own object. */
  isMaterialDefault?: boolean;
}

const SETTINGS: Record<keyof ImpactStrikeSettings, true> = {
  preset: true,
  frequency: true,
  velocity: true,
  material: true,
  body: true,
  modes: true,
  residual: true,
  pitch: true,
  size: true,
  damping: true,
  noise: true,
  hardness: true,
  position: true,
  pan: true,
  place: true,
  id: true,
  choke: true,
};

/** The checked settings of the impact engine. */
export function impactConfig(options: Partial<ImpactConfig> = {}): ImpactConfig {
  warnOfUnknown("impactConfig", checkObject("options", options), ["maxPolyphony"]);
  return { maxPolyphony: checkMaxStrikes(options.maxPolyphony) };
}

/** Checks and packs the settings, without applying a preset. */
export function checkStrike(settings: ImpactStrikeSettings): StrikeEvent {
  const { frequency, velocity = 1, material = "glass", body, modes, hardness, position, pan, id } = settings;
  const { residual, pitch, size, damping, noise } = settings;
  const event: StrikeEvent = {
    type: "strike",
    material: checkChoice("material", material, MATERIAL_NAMES),
    velocity: checkNumber("velocity", velocity, 0, 1),
  };
  if (frequency !== undefined) event.hz = checkObjectHz("frequency", frequency);
  if (body !== undefined) event.body = checkChoice("body", body, BODY_NAMES);
  if (modes !== undefined) Object.assign(event, packObject({ modes: checkModes(modes) }));
  if (residual !== undefined) event.residual = packModes(checkResidual(residual));
  if (pitch !== undefined) event.pitch = checkObjectHz("pitch", pitch);
  if (size !== undefined) event.size = checkSize(size);
  if (damping !== undefined) event.damping = checkNumber("damping", damping, 0, 1);
  if (noise !== undefined) event.noise = checkNumber("noise", noise, 0, IMPACT_INFO.signals.noise.max);
  if (hardness !== undefined) event.hardness = checkNumber("hardness", hardness, 0, 1);
  if (position !== undefined) event.position = checkNumber("position", position, 0, 1);
  if (pan !== undefined) event.pan = checkNumber("pan", pan, -1, 1);
  if (settings.place !== undefined) event.place = checkEventPlace(settings.place);
  if (id !== undefined) event.id = checkInteger("id", id, 1, MAX_STRIKE_ID);
  if (settings.choke !== undefined) event.choke = checkChoke(settings.choke);
  return event;
}

/**
 * Fills in a strike as `ImpactSynth` does: naming a material or a body sets the preset's modes aside, and modes of the
 * strike's own keep their pitch. `fallback` is the `Renderer`'s preset, whose signals are already set.
 */
export function completeStrike(
  strike: Omit<PresetStrike, "material"> & { material?: ImpactMaterial },
  fallback: ImpactPreset | null,
): PresetStrike {
  const preset = strike.preset ?? fallback;
  const sound = impactSound(preset);
  // A checked event has every field, most of them undefined, and spreading it would cost half as much as the strike.
  const given: Record<string, unknown> = {};
  for (const name of Object.keys(strike) as (keyof typeof strike)[])
    if (strike[name] !== undefined) given[name] = strike[name];
  const whole = given as unknown as PresetStrike;
  whole.material ??= sound.material;
  if (sound.body) whole.body ??= sound.body;
  if (sound.note && strike.modes === undefined) whole.hz ??= noteHz(sound.note);
  if (strike.modes === undefined && !strike.material && !strike.body) {
    const own = packObject(sound);
    Object.assign(
      whole,
      own,
      strike.residual && { residual: strike.residual },
      strike.pitch && { pitch: strike.pitch },
      preset && { kind: preset },
    );
  }
  if (whole.kind) whole.traits = impactSound(whole.kind as ImpactPreset).traits;
  checkBesideModes(whole);
  if (strike.preset) for (const name of ["hardness", "position", "noise"] as const) whole[name] ??= sound[name];
  return whole;
}

/** A checked strike. It can be sent any number of times. */
export function impactStrike(settings: ImpactStrikeSettings = {}): PresetStrike {
  warnOfUnknown("impactStrike", checkObject("settings", settings), Object.keys(SETTINGS));
  return presetStrike(settings);
}

function presetStrike(settings: ImpactStrikeSettings): PresetStrike {
  const { preset, material } = settings;
  const strike = checkStrike(settings);
  if (preset !== undefined && preset !== null) return completeStrike({ ...strike, material, preset }, null);
  return material === undefined ? { ...strike, isMaterialDefault: true } : strike;
}

export interface ImpactShatterSettings extends ImpactStrikeSettings {
  /** From 1 to 64. Default 32. */
  pieces?: number;
  /** Each seed is a different break. Default 0. */
  seed?: number;
}

/** The strikes of an object that breaks, in order, each to be sent after its `delay`. */
export function impactShatter(settings: ImpactShatterSettings = {}): TimedStrike<PresetStrike>[] {
  warnOfUnknown("impactShatter", checkObject("settings", settings), [...Object.keys(SETTINGS), "pieces", "seed"]);
  const { pieces = DEFAULT_PIECES, seed = 0 } = settings;
  return shatter(presetStrike(settings), checkPieces(pieces), checkSeed(seed));
}

/** Damps the strikes that have `id`, or without one all that are ringing, by 60 dB in `seconds`. */
export function impactRelease(seconds: number = DEFAULT_RELEASE_SECONDS, id?: number): ReleaseEvent {
  const target = id === undefined ? "all" : checkInteger("id", id, 1, MAX_STRIKE_ID);
  return { type: "release", seconds: checkNumber("release", seconds, 0, MAX_RELEASE_SECONDS), target };
}

/** Damps the ringing strikes of one pitch, by 60 dB in `seconds`. */
export function impactDamp(frequency: number, seconds: number = DEFAULT_RELEASE_SECONDS): ReleaseEvent {
  return { ...impactRelease(seconds), hz: checkObjectHz("frequency", frequency) };
}
