import type { EngineInfo } from "../engine/engine.js";
import { WET_SIGNAL } from "../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";

/** An impulse response this long on each side of its centre resolves the default bands. */
const MIN_HALF_LENGTH_SECONDS: number = 0.037;
/** Narrower bands need a half length of this many periods of their spacing. */
const HALF_LENGTH_PERIODS: number = 1.6;
const VOCODER_SECONDS: number = 0.025;

function powerOfTwoUpTo(value: number): number {
  return 2 ** Math.floor(Math.log2(value));
}

/** In samples: half the length of the FIR filter, and the hop of its overlap-save convolution. */
export function filterPlan(sampleRate: number, centresHz: ArrayLike<number> = []): { halfLength: number; hop: number } {
  let seconds = MIN_HALF_LENGTH_SECONDS;
  for (let band = 1; band < centresHz.length; band++)
    seconds = Math.max(seconds, HALF_LENGTH_PERIODS / (centresHz[band] - centresHz[band - 1]));
  const halfLength = 4 * Math.floor((seconds * sampleRate) / 4);
  return { halfLength, hop: Math.max(CONTROL_BLOCK_SAMPLES, powerOfTwoUpTo(halfLength / 3)) };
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
    const { halfLength, hop } = filterPlan(sampleRate, centresHz);
    return halfLength + hop;
  },
};

/** The STFT size, which is also the vocoder's latency. */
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
