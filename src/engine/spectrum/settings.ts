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
