export { FOOTSTEP_ENGINE } from "./definition.js";
export type { FootstepConfig, FootstepEvent, FootstepShoe, FootstepSignal, FootstepSurface } from "./protocol.js";
