export { type ImpactStrikeSettings, impactConfig, impactRelease, impactStrike } from "./events.js";
export { IMPACT_ENGINE } from "./impact-engine.js";
export type { ImpactBody, ImpactConfig, ImpactEvent, ImpactMaterial, ImpactMode, ImpactSignal } from "./protocol.js";
