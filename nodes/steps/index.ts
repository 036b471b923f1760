export type { FootstepShoe, FootstepSurface } from "../../src/steps/protocol.js";
export { type FootstepReport, FootstepSynth, type FootstepSynthOptions, type StepOptions } from "./footstep-synth.js";
