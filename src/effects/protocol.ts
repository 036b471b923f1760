import type { EngineInfo } from "../engine/engine.js";
import { WET_SIGNAL } from "../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";

/** A filter that reaches this far to each side of a sample can part the default bands. */
const LEAST_REACH_SECONDS: number = 0.037;
/** Narrower bands need this many cycles of their spacing. */
const REACH_CYCLES: number = 1.6;
const VOCODER_SECONDS: number = 0.025;

function powerOfTwoUpTo(value: number): number {
  return 2 ** Math.floor(Math.log2(value));
}

/** In samples: how far the filter reaches to each side, and how many it makes at a time. */
export function filterPlan(sampleRate: number, centresHz: ArrayLike<number> = []): { reach: number; hop: number } {
  let seconds = LEAST_REACH_SECONDS;
  for (let band = 1; band < centresHz.length; band++)
    seconds = Math.max(seconds, REACH_CYCLES / (centresHz[band] - centresHz[band - 1]));
  const reach = 4 * Math.floor((seconds * sampleRate) / 4);
  return { reach, hop: Math.max(CONTROL_BLOCK_SAMPLES, powerOfTwoUpTo(reach / 3)) };
}

export type FilterSignal = "wet" | "freeze";

/** Freezes the present moment, cross-fading from the last one. If `freeze` is 0, it goes to 1. */
export interface FilterEvent {
  type: "capture";
}

export const FILTER_INFO: EngineInfo<FilterSignal> = {
  name: "filter",
  audioInputs: 1,
  signals: { wet: WET_SIGNAL, freeze: { default: 0, min: 0, max: 1, units: "normalRange" } },
  latencySamples(sampleRate, centresHz) {
    const { reach, hop } = filterPlan(sampleRate, centresHz);
    return reach + hop;
  },
};

/** Also its latency. */
export function vocoderFrameSamples(sampleRate: number): number {
  return Math.max(2 * CONTROL_BLOCK_SAMPLES, powerOfTwoUpTo(VOCODER_SECONDS * sampleRate));
}

export type VocoderSignal = "wet" | "noise" | "attack" | "release" | "formant";

export const VOCODER_INFO: EngineInfo<VocoderSignal> = {
  name: "vocoder",
  audioInputs: 2,
  signals: {
    wet: WET_SIGNAL,
    noise: { default: 1, min: 0, max: 4, units: "gain" },
    attack: { default: 0.002, min: 0, max: 10, units: "time" },
    release: { default: 0.012, min: 0, max: 10, units: "time" },
    formant: { default: 0, min: -2400, max: 2400, units: "cents" },
  },
  latencySamples: vocoderFrameSamples,
};
