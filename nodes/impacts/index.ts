export type { ImpactPreset } from "../../src/impacts/presets.js";
export type { ImpactBody, ImpactMaterial, ImpactMode } from "../../src/impacts/protocol.js";
export { ImpactSynth } from "./impact-synth.js";
export type { BounceOptions, ImpactSynthOptions, StrikeOptions } from "./options.js";
