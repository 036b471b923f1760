export type { Breakpoints, Keyframe, TimbreOptions } from "../../src/partials/checks.js";
export type { PartialsNode } from "./partials-node.js";
export type { PartialsOptions } from "./options.js";
export { PartialsSynth, type PartialsSynthOptions } from "./partials-synth.js";
export { PolyPartialsSynth, type PolyPartialsSynthOptions } from "./poly-partials-synth.js";
export type { PartialsPreset } from "../../src/partials/presets/index.js";
