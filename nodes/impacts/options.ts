import type { Unit } from "tone";
import type { Point } from "../../src/engine/places/place.js";
import type { ImpactPreset } from "../../src/impacts/presets/index.js";
import type { ImpactBand, ImpactBody, ImpactMaterial, ImpactMode } from "../../src/impacts/protocol.js";
import type { PlaceOptions } from "../host/places/node-place.js";
import type { SpectralNodeOptions } from "../host/spectral-node.js";
import type { ObjectOptions } from "./object-options.js";

export interface ImpactSynthOptions extends SpectralNodeOptions, ObjectOptions, PlaceOptions {
  /** The pitch of a strike that names none. `null` is the material's own, or the modes as given. */
  note: Unit.Frequency | null;
  hardness: Unit.NormalRange;
  position: Unit.NormalRange;
  damping: Unit.NormalRange;
  blur: Unit.NormalRange;
  noise: Unit.GainFactor;
  detune: Unit.Cents;
  /** The time that a released strike takes to fall 60 dB. */
  release: Unit.Time;
  maxPolyphony: number;
}

/** One strike. What is left out comes from the node. */
export interface StrikeOptions {
  time?: Unit.Time;
  note?: Unit.Frequency;
  velocity?: Unit.NormalRange;
  /** The preset's whole sound, for this strike alone. */
  preset?: ImpactPreset;
  material?: ImpactMaterial;
  body?: ImpactBody;
  modes?: readonly ImpactMode[];
  residual?: readonly ImpactBand[];
  pitch?: number;
  /** From 0.01 to 100. 2 is twice as large, and an octave lower. */
  size?: number;
  /** Added to the node's. */
  damping?: Unit.NormalRange;
  /** The level of the contact burst, from 0 to 4. */
  noise?: Unit.GainFactor;
  hardness?: Unit.NormalRange;
  position?: Unit.NormalRange;
  /** From -1, left, to 1, right. */
  pan?: Unit.AudioRange;
  /** A point for this strike alone, which stays put in the world while it rings. */
  place?: Point | { at: Point } | null;
  /** Damps the ringing strikes of these presets, as a closed hi-hat cuts off an open one. */
  choke?: readonly ImpactPreset[];
}

export interface BounceOptions extends StrikeOptions {
  /** From the first contact to the second. Default 0.3 s. */
  interval?: Unit.Time;
  /** The share of its speed that each rebound keeps, from 0 to 0.99. Default 0.7. */
  restitution?: Unit.NormalRange;
}

export interface ShatterOptions extends StrikeOptions {
  /** From 1 to 64. Default 32. */
  pieces?: number;
}

/** One of two bodies that meet, with the settings of a strike. What is left out comes from the node. */
export interface CollidingBody extends Omit<StrikeOptions, "time" | "velocity" | "pan" | "place" | "choke"> {
  /** The same for a body in every call. */
  id: string | number;
  /** In kg. Leave it out, or give 0, for a body that does not move. */
  mass?: number;
}

export interface CollideOptions extends Pick<StrikeOptions, "time" | "pan" | "place"> {
  a: CollidingBody;
  b: CollidingBody;
  /** In m/s, at which they close. It is negative if they are parting. */
  speed: number;
}
