import { type TextureEvent, textureInfo } from "../src/textures/protocol.js";
import type { TextureRecipe } from "../src/textures/format/recipe.js";
import { TextureEngine } from "../src/textures/texture-engine.js";
import { registerEngine } from "./host/processor.js";

// Each node sends its own recipe, so that an app carries only those that it uses.
registerEngine<TextureRecipe, TextureEvent>({
  info: textureInfo({}),
  create: (setup, recipe) => new TextureEngine(setup, recipe),
});
