export {
  type ImpactShatterSettings,
  type ImpactStrikeSettings,
  impactConfig,
  impactDamp,
  impactRelease,
  impactShatter,
  impactStrike,
} from "./builders.js";
export {
  CONTACT_ENGINE,
  type ContactSettings,
  IMPACT_ENGINE,
  type ObjectSettings,
  RESONATOR_ENGINE,
} from "./definition.js";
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
