import type { BaseContext, Unit } from "tone";
import { checkChoice } from "../../src/math/checks.js";
import type { ImpactBand, ImpactMode } from "../../src/impacts/protocol.js";
import { MAX_MODE_HZ, MIN_MODE_HZ } from "../../src/impacts/checks.js";
import type { ImpactPreset } from "../../src/impacts/presets/index.js";
import { BODY_NAMES, type ImpactBody, type ImpactMaterial } from "../../src/impacts/protocol.js";
import type { SpectralNodeOptions } from "../host/spectral-node.js";
import { toHz } from "../host/options/units.js";

/** The options that a preset sets. */
export interface ImpactSound {
  /** While there are `modes`, it is heard only in the splinters of `shatter`. */
  material: ImpactMaterial;
  /** `null` is the material's own. */
  body: ImpactBody | null;
  /** Custom modes, which replace the material and the body. */
  modes: readonly ImpactMode[] | null;
  /** The pitch of a strike that names none. `null` is the material's own, or the modes as given. */
  note: Unit.Frequency | null;
  hardness: Unit.NormalRange;
  position: Unit.NormalRange;
  damping: Unit.NormalRange;
  blur: Unit.NormalRange;
  noise: Unit.GainFactor;
}

export interface ImpactSynthOptions extends SpectralNodeOptions, ImpactSound {
  preset: ImpactPreset | null;
  /** Beside `modes`: bands of noise that touch, each with its own decay. */
  residual: readonly ImpactBand[] | null;
  /** Beside `modes`: the frequency in Hz that a note moves. `null` is the lowest mode. */
  pitch: number | null;
  detune: Unit.Cents;
  /** The time that a released strike takes to fall 60 dB. */
  release: Unit.Time;
  maxPolyphony: number;
}

/** One strike. What is left out comes from the node. */
export interface StrikeOptions {
  time?: Unit.Time;
  note?: Unit.Frequency;
  velocity?: Unit.NormalRange;
  /** The preset's whole sound, for this strike alone. */
  preset?: ImpactPreset;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  residual?: readonly ImpactBand[];
  pitch?: number;
  /** From 0.01 to 100. 2 is twice as large, and an octave lower. */
  size?: number;
  /** Added to the node's. */
  damping?: Unit.NormalRange;
  /** The level of the contact burst, from 0 to 4. */
  noise?: Unit.GainFactor;
  hardness?: Unit.NormalRange;
  position?: Unit.NormalRange;
  /** From -1, left, to 1, right. */
  pan?: Unit.AudioRange;
}

export interface BounceOptions extends StrikeOptions {
  /** From the first contact to the second. Default 0.3 s. */
  interval?: Unit.Time;
  /** The share of its speed that each rebound keeps, from 0 to 0.99. Default 0.7. */
  restitution?: Unit.NormalRange;
}

export interface ShatterOptions extends StrikeOptions {
  /** From 1 to 64. Default 32. */
  pieces?: number;
}

export function checkBody(body: ImpactBody | null): ImpactBody | null {
  return body === null ? null : checkChoice("body", body, BODY_NAMES);
}

export function noteToHz(context: BaseContext, note: Unit.Frequency): number {
  return toHz(context, "note", note, MIN_MODE_HZ, MAX_MODE_HZ);
}

/** A note as plain data: a name stays a name, and anything else becomes Hz. */
export function checkNote(context: BaseContext, note: Unit.Frequency | null): Unit.Frequency | null {
  if (note === null) return null;
  const hz = noteToHz(context, note);
  return typeof note === "string" ? note : hz;
}
