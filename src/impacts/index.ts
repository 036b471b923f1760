export { type ImpactMode, type ImpactStrikeSettings, impactConfig, impactRelease, impactStrike } from "./events.js";
export { IMPACT_ENGINE } from "./impact-engine.js";
export type { ImpactBody, ImpactConfig, ImpactEvent, ImpactMaterial, ImpactSignal } from "./protocol.js";
