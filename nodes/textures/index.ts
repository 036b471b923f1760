export { FireTexture, type FireTextureOptions } from "./fire-texture.js";
export type { FirePreset } from "../../src/textures/recipes/fire.js";
export { WindTexture, type WindTextureOptions } from "./wind-texture.js";
export type { WindPreset } from "../../src/textures/recipes/wind.js";
export { RainTexture, type RainTextureOptions } from "./rain-texture.js";
export type { RainPreset, RainSurface } from "../../src/textures/recipes/rain.js";
export { WaveTexture, type WaveTextureOptions } from "./wave-texture.js";
export type { WavePreset } from "../../src/textures/recipes/wave.js";
