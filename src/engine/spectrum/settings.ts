import type { Formant, Shape } from "./shapes.js";

/** A spectral envelope as a preset gives it. */
export interface SpectrumSettings {
  shapes: Shape[];
  morph: number;
  tilt: number;
  shift: number;
  peaks: Partial<Formant>[];
}

export function spectrumDefaults(): SpectrumSettings {
  return { shapes: ["flat"], morph: 0, tilt: 0, shift: 0, peaks: [] };
}

/** The values of an envelope's signals, under names like `spectrum.tilt`. */
export function signalsOfSpectrum(
  name: string,
  { morph, tilt, shift, peaks }: SpectrumSettings,
): Record<string, number> {
  const signals = { [`${name}.morph`]: morph, [`${name}.tilt`]: tilt, [`${name}.shift`]: shift };
  peaks.forEach((peak, index) => {
    for (const [field, value] of Object.entries(peak)) signals[`${name}.peak${index}.${field}`] = value;
  });
  return signals;
}
