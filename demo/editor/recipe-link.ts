// How the editor's recipe and settings stand in a link.
import type { RecipeInput } from "tone-spectral";
import { isDrawing } from "../pages/equalisers.js";
import { COMMON_CONTROLS } from "../pages/instruments.js";
import { PAGE_SETTINGS } from "../pages/patch.js";
import { signalControls } from "../pages/recipe-controls.js";
import { type Settings, readSettings } from "../pages/settings.js";
import { type Control, accepts } from "../ui/controls.js";
import { formatJson, readJson } from "./json-text.js";
import { MAX_RECIPE_LENGTH, readRecipe } from "./read-recipe.js";
import { STARTING_RECIPES } from "./starting-recipes.js";

/** The name of a starting recipe, a recipe, or text that has a fault. */
export type RecipeSource = string | object;

export const USUAL_START: string = "crickets";

export function controlsOf(recipe: RecipeInput | undefined): Control[] {
  const presets = Object.keys(recipe?.presets ?? {});
  return [
    ...(presets.length > 0 ? [{ path: "preset", choices: presets, unset: "none" }] : []),
    ...signalControls(recipe ?? {}).filter(({ path }) => !PAGE_SETTINGS.includes(path)),
    ...COMMON_CONTROLS,
  ];
}

export function suits(recipe: RecipeInput | undefined, path: string, value: unknown): boolean {
  return isDrawing(path, value) || controlsOf(recipe).some((one) => one.path === path && accepts(one, value));
}

export function textOf(source: RecipeSource): string {
  if (typeof source === "string" && !Object.hasOwn(STARTING_RECIPES, source)) return source;
  // Computed values have up to 17 digits, and five are more than can be heard.
  const round = (_: string, value: unknown): unknown => (typeof value === "number" ? +value.toPrecision(5) : value);
  const json = typeof source === "string" ? JSON.stringify(STARTING_RECIPES[source], round) : JSON.stringify(source);
  try {
    const text =
      json.length <= MAX_RECIPE_LENGTH ? formatJson(readJson(json, "").value, innerWidth < 560 ? 26 : 62) : json;
    return text.length <= MAX_RECIPE_LENGTH ? text : json;
  } catch {
    // It is too deep to lay out, which the editor reports.
    return json;
  }
}

/** A link gives its recipe first, since that decides which settings can follow. Without one, it means the crickets. */
export function readLink(): { source: RecipeSource; settings: Settings } {
  let recipe: RecipeInput | undefined = STARTING_RECIPES[USUAL_START];
  let count = 0;
  const { recipe: source = USUAL_START, ...settings } = readSettings((path, value) => {
    // Beside a faulty recipe, its signals cannot be checked. The page drops those that do not suit it.
    if (count++ > 0 || path !== "recipe") return path !== "recipe" && (!recipe || suits(recipe, path, value));
    const text = textOf(value as RecipeSource);
    recipe = readRecipe(text).recipe;
    return text.length <= MAX_RECIPE_LENGTH;
  });
  return { source: source as RecipeSource, settings };
}
