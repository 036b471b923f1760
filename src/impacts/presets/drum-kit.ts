// Drums, cymbals and hand percussion as modal models, each a list of modes and a noise residual.
import { Random } from "../../math/random.js";
import type { ImpactBand, ImpactMaterial, ImpactMode, StrikeTraits } from "../protocol.js";

export type DrumPreset =
  "kick" | "snare" | "tom" | "hat" | "openHat" | "crash" | "ride" | "clap" | "shaker" | "maraca" | "tambourine";

interface Drum {
  /** The material of the shell or the cymbal. */
  material: ImpactMaterial;
  modes: ImpactMode[];
  residual: ImpactBand[];
  noise: number;
  traits?: StrikeTraits;
}

type Row = [frequency: number, gain: number, t60: number];

export function modeRows(level: number, rows: Row[]): ImpactMode[] {
  return rows.map(([frequency, gain, decay]) => ({ frequency, gain: level * gain, decay }));
}

/** Interpolates third-octave bands from a gain and a T60 for each octave from `lowestHz` up. */
export function octaves(level: number, lowestHz: number, gains: number[], decays: number[]): ImpactBand[] {
  const at = (values: number[], third: number): number =>
    values[Math.floor(third / 3)] ** (1 - (third % 3) / 3) * values[Math.ceil(third / 3)] ** ((third % 3) / 3);
  return Array.from({ length: 3 * gains.length - 2 }, (_, third) => ({
    frequency: lowestHz * 2 ** (third / 3),
    gain: (level * at(gains, third)) / Math.sqrt(3),
    decay: at(decays, third),
  }));
}

/** A thin plate's modes are irregularly spaced, at a nearly constant density. These stand out above the residual. */
function cymbalModes(level: number, lowestHz: number, lowestDecay: number, seed: number): ImpactMode[] {
  const random = new Random(seed);
  return Array.from({ length: 120 }, (_, i) => {
    const place = i === 0 ? 0 : i + random.between(-0.45, 0.45);
    const frequency = lowestHz + place * (60 + 0.5 * place);
    const radiated = frequency / Math.hypot(frequency, 2500) / (1 + (frequency / 13000) ** 4);
    return {
      frequency,
      gain: level * radiated * 6 ** -random.uniform(),
      decay: lowestDecay * (lowestHz / frequency) ** 0.3 * random.between(0.7, 1.2),
    };
  });
}

/** No two jingles are alike, so each of their modes is a cluster. */
function jingleModes(level: number): ImpactMode[] {
  const random = new Random(4);
  const jingle: Row[] = [
    [2300, 0.15, 0.2],
    [5600, 0.3, 0.35],
    [8100, 0.5, 0.3],
    [12500, 1, 0.28],
    [15000, 1, 0.22],
  ];
  const detuned = (): Row[] => jingle.map(([hz, gain, t60]) => [hz * random.between(0.95, 1.05), gain, t60]);
  return modeRows(level, Array.from({ length: 8 }, detuned).flat());
}

