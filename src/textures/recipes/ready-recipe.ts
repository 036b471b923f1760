import type { SignalRecipe } from "../format/recipe.js";
import type { RecipeInput } from "../format/shorthand.js";

/** A recipe whose type names its signals and presets. */
export interface ReadyRecipe<Signal extends string, Preset extends string> extends RecipeInput {
  /** The default and the range of each signal but `intensity` and `width`. */
  signals: Record<Signal, SignalRecipe>;
  /** The values that each preset gives to signals. The first preset has the defaults. */
  presets: Record<Preset, Record<string, number>>;
}

/** A signal that turns a part down, or off. It is no `"gain"`, so it cannot raise the recipe's ceiling. */
export const share = (value: number): SignalRecipe => ({ default: value, min: 0, max: 1, units: "normalRange" });

/** A multiple of a machine's usual speed. As a weight it counts in octaves. */
export const speed = (min: number, max: number): SignalRecipe => ({
  default: 1,
  min,
  max,
  units: "positive",
  inOctaves: true,
});
