export { PARTIALS_ENGINE } from "./partials-engine.js";
export { type PartialsNote, partialsAttack, partialsEdit, partialsRelease } from "./events.js";
export type { PartialsConfig, PartialsEvent, PartialsSignal } from "./protocol.js";
export { type Keyframe, type PartialsEngineOptions, partialsConfig } from "./settings.js";
export type { Breakpoints, TimbreOptions } from "./timbre.js";
