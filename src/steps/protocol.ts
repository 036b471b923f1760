import type { EngineInfo } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";

export type FootstepSurface = "stone" | "wood" | "metal" | "gravel" | "sand" | "snow" | "grass" | "water";
export type FootstepShoe = "boot" | "heel" | "trainer" | "bare";
export type FootstepSignal = "speed" | "weight";

export interface FootstepConfig {
  /** Default `"stone"`. */
  surface?: FootstepSurface;
  /** Default `"boot"`. */
  shoe?: FootstepShoe;
}

export type FootstepEvent =
  | { type: "start" }
  /** Without `fadeSeconds`, the last step dies away by itself. */
  | { type: "stop"; fadeSeconds?: number }
  | { type: "step"; velocity: number; surface?: FootstepSurface }
  /** It applies from the next step. What is left out stays as it is. */
  | ({ type: "change" } & FootstepConfig);

export const DEFAULT_SPEED: number = 1.4;
export const DEFAULT_WEIGHT: number = 75;
/** Every step is silent after this long. */
export const MAX_STEP_SECONDS: number = 2;

export const FOOTSTEP_INFO: EngineInfo<FootstepSignal> = {
  name: "footstep",
  signals: {
    speed: { default: DEFAULT_SPEED, min: 0, max: 1000, units: "positive" },
    weight: { default: DEFAULT_WEIGHT, min: 0, max: 100000, units: "positive" },
  },
  placedAs: "mono",
  latencySamples: () => 2 * CONTROL_BLOCK_SAMPLES,
};
