import { FIRE_INFO, RAIN_INFO, type TextureEvent, WAVE_INFO, WIND_INFO } from "../src/textures/protocol.js";
import type { TextureRecipe } from "../src/textures/recipe.js";
import { TextureEngine } from "../src/textures/texture-engine.js";
import { registerEngine } from "./host/processor.js";

// Each node sends its own recipe, so that an app carries only those that it uses.
for (const info of [FIRE_INFO, WIND_INFO, RAIN_INFO, WAVE_INFO]) {
  registerEngine<TextureRecipe, TextureEvent>({ info, create: (setup, recipe) => new TextureEngine(setup, recipe) });
}
