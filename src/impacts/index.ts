export { IMPACT_ENGINE } from "./definition.js";
export { CONTACT_ENGINE, type ContactSettings, type ObjectSettings, RESONATOR_ENGINE } from "./driven-definitions.js";
export { impactDamp, impactRelease } from "./checks.js";
export {
  type ImpactShatterSettings,
  type ImpactStrikeSettings,
  impactConfig,
  impactShatter,
  impactStrike,
} from "./builders.js";
export type { ImpactPreset } from "./presets/index.js";
export type {
  ContactAction,
  ImpactBand,
  ImpactBody,
  ImpactConfig,
  ImpactEvent,
  ImpactMaterial,
  ImpactMode,
  ImpactSignal,
} from "./protocol.js";
