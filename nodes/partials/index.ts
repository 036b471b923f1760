export type { Keyframe } from "../../src/partials/settings.js";
export type { Breakpoints, TimbreOptions } from "../../src/partials/timbre.js";
export type { PartialsNode } from "./partials-node.js";
export type { PartialsOptions } from "./options.js";
export { PartialsSynth, type PartialsSynthOptions } from "./partials-synth.js";
export { PolyPartialsSynth, type PolyPartialsSynthOptions } from "./poly-partials-synth.js";
export type { PartialsPreset } from "../../src/partials/presets.js";
