export { NOISE_ENGINE } from "./definition.js";
export type { NoiseEvent } from "./protocol.js";
