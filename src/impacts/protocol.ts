import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { EngineInfo } from "../engine/engine.js";
import { WET_SIGNAL } from "../engine/signals.js";

export type ImpactSignal = "hardness" | "position" | "damping" | "blur" | "noise" | "detune";

export const DEFAULT_HARDNESS: number = 0.5;
export const DEFAULT_POSITION: number = 0.4;
/** The octaves by which the corner of a strike's spectrum rises over the range of `hardness`, and of velocity. */
export const HARDNESS_OCTAVES: number = 5;
export const VELOCITY_OCTAVES: number = 1.5;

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
  placedAs: "mono",
  // A change is read during one control block and ramped in over the next.
  latencySamples: () => CONTROL_BLOCK_SAMPLES,
};

export type ImpactMaterial = "glass" | "metal" | "wood" | "ceramic" | "stone" | "plastic" | "rubber";
export type ImpactBody = "bar" | "plate" | "bell" | "bowl" | "membrane" | "string";

export const MATERIAL_NAMES: readonly ImpactMaterial[] = [
  "glass",
  "metal",
  "wood",
  "ceramic",
  "stone",
  "plastic",
  "rubber",
];
export const BODY_NAMES: readonly ImpactBody[] = ["bar", "plate", "bell", "bowl", "membrane", "string"];

export const MAX_MODES: number = 1024;
export const MAX_GAIN: number = 1000;
export const MAX_RESIDUAL_BANDS: number = 128;
export const MIN_OBJECT_HZ: number = 1;
export const MAX_OBJECT_HZ: number = 96000;
export const MAX_RELEASE_SECONDS: number = 1000;
export const MAX_STRIKE_ID: number = 2 ** 30;
export const DEFAULT_POLYPHONY: number = 64;
export const DEFAULT_RELEASE_SECONDS: number = 0.1;
export const SHAKE_SECONDS: number = 0.03;
export const MIN_SIZE: number = 0.01;
export const MAX_SIZE: number = 100;

export interface ImpactMode {
  /** In Hz. */
  frequency: number;
  /** Linear. */
  gain: number;
  /** The T60: seconds to fall 60 dB. */
  decay: number;
  /** In degrees, at the strike. 0 is the start of a sine. */
  phase?: number;
}

/** A band of noise that reaches half-way to its neighbours. It has the power of a mode of the same `gain`. */
export type ImpactBand = Omit<ImpactMode, "phase">;

/** The frequency, gain and T60 of each mode in turn, from the lowest frequency up. */
export type PackedModes = Float32Array;

/** An object, as plain data for an engine. */
export interface ObjectData {
  material: ImpactMaterial;
  /** By default, the material's own. */
  body?: ImpactBody;
  /** Custom modes, which replace the material and the body. */
  modes?: PackedModes;
  /** The initial phase of each of `modes`, in cycles. */
  phases?: Float32Array;
  /** Beside `modes`: bands of noise, packed in the same way. */
  residual?: PackedModes;
  /** Beside `modes`: the frequency that `hz` moves. By default, the lowest mode. */
  pitch?: number;
  /** The pitch at which it sounds. By default, the material's own pitch or the modes as given. */
  hz?: number;
  /** 2 is twice as large, and an octave lower. */
  size?: number;
  /** The name of the preset whose object it is. That of an instrument selects its model, in place of the body's. */
  kind?: string;
}

/** How a preset's object answers a strike, beyond what its modes say. */
export interface StrikeTraits {
  /** A strike damps the last one of its pitch, as on one string or one tine. This is the T60 of that, in seconds. */
  restrike?: number;
  /** The fraction by which the modes start sharp at full velocity. They sag to the note as the lowest one dies. */
  sag?: number;
  /** It is shaken, with this many collisions a second. It swells for `SHAKE_SECONDS`, and only then decays. */
  shake?: number;
  /** Its noise comes from loose wires or beads, which are nearly as bright however softly it is played. */
  rattles?: boolean;
}

export interface StrikeEvent extends Omit<ObjectData, "modes"> {
  type: "strike";
  velocity: number;
  /** Custom modes, or the key under which they were stored. */
  modes?: PackedModes | number;
  hardness?: number;
  position?: number;
  /** The level of the contact burst. Like `hardness` and `position`, it is by default the signal's. */
  noise?: number;
  /** Added to the signal's. */
  damping?: number;
  /** Above 0, it replaces the signal's. */
  blur?: number;
  pan?: number;
  /** The x, y and z of a point, at which it stays while it rings. */
  place?: readonly number[];
  /** Above 0. A strike that has one is a held note, which a release can name. */
  id?: number;
  traits?: StrikeTraits;
  /** The kinds whose ringing strikes it damps. */
  choke?: readonly string[];
}

export interface ReleaseEvent {
  type: "release";
  /** The T60 after the release. */
  seconds: number;
  /** One held note, every held note, every strike, or those that an earlier release has left waiting. */
  target: number | "held" | "all" | "waiting";
  /** Only marks the strikes as waiting, as under a sustain pedal. */
  waits?: boolean;
  /** Limits `target` to the strikes that have this pitch before `size` scales it. */
  hz?: number;
}

/** Stores custom modes and their residual for later strikes. With `modes: null` it deletes the entry. */
export interface StoreEvent extends Pick<ObjectData, "phases" | "residual" | "pitch"> {
  type: "store";
  key: number;
  modes: PackedModes | null;
}

export type ImpactEvent = StrikeEvent | ReleaseEvent | StoreEvent | { type: "polyphony"; maxPolyphony: number };

export type ContactAction = "roll" | "scrape" | "rub";
export const ACTION_NAMES: readonly ContactAction[] = ["roll", "scrape", "rub"];

export type ContactSignal = "speed" | "force" | "roughness" | "damping" | "detune" | "pan";

export const CONTACT_INFO: EngineInfo<ContactSignal> = {
  name: "contact",
  signals: {
    speed: { default: 1, min: 0, max: 1000, units: "positive" },
    force: { default: 0.5, min: 0, max: 1, units: "normalRange" },
    roughness: { default: 0.5, min: 0, max: 1, units: "normalRange" },
    damping: IMPACT_INFO.signals.damping,
    detune: IMPACT_INFO.signals.detune,
    pan: { default: 0, min: -1, max: 1, units: "number" },
  },
  placedAs: "mono",
  latencySamples: () => CONTROL_BLOCK_SAMPLES,
};

export interface ContactConfig {
  object: ObjectData;
  action: ContactAction;
}

export type ContactEvent =
  | { type: "start" }
  /** `release` is the most seconds in which the object then falls 60 dB. Without it, it rings freely. */
  | { type: "stop"; release?: number }
  | ({ type: "change" } & ContactConfig);

export type ResonatorSignal = "wet" | "damping" | "position" | "detune";

export const RESONATOR_INFO: EngineInfo<ResonatorSignal> = {
  name: "resonator",
  audioInputs: 1,
  signals: {
    wet: WET_SIGNAL,
    damping: IMPACT_INFO.signals.damping,
    position: IMPACT_INFO.signals.position,
    detune: IMPACT_INFO.signals.detune,
  },
  latencySamples: () => 0,
};

export interface ResonatorConfig {
  object: ObjectData;
}

export type ResonatorEvent = { type: "change" } & ResonatorConfig;

export interface ImpactConfig {
  maxPolyphony: number;
}
