import type { SignalRecipe } from "../format/recipe.js";

export function level(): SignalRecipe {
  return { default: 1, min: 0, max: 4, units: "gain" };
}

export function share(usual: number): SignalRecipe {
  return { default: usual, min: 0, max: 1, units: "normalRange" };
}

/** Noise has no highest peak, so only a limiter can keep a long run from clipping. */
export const UNDER_FULL_SCALE_DB: number = -0.2;
