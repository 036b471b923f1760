export {
  type PartialsEngineOptions,
  type PartialsNote,
  partialsAttack,
  partialsConfig,
  partialsEdit,
  partialsRelease,
} from "./builders.js";
export type { Breakpoints, Keyframe, TimbreOptions } from "./checks.js";
export { PARTIALS_ENGINE } from "./definition.js";
export type { PartialsPreset } from "./presets/index.js";
export type { PartialsConfig, PartialsEvent, PartialsSignal } from "./protocol.js";
