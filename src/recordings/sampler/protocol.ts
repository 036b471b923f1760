import type { EngineInfo } from "../../engine/engine.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { PackedSample } from "../samples/packed-sample.js";

export const MAX_POLYPHONY: number = 128;
export const MAX_SAMPLER_HZ: number = 24000;

export type SamplerSignal = "morph" | "detune" | "playbackRate" | "tonal" | "noise";

export const SAMPLER_INFO: EngineInfo<SamplerSignal> = {
  name: "spectral-sampler",
  signals: {
    morph: { default: 0, min: 0, max: 1, units: "normalRange" },
    detune: { default: 0, min: -4800, max: 4800, units: "cents" },
    playbackRate: { default: 1, min: 0, max: 100, units: "number" },
    tonal: { default: 1, min: 0, max: 100, units: "gain" },
    noise: { default: 1, min: 0, max: 100, units: "gain" },
  },
  latencySamples: () => HOP_SAMPLES,
};

export interface SamplerSettings {
  maxPolyphony: number;
  preserveFormants: boolean;
  sustain: boolean;
}

export interface SamplerConfig {
  settings: SamplerSettings;
  /** Without any, notes wait for them. */
  samples: PackedSample[];
  morphTarget: PackedSample | null;
}

export type SamplerEvent =
  /** `attack` and `release` are seconds. */
  | { type: "attack"; id: number; frequency: number; velocity: number; attack: number }
  | { type: "release"; id: number; release: number }
  | { type: "settings"; settings: SamplerSettings }
  /** With `isAdded` the samples join those that it has, and win over those of the same note. */
  | { type: "samples"; samples: PackedSample[]; isAdded: boolean }
  | { type: "morphTarget"; morphTarget: PackedSample | null };
