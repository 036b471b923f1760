// The limits, signals, config and events that the main thread and the partials engine share.
import type { AdsrSettings } from "../engine/adsr.js";
import type { EngineInfo } from "../engine/engine.js";
import type { ShapeData } from "../engine/spectrum/shapes.js";

export const MAX_PARTIALS: number = 16384;
export const MAX_VOICES: number = 256;
export const MAX_UNISON: number = 8;
export const MAX_NOTE_HZ: number = 96000;
/** As in `Tone.Synth`, a note fainter than this is not glided from. */
export const GLIDE_LEVEL: number = 0.05;
/** Signals are heard a hop and a half late: a frame is built a hop ahead, and its chirp looks half a hop further. */
const LATENCY_SAMPLES: number = 192;

export type PartialsSignal =
  | "frequency"
  | "detune"
  | "inharmonicity"
  | "bandwidth"
  | "spread"
  | "noise"
  | "vibrato"
  | "vibratoRate"
  | "jitter"
  | "shimmer"
  | "scoop"
  | "unisonDetune"
  | "tremolo"
  | "noiseResonance"
  | "overblow";

export const PARTIALS_INFO: EngineInfo<PartialsSignal> = {
  name: "partials",
  signals: {
    frequency: { default: 440, min: 0, max: MAX_NOTE_HZ, units: "frequency" },
    detune: { default: 0, min: -9600, max: 9600, units: "cents" },
    inharmonicity: { default: 0, min: 0, max: 1, units: "normalRange" },
    bandwidth: { default: 0, min: 0, max: 1, units: "normalRange" },
    spread: { default: 50, min: 1, max: 100, units: "positive" },
    noise: { default: 0, min: 0, max: 16, units: "gain" },
    vibrato: { default: 0, min: 0, max: 1200, units: "cents" },
    vibratoRate: { default: 5.5, min: 0, max: 20, units: "positive" },
    jitter: { default: 0, min: 0, max: 100, units: "cents" },
    shimmer: { default: 0, min: 0, max: 1, units: "normalRange" },
    scoop: { default: 0, min: -1200, max: 1200, units: "cents" },
    unisonDetune: { default: 0, min: 0, max: 1200, units: "cents" },
    tremolo: { default: 0, min: 0, max: 1, units: "normalRange" },
    noiseResonance: { default: 0, min: 0, max: 1, units: "normalRange" },
    overblow: { default: 0, min: 0, max: 20000, units: "positive" },
  },
  extraSpectra: ["noiseSpectrum"],
  latencySamples: () => LATENCY_SAMPLES,
};

/** Lists of one length that include the deviation and phase envelopes. A partial sounds as `amplitude * cos(2π * phase)`. */
export interface TimbreData {
  amplitudes: Float32Array;
  ratios: Float64Array;
  /** Turns, at the start of a note. */
  phases: Float32Array;
}

export interface KeyframeData {
  /** Seconds from the start of a note. */
  time: number;
  shape: ShapeData;
}

export interface PartialsSettings {
  /** In order of time. */
  keyframes: KeyframeData[];
  evenLoudness: boolean;
  chirps: boolean;
  maxPolyphony: number;
  /** Unison voices for each note that starts from silence. Default 1. */
  unison?: number;
}

export interface PartialsConfig extends PartialsSettings {
  timbre: TimbreData;
  /** One voice, which each new note takes over. */
  monophonic: boolean;
}

export interface PartialsAttack {
  type: "attack";
  /** Hz. Without it the note follows the `frequency` signal. */
  frequency?: number;
  velocity: number;
  envelope: AdsrSettings;
  /** Seconds to glide from the last pitch, if a monophonic voice still sounds. */
  portamento?: number;
  id?: number;
}

/** Ends the note with an `id`; or the longest held at a `frequency`; or with neither, all. */
export interface PartialsRelease {
  type: "release";
  envelope: AdsrSettings;
  id?: number;
  frequency?: number;
}

export type PartialsEvent =
  | PartialsAttack
  | PartialsRelease
  /** The `frequency` signal has jumped: a monophonic voice follows on this sample. */
  | { type: "note"; portamento: number }
  | { type: "timbre"; timbre: TimbreData; rampSeconds: number }
  | { type: "settings"; settings: Partial<PartialsSettings> };
