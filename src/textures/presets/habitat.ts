// What the recipes of the animals share.
import type { Amount, BedRecipe, SignalRecipe } from "../format/recipe.js";

/** The signal that thins out a species. At 1 it has its usual numbers. */
export function abundance(usual: number = 1): SignalRecipe {
  return { default: usual, min: 0, max: 4, units: "positive" };
}

/** A count of callers, which `intensity` divides or multiplies by up to 4. */
export function population(usual: number, ...signals: string[]): Amount {
  return { value: usual, by: { intensity: 4 }, times: signals };
}

/** Still air out of doors, so that the gaps between calls are not digital silence. It needs a drift named `breath`. */
export function hush(): BedRecipe {
  // prettier-ignore
  return {
    colour: [[40, -6], [200, 0], [800, -4], [2500, -11], [4000, -20], [5000, -34]],
    level: { db: -60, by: { breath: 2 }, times: ["hush"] },
  };
}
