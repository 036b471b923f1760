import type { RecipeInput } from "tone-spectral";
import type { Control } from "../ui/controls.js";

const UNITS: Record<string, string> = { normalRange: "%", cents: "cents", time: "s", frequency: "Hz", gain: "×" };

/** A slider for `intensity`, for each signal that the recipe declares, and for `width`. */
export function signalControls({ signals }: Pick<RecipeInput, "signals">): Control[] {
  const shared = { min: 0, max: 1, units: "normalRange", inOctaves: false };
  return Object.entries({ intensity: shared, ...signals, width: shared }).map(
    ([path, { min, max, units = "number", inOctaves }]) => ({
      path,
      min,
      max,
      unit: inOctaves ? "×" : (UNITS[units] ?? ""),
      step: units === "cents" && max - min >= 1200 ? 100 : Math.min(0.01, (max - min) / 100) || 1,
    }),
  );
}
