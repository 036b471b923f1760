// The config and the strikes of `IMPACT_ENGINE`, for those who play it without Tone.
import { checkObject, warnOfUnknown } from "../math/checks.js";
import { noteHz } from "../math/notes.js";
import {
  impactConfig as checkConfig,
  impactStrike as checkStrike,
  type ImpactStrikeSettings as ObjectSettings,
  packModes,
} from "./events.js";
import { type ImpactPreset, presetSound } from "./presets.js";
import type { ImpactConfig, ImpactMaterial, StrikeEvent } from "./protocol.js";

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
  if (sound.modes && !strike.material && !strike.body) whole.modes ??= packModes(sound.modes);
  if (strike.preset) for (const name of ["hardness", "position", "noise"] as const) whole[name] ??= sound[name];
  return whole;
}

/** A checked strike. It can be sent any number of times. */
export function impactStrike(settings: ImpactStrikeSettings = {}): PresetStrike {
  warnOfUnknown("impactStrike", checkObject("settings", settings), Object.keys(SETTINGS));
  const { preset, material } = settings;
  const strike = checkStrike(settings);
  if (preset !== undefined && preset !== null) return completeStrike({ ...strike, material, preset }, null);
  return material === undefined ? { ...strike, isMaterialDefault: true } : strike;
}
