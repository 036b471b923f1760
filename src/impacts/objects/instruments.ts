// The physical constants of plucked strings and tuned percussion. They hold at every pitch, unlike a list of modes.
import type { ContactProperties, Losses } from "./materials.js";

export type InstrumentName =
  | "guitar"
  | "nylonGuitar"
  | "harp"
  | "pluckedBass"
  | "kalimba"
  | "musicBox"
  | "handpan"
  | "vibraphone"
  | "xylophone"
  | "glockenspiel";

export interface Instrument extends ContactProperties {
  readonly losses: Losses;
  /** The frequency ratio and the gain of each mode. A string has none, since its modes follow from its stiffness. */
  readonly partials?: readonly (readonly [ratio: number, gain: number])[];
  /** The amplitude of the second mode of each doublet, relative to the first. */
  readonly doublet: number;
  /** The RMS level of a note, counting its modes' powers apart. It leaves room for chords. */
  readonly rms: number;
  /** The soundbox: its lowest resonance, how many it has, their amplitude when a note shakes them, and their Q. */
  readonly box?: readonly [hz: number, count: number, knock: number, q: number];
}

/** A finger or a pick makes little noise, most of it in the soundbox. */
const PLUCK: Omit<Instrument, "losses"> = {
  stiffness: 1.5,
  burst: 0.15,
  burstLosses: [40, 10, 0],
  doublet: 0.4,
  rms: 0.033,
};
const MALLET: Omit<Instrument, "losses"> = {
  stiffness: 1.5,
  burst: 0.25,
  burstLosses: [80, 12, 0],
  doublet: 0,
  rms: 0.042,
};

/** A tine is a cantilever, and is let go more abruptly than a string. */
const TINE: Omit<Instrument, "losses"> = {
  ...PLUCK,
  stiffness: 2.5,
  doublet: 0,
  rms: 0.04,
  partials: [
    [1, 1],
    [6.267, 0.8],
    [17.55, 0.4],
    [34.39, 0.2],
  ],
};

export const INSTRUMENTS: Readonly<Record<InstrumentName, Instrument>> = {
  guitar: { ...PLUCK, stiffness: 2, losses: [0.6, 0.8, 0.01], box: [100, 12, 0.12, 20] },
  nylonGuitar: { ...PLUCK, losses: [0.9, 1.8, 0.1], box: [100, 12, 0.12, 20] },
  harp: { ...PLUCK, losses: [0.8, 2.8, 0], box: [160, 12, 0.06, 40] },
  pluckedBass: { ...PLUCK, losses: [0.6, 1.6, 0.1], box: [60, 12, 0.12, 20] },
  kalimba: { ...TINE, losses: [0.5, 12, 0], box: [210, 8, 0.08, 30] },
  // The comb's other teeth ring in sympathy, for much longer than wood does.
  musicBox: { ...TINE, losses: [1.2, 2.5, 0.3], box: [600, 12, 0.06, 120] },
  // Each note is hammered until its octave and its twelfth are in tune. The modes above them are not tuned.
  handpan: {
    ...MALLET,
    losses: [1.2, 1.4, 0.8],
    partials: [
      [1, 1],
      [2, 0.6],
      [3, 0.35],
      [4.13, 0.08],
      [5.37, 0.06],
      [6.71, 0.05],
      [9.2, 0.03],
    ],
    doublet: 0.4,
    rms: 0.033,
    box: [85, 1, 0.25, 30],
  },
  // An arch is cut under each bar to put its overtones at 4 and 10 times its pitch. A tube strengthens the fundamental.
  vibraphone: {
    ...MALLET,
    losses: [0.5, 1.2, 0.25],
    partials: [
      [1, 1],
      [4, 0.45],
      [10, 0.2],
      [18, 0.08],
      [23.7, 0.04],
    ],
  },
  // A shallower arch puts the first overtone at a twelfth. Rosewood has a loss factor of about 0.004.
  xylophone: {
    ...MALLET,
    stiffness: 2.5,
    losses: [3, 11, 0],
    rms: 0.036,
    partials: [
      [1, 1],
      [3, 0.4],
      [6, 0.5],
      [9, 0.3],
      [12.5, 0.15],
    ],
  },
  // Plain steel bars have the modes of a free bar, with weak twisting modes between them.
  glockenspiel: {
    ...MALLET,
    stiffness: 3,
    losses: [0.8, 0.6, 0.08],
    partials: [
      [1, 1],
      [2.757, 0.7],
      [3.62, 0.12],
      [5.404, 0.5],
      [7.33, 0.1],
      [8.933, 0.45],
      [13.34, 0.4],
    ],
  },
};

/** A string with no soundbox. These are its losses to the air and at its ends, to which its material adds. */
export const PLAIN_STRING: Instrument = { ...PLUCK, losses: [0.6, 1, 0] };
