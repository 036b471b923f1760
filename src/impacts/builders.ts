// The config and the strikes of `IMPACT_ENGINE`, for those who play it without Tone.
import { checkObject, checkSeed, warnOfUnknown } from "../math/checks.js";
import { noteHz } from "../math/notes.js";
import {
  checkBesideModes,
  impactConfig as checkConfig,
  impactStrike as checkStrike,
  type ImpactStrikeSettings as ObjectSettings,
  packObject,
} from "./checks.js";
import { type ImpactPreset, presetSound } from "./presets/index.js";
import type { ImpactConfig, ImpactMaterial, StrikeEvent } from "./protocol.js";
import { DEFAULT_PIECES, type TimedStrike, checkPieces, shatter } from "./sequences/shatter.js";

export interface ImpactStrikeSettings extends ObjectSettings {
  /** Gives what the other settings leave out. By default, the `Renderer`'s. */
  preset?: ImpactPreset;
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
  id: true,
};

/** The checked settings of the impact engine. */
export function impactConfig(options: Partial<ImpactConfig> = {}): ImpactConfig {
  warnOfUnknown("impactConfig", checkObject("options", options), ["maxPolyphony"]);
  return checkConfig(options);
}

/**
 * Fills in a strike as `ImpactSynth` does: naming a material or a body sets the preset's modes aside, and modes of the
 * strike's own keep their pitch. `fallback` is the `Renderer`'s preset, whose signals are already set.
 */
export function completeStrike(
  strike: Omit<PresetStrike, "material"> & { material?: ImpactMaterial },
  fallback: ImpactPreset | null,
): PresetStrike {
  const sound = presetSound(strike.preset ?? fallback);
  const whole: PresetStrike = { ...strike, material: strike.material ?? sound.material };
  if (sound.body) whole.body ??= sound.body;
  if (sound.note && strike.modes === undefined) whole.hz ??= noteHz(sound.note);
  if (strike.modes === undefined && !strike.material && !strike.body) {
    const own = packObject(sound);
    Object.assign(
      whole,
      own,
      strike.residual && { residual: strike.residual },
      strike.pitch && { pitch: strike.pitch },
    );
  }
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
