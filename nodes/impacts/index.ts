export type { ImpactMode } from "../../src/impacts/events.js";
export type { ImpactPreset } from "../../src/impacts/presets.js";
export type { ImpactBody, ImpactMaterial } from "../../src/impacts/protocol.js";
export { ImpactSynth } from "./impact-synth.js";
export type { BounceOptions, ImpactSynthOptions, StrikeOptions } from "./options.js";
