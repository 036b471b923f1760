/**
 * Machines, bubbles, chimes, stones and applause, as recipes for `CustomTexture` and `textureEngine`.
 * @module tone-spectral/recipes
 */
export { applause } from "./applause.js";
export { cabin } from "./cabin.js";
export { fan } from "./fan.js";
export type { ReadyRecipe } from "./ready-recipe.js";
export { stones } from "./stones.js";
export { train } from "./train.js";
export { underwater } from "./underwater.js";
export { windChimes } from "./wind-chimes.js";
