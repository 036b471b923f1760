import type { BaseContext, Unit } from "tone";
import { checkList, checkObject } from "../../../src/math/checks.js";
import { type Shape, type ShapeData, checkShapes } from "../../../src/engine/spectrum/shapes.js";
import { MAX_PEAKS, SPECTRUM_SIGNALS } from "../../../src/engine/spectrum/signals.js";
import { checkSignalValue } from "../signals/signal-param.js";

export interface PeakOptions {
  frequency: Unit.Frequency;
  /** Hz between the points at which it has half its gain in dB. */
  bandwidth: number;
  /** dB. */
  gain: number;
}

export interface SpectrumOptions {
  shapes: Shape[];
  morph: Unit.NormalRange;
  /** dB per octave about 1 kHz. */
  tilt: number;
  shift: Unit.Cents;
  peaks: Partial<PeakOptions>[];
}

export const PEAK_FIELDS: readonly (keyof PeakOptions)[] = ["frequency", "bandwidth", "gain"];

/** Checks the options that are given. Signals come back under their full names. A list of peaks replaces all of them. */
export function checkSpectrumOptions(
  context: BaseContext,
  name: string,
  options: Partial<SpectrumOptions>,
): { shapes?: ShapeData[]; signals: Record<string, number> } {
  const { shapes, peaks, morph, tilt, shift } = checkObject(name, options);
  const given: Record<string, unknown> = { morph, tilt, shift };
  if (peaks !== undefined) {
    const list = checkList(`${name}.peaks`, peaks, 0, MAX_PEAKS, checkObject);
    for (let peak = 0; peak < MAX_PEAKS; peak++) {
      for (const field of PEAK_FIELDS) {
        given[`peak${peak}.${field}`] = list[peak]?.[field] ?? SPECTRUM_SIGNALS[`peak${peak}.${field}`].default;
      }
    }
  }
  const signals: Record<string, number> = {};
  for (const [key, value] of Object.entries(given)) {
    if (value !== undefined)
      signals[`${name}.${key}`] = checkSignalValue(context, `${name}.${key}`, SPECTRUM_SIGNALS[key], value);
  }
  return { shapes: shapes === undefined ? undefined : checkShapes(`${name}.shapes`, shapes), signals };
}