/** The heads have a membrane's frequency ratios. The air and the second head leave the lowest mode ringing longest. */
export function drumKit(): Record<DrumPreset, Drum> {
  return {
    kick: {
      material: "wood",
      modes: modeRows(0.5, [
        [55, 1, 0.6],
        [87, 0.25, 0.2],
        [117, 0.15, 0.12],
        [146, 0.08, 0.08],
        [193, 0.05, 0.06],
      ]),
      residual: octaves(0.075, 125, [1, 0.8, 0.5, 0.4, 0.45, 0.35, 0.12], [0.3, 0.22, 0.17, 0.15, 0.14, 0.11, 0.08]),
      noise: 0,
      traits: { sag: 0.5 },
    },
    // The residual is the wires against the lower head.
    snare: {
      material: "wood",
      modes: modeRows(0.38, [
        [190, 1, 0.34],
        [303, 0.28, 0.26],
        [406, 0.13, 0.22],
        [436, 0.08, 0.14],
        [554, 0.06, 0.16],
      ]),
      residual: octaves(0.095, 200, [0.6, 0.8, 0.8, 0.9, 1, 0.85, 0.35], [0.3, 0.33, 0.35, 0.38, 0.38, 0.34, 0.27]),
      noise: 0,
      traits: { rattles: true },
    },
    tom: {
      material: "wood",
      modes: modeRows(0.25, [
        [110, 1, 1],
        [175, 0.45, 0.45],
        [188, 0.25, 0.5],
        [235, 0.3, 0.3],
        [252, 0.15, 0.2],
        [292, 0.15, 0.25],
        [321, 0.12, 0.2],
        [385, 0.08, 0.18],
      ]),
      residual: octaves(0.05, 180, [1, 0.9, 0.7, 0.55, 0.45, 0.25, 0.08], [0.55, 0.45, 0.38, 0.3, 0.24, 0.18, 0.12]),
      noise: 0,
      traits: { sag: 0.22 },
    },
    hat: {
      material: "metal",
      modes: cymbalModes(0.021, 420, 0.4, 1),
      residual: octaves(0.105, 250, [0.1, 0.18, 0.15, 0.25, 0.55, 1, 0.9], [0.15, 0.18, 0.2, 0.22, 0.24, 0.23, 0.2]),
      noise: 0,
    },
    openHat: {
      material: "metal",
      modes: cymbalModes(0.015, 420, 3, 1),
      residual: octaves(0.045, 250, [0.15, 0.3, 0.3, 0.4, 0.7, 1, 0.7], [0.7, 0.9, 1, 1.2, 1.3, 1.2, 0.9]),
      noise: 0,
    },
    crash: {
      material: "metal",
      modes: cymbalModes(0.019, 340, 5.5, 2),
      residual: octaves(0.041, 250, [0.25, 0.5, 0.5, 0.7, 1, 0.8, 0.35], [1.5, 2, 2, 2, 1.8, 1.5, 1.1]),
      noise: 0,
    },
    // A stick's tip on a heavy cymbal gives strong modes and a weak wash. The ping is a second residual, which dies at once.
    ride: {
      material: "metal",
      modes: cymbalModes(0.011, 310, 7, 3),
      residual: [
        ...octaves(0.008, 250, [0.3, 0.5, 0.35, 0.5, 0.9, 1, 0.6], [4, 5, 4.5, 4, 3.2, 2.2, 1.3]),
        ...octaves(0.135, 2000, [0.12, 0.28, 1, 0.3], [0.15, 0.22, 0.3, 0.22]),
      ],
      noise: 1.5,
    },
    // The air between the palms has one broad resonance.
    clap: {
      material: "rubber",
      modes: modeRows(0.2, [[1000, 1, 0.035]]),
      residual: octaves(0.22, 250, [0.15, 0.55, 1, 0.75, 0.35, 0.17, 0.06], [0.1, 0.1, 0.11, 0.1, 0.09, 0.07, 0.05]),
      noise: 0,
    },
    // Fine shot in a plastic egg.
    shaker: {
      material: "plastic",
      modes: modeRows(0.01, [[7000, 1, 0.05]]),
      residual: octaves(0.09, 2000, [0.02, 0.12, 1, 0.85], [0.2, 0.22, 0.22, 0.2]),
      noise: 0,
      traits: { shake: 5000, rattles: true },
    },
    // Seeds in a gourd are fewer and larger, and roll on for longer.
    maraca: {
      material: "wood",
      modes: modeRows(0.02, [[3200, 1, 0.05]]),
      residual: octaves(0.08, 1000, [0.03, 0.5, 1, 0.65, 0.2], [0.28, 0.3, 0.33, 0.3, 0.28]),
      noise: 0,
      traits: { shake: 1800, rattles: true },
    },
    tambourine: {
      material: "metal",
      modes: jingleModes(0.019),
      residual: octaves(0.09, 2000, [0.06, 0.15, 0.5, 1], [0.15, 0.18, 0.2, 0.2]),
      noise: 0,
      traits: { shake: 1400, rattles: true },
    },
  };
}
