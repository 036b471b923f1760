import type { EngineInfo } from "../engine/engine.js";
import { TICK_SAMPLES } from "../engine/tick.js";

export type ImpactSignal = "hardness" | "position" | "damping" | "blur" | "noise" | "detune";

export const DEFAULT_HARDNESS: number = 0.5;
export const DEFAULT_POSITION: number = 0.4;

export const IMPACT_INFO: EngineInfo<ImpactSignal> = {
  name: "impacts",
  signals: {
    hardness: { default: DEFAULT_HARDNESS, min: 0, max: 1, units: "normalRange" },
    position: { default: DEFAULT_POSITION, min: 0, max: 1, units: "normalRange" },
    damping: { default: 0, min: 0, max: 1, units: "normalRange" },
    blur: { default: 0, min: 0, max: 1, units: "normalRange" },
    noise: { default: 1, min: 0, max: 4, units: "gain" },
    detune: { default: 0, min: -9600, max: 9600, units: "cents" },
  },
  // A change is gathered over one tick and ramped in over the next.
  latencySamples: () => TICK_SAMPLES,
};

export type ImpactMaterial = "glass" | "metal" | "wood" | "ceramic" | "stone" | "plastic";
export type ImpactBody = "bar" | "plate" | "bell" | "bowl" | "membrane";

export const MATERIAL_NAMES: readonly ImpactMaterial[] = ["glass", "metal", "wood", "ceramic", "stone", "plastic"];
export const BODY_NAMES: readonly ImpactBody[] = ["bar", "plate", "bell", "bowl", "membrane"];

export const MAX_MODES: number = 1024;

export interface ImpactMode {
  /** In Hz. */
  frequency: number;
  /** Linear. */
  gain: number;
  /** Seconds to fall 60 dB. */
  decay: number;
}

/** Frequency, gain and decay of each mode in turn, from the lowest frequency up. */
export type PackedModes = Float32Array;

export interface StrikeEvent {
  type: "strike";
  material: ImpactMaterial;
  velocity: number;
  /** Where the lowest mode lands. By default, the material's own pitch or the modes as given. */
  hz?: number;
  /** By default, the material's own. */
  body?: ImpactBody;
  /** Custom modes, or the key under which they were stored. */
  modes?: PackedModes | number;
  hardness?: number;
  position?: number;
  /** The level of the contact burst. Like `hardness` and `position`, it is by default the signal's. */
  noise?: number;
  pan?: number;
  /** Above 0. A strike that has one is a held note, which a release can name. */
  id?: number;
}

export interface ReleaseEvent {
  type: "release";
  /** The time to fall 60 dB. */
  seconds: number;
  /** One held note, or every held note, or every strike. */
  target: number | "held" | "all";
}

export type ImpactEvent =
  | StrikeEvent
  | ReleaseEvent
  /** Keeps modes for later strikes, or with `null` forgets them. */
  | { type: "store"; key: number; modes: PackedModes | null }
  | { type: "polyphony"; maxPolyphony: number };

export interface ImpactConfig {
  maxPolyphony: number;
}
