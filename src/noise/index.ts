export { NOISE_ENGINE } from "./noise-engine.js";
export type { NoiseEvent } from "./protocol.js";
