import type { TextureRecipe } from "../src/textures/format/recipe.js";
import { type TextureEvent, VOICED_ENGINE_NAME, textureInfo } from "../src/textures/protocol.js";
import { TextureEngine } from "../src/textures/texture-engine.js";
import { createVoices } from "../src/textures/voices/voices.js";
import { registerEngine } from "./host/processor.js";

registerEngine<TextureRecipe, TextureEvent>({
  info: textureInfo({}, VOICED_ENGINE_NAME),
  create: (setup, recipe) => new TextureEngine(setup, recipe, createVoices),
});
