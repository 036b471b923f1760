// The limits, signals, configs and events that the main thread shares with the three engines.
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { EngineInfo } from "../engine/engine.js";
import type { SignalSpec } from "../engine/signals.js";
import { nearestPowerOfTwo } from "../math/scalars.js";
import { type PlaybackEvent, TEXTURE_SIGNALS } from "../synthesis/fades/playback.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import type { PackedModel } from "./model-packing/packed-model.js";
import type { TextureMap } from "./model-packing/texture-map.js";
import type { PackedSample } from "./sample-packing/packed-sample.js";
import type { Waveform } from "./sample-packing/waveform.js";

/** A frame of about `seconds`, whose half is a whole number of hops. */
export function frameSamples(seconds: number, sampleRate: number): number {
  return Math.max(2 * HOP_SAMPLES, nearestPowerOfTwo(seconds * sampleRate));
}

export const LONGEST_FRAME_SECONDS: number = 0.023;

/** The playhead runs a whole frame ahead of the output, so that a frame of transients can be equalised with no delay. */
function latencySamples(sampleRate: number): number {
  return frameSamples(LONGEST_FRAME_SECONDS, sampleRate) + CONTROL_BLOCK_SAMPLES;
}

const GAIN_SIGNAL: SignalSpec = { default: 1, min: 0, max: 100, units: "gain" };

export type PlayerSignal = "playbackRate" | "detune" | "density" | "tonal" | "noise" | "transients";

export const PLAYER_INFO: EngineInfo<PlayerSignal> = {
  name: "spectral-player",
  signals: {
    // Not "positive", whose ramps are exponential: it must be able to pass through 0.
    playbackRate: { default: 1, min: -100, max: 100, units: "number" },
    detune: { default: 0, min: -4800, max: 4800, units: "cents" },
    density: { default: 1, min: 0, max: 1, units: "normalRange" },
    tonal: GAIN_SIGNAL,
    noise: GAIN_SIGNAL,
    transients: GAIN_SIGNAL,
  },
  latencySamples,
};

export type RecordedTextureSignal = "intensity" | "width" | "eventRate";

export const RECORDED_TEXTURE_INFO: EngineInfo<RecordedTextureSignal> = {
  name: "recorded-texture",
  signals: /* @__PURE__ */ Object.assign(
    { eventRate: { default: 1, min: 0, max: 16, units: "number" } as const },
    TEXTURE_SIGNALS,
  ),
  placedAs: "independent",
  latencySamples,
};

/** Times are in seconds of the model. */
export interface PlayerSettings {
  loop: boolean;
  loopStart: number;
  /** 0 stands for the end of the model. */
  loopEnd: number;
  /** Seconds of output over which the sound fades as the model runs out. */
  fadeOut: number;
  preserveFormants: boolean;
  /** Plays the model as if it were reversed: offsets and loop points count from its end. */
  reverse?: boolean;
}

export interface PlayerConfig {
  /** Without one the engine is silent until it is sent one. */
  model?: PackedModel;
  settings: PlayerSettings;
}

export type PlayerEvent =
  | { type: "model"; model: PackedModel }
  | { type: "settings"; settings: PlayerSettings }
  /** Without `stopsAtEnd` the playhead waits at the end of the model, and comes back if the rate turns round. */
  | { type: "start"; offset: number; fadeSeconds: number; stopsAtEnd?: boolean }
  | { type: "stop"; fadeSeconds: number };

export interface PackedTexture {
  model: PackedModel;
  map: TextureMap;
}

export interface RecordedTextureConfig {
  /** Without one the engine is silent until it is sent one. */
  texture?: PackedTexture;
}

export type RecordedTextureEvent = { type: "texture"; texture: PackedTexture } | PlaybackEvent;

export const MAX_POLYPHONY: number = 128;
export const MAX_SAMPLER_HZ: number = 24000;

export type SamplerSignal = "morph" | "detune" | "playbackRate" | "tonal" | "noise";

export const SAMPLER_INFO: EngineInfo<SamplerSignal> = {
  name: "spectral-sampler",
  signals: {
    morph: { default: 0, min: 0, max: 1, units: "normalRange" },
    detune: { default: 0, min: -4800, max: 4800, units: "cents" },
    playbackRate: { default: 1, min: 0, max: 100, units: "number" },
    tonal: GAIN_SIGNAL,
    noise: GAIN_SIGNAL,
  },
  latencySamples: () => HOP_SAMPLES,
};

export interface SamplerSettings {
  maxPolyphony: number;
  preserveFormants: boolean;
  sustain: boolean;
}

export const SAMPLER_CURVES = ["mixed", "linear", "exponential"] as const;

/** The shape of a note's attack and release, as on `Tone.Sampler`. A `mixed` one is linear and then exponential. */
export type SamplerCurve = (typeof SAMPLER_CURVES)[number];

/** One recording on the keyboard. It has a waveform, a model or both. */
export interface SamplerZone {
  /** Of two zones at one key, the one with the higher id plays, unless both are layers. */
  id: number;
  /** In semitones from A4. */
  key: number;
  /** The velocity that it was played at, if it is a layer. */
  velocity?: number;
  /** The note at which it is played as recorded. */
  rootHz: number;
  waveform: Waveform | null;
  model: PackedSample | null;
}

export interface SamplerConfig {
  settings: SamplerSettings;
  /** Without any, notes wait for them. */
  samples: PackedSample[];
  /** The recordings that have a waveform. */
  zones?: SamplerZone[];
  morphTarget: PackedSample | null;
}

export type SamplerEvent =
  /** `attack` and `release` are seconds. */
  | { type: "attack"; id: number; frequency: number; velocity: number; attack: number; curve?: SamplerCurve }
  | { type: "release"; id: number; release: number }
  | { type: "settings"; settings: SamplerSettings }
  /** With `isAdded` the samples join those that it has, and win over those of the same note. */
  | { type: "samples"; samples: PackedSample[]; isAdded: boolean }
  /** `removed` has ids. `awaitedKeys` are those of the zones that are yet to come. */
  | { type: "zones"; added: SamplerZone[]; removed: number[]; awaitedKeys: number[] }
  /** Gives a zone the model of its waveform. */
  | { type: "zoneModel"; id: number; model: PackedSample }
  | { type: "morphTarget"; morphTarget: PackedSample | null };
