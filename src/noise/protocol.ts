import type { AdsrSettings } from "../engine/adsr.js";
import type { EngineInfo } from "../engine/engine.js";
import { bandNoiseLatency } from "../synthesis/band-noise/figures.js";

export type NoiseEvent =
  { type: "attack"; envelope: AdsrSettings; velocity: number } | { type: "release"; envelope: AdsrSettings };

export const NOISE_INFO: EngineInfo<"width"> = {
  name: "noise",
  signals: { width: { default: 0, min: 0, max: 1, units: "normalRange" } },
  latencySamples: bandNoiseLatency,
};
