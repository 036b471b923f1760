import type { Unit } from "tone";
import type { Keyframe, TimbreOptions } from "../../src/partials/checks.js";
import type { PartialsPreset } from "../../src/partials/presets/index.js";
import type { NoteEnvelopeOptions } from "../host/options/note-envelope.js";
import type { SpectrumOptions } from "../host/options/spectrum-options.js";
import type { SpectralNodeOptions } from "../host/spectral-node.js";

/** The options that a preset sets. */
interface PartialsSound extends TimbreOptions {
  envelope: NoteEnvelopeOptions;
  spectrum: SpectrumOptions;
  /** Spectral envelopes at times from the start of each note, interpolated. They act on top of `spectrum`. */
  keyframes: Keyframe<Unit.Time>[];
  /** Holds every note at one power, whatever `partials` and `spectrum` leave of it. */
  evenLoudness: boolean;
  inharmonicity: Unit.NormalRange;
  bandwidth: Unit.NormalRange;
  spread: number;
  noise: Unit.GainFactor;
  noiseResonance: Unit.NormalRange;
  overblow: number;
  noiseSpectrum: SpectrumOptions;
  vibrato: Unit.Cents;
  vibratoRate: number;
  tremolo: Unit.NormalRange;
  jitter: Unit.Cents;
  shimmer: Unit.NormalRange;
  scoop: Unit.Cents;
  /** Unison voices for each note, from 1 to 8. */
  unison: number;
  unisonDetune: Unit.Cents;
}

export interface PartialsOptions extends SpectralNodeOptions, PartialsSound {
  /** A starting point for the sound. Options given beside it override it. */
  preset: PartialsPreset;
  detune: Unit.Cents;
  /** False holds frequencies constant within a frame, which is cheaper and roughens fast glides. */
  chirps: boolean;
}
