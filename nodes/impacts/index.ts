export type { ImpactPreset } from "../../src/impacts/presets/index.js";
export type { ContactAction, ImpactBand, ImpactBody, ImpactMaterial, ImpactMode } from "../../src/impacts/protocol.js";
export { ContactSynth, type ContactSynthOptions } from "./contact-synth.js";
export { ImpactSynth } from "./impact-synth.js";
export type {
  BounceOptions,
  CollideOptions,
  CollidingBody,
  ImpactSynthOptions,
  ShatterOptions,
  StrikeOptions,
} from "./options.js";
export type { ObjectOptions } from "./object-options.js";
export { Resonator, type ResonatorOptions } from "./resonator.js";
