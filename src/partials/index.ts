export { type PartialsEngineOptions, partialsConfig } from "./config.js";
export { PARTIALS_ENGINE } from "./definition.js";
export { type PartialsNote, partialsAttack, partialsEdit, partialsRelease } from "./events.js";
export type { PartialsPreset } from "./presets.js";
export type { PartialsConfig, PartialsEvent, PartialsSignal } from "./protocol.js";
export type { Keyframe } from "./settings.js";
export type { Breakpoints, TimbreOptions } from "./timbre.js";
