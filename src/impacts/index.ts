export { IMPACT_ENGINE } from "./definition.js";
export { impactRelease } from "./events.js";
export { type ImpactStrikeSettings, impactConfig, impactStrike } from "./makers.js";
export type { ImpactPreset } from "./presets.js";
export type { ImpactBody, ImpactConfig, ImpactEvent, ImpactMaterial, ImpactMode, ImpactSignal } from "./protocol.js";
