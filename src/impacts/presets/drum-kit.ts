// Drums and cymbals as modal models, each a list of modes and a noise residual.
import { Random } from "../../math/random.js";
import type { ImpactBand, ImpactMaterial, ImpactMode } from "../protocol.js";

export type DrumPreset = "kick" | "snare" | "tom" | "hat" | "openHat" | "crash" | "ride";

interface Drum {
  /** The material of the shell or the cymbal. */
  material: ImpactMaterial;
  modes: ImpactMode[];
  residual: ImpactBand[];
  noise: number;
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

/** The heads have a membrane's frequency ratios. The air and the second head leave the lowest mode ringing longest. */
export function drumKit(): Record<DrumPreset, Drum> {
  return {
    kick: {
      material: "wood",
      modes: modeRows(0.33, [
        [55, 1, 0.4],
        [87, 0.5, 0.16],
        [117, 0.35, 0.1],
        [146, 0.2, 0.07],
        [193, 0.12, 0.06],
      ]),
      residual: octaves(0.055, 125, [1, 0.8, 0.5, 0.4, 0.45, 0.35, 0.12], [0.3, 0.22, 0.17, 0.15, 0.14, 0.11, 0.08]),
      noise: 0,
    },
    // The residual is the wires against the lower head.
    snare: {
      material: "wood",
      modes: modeRows(0.26, [
        [190, 1, 0.22],
        [303, 0.45, 0.2],
        [406, 0.25, 0.18],
        [436, 0.2, 0.12],
        [554, 0.12, 0.14],
      ]),
      residual: octaves(0.075, 200, [0.6, 0.8, 0.8, 0.9, 1, 0.85, 0.35], [0.3, 0.33, 0.35, 0.38, 0.38, 0.34, 0.27]),
      noise: 0,
    },
    tom: {
      material: "wood",
      modes: modeRows(0.24, [
        [110, 1, 0.8],
        [175, 0.45, 0.45],
        [188, 0.25, 0.5],
        [235, 0.3, 0.3],
        [252, 0.15, 0.2],
        [292, 0.15, 0.25],
        [321, 0.12, 0.2],
        [385, 0.08, 0.18],
      ]),
      residual: octaves(0.04, 180, [1, 0.9, 0.7, 0.55, 0.45, 0.25, 0.08], [0.55, 0.45, 0.38, 0.3, 0.24, 0.18, 0.12]),
      noise: 0,
    },
    hat: {
      material: "metal",
      modes: cymbalModes(0.04, 420, 0.4, 1),
      residual: octaves(0.2, 250, [0.1, 0.18, 0.15, 0.25, 0.55, 1, 0.9], [0.15, 0.18, 0.2, 0.22, 0.24, 0.23, 0.2]),
      noise: 0,
    },
    openHat: {
      material: "metal",
      modes: cymbalModes(0.03, 420, 3, 1),
      residual: octaves(0.09, 250, [0.15, 0.3, 0.3, 0.4, 0.7, 1, 0.7], [0.7, 0.9, 1, 1.2, 1.3, 1.2, 0.9]),
      noise: 0,
    },
    crash: {
      material: "metal",
      modes: cymbalModes(0.035, 340, 5.5, 2),
      residual: octaves(0.075, 250, [0.25, 0.5, 0.5, 0.7, 1, 0.8, 0.35], [1.5, 2, 2, 2, 1.8, 1.5, 1.1]),
      noise: 0,
    },
    // A stick's tip on a heavy cymbal gives strong modes and a weak residual.
    ride: {
      material: "metal",
      modes: cymbalModes(0.038, 310, 7, 3),
      residual: octaves(0.028, 250, [0.3, 0.5, 0.35, 0.5, 0.9, 1, 0.6], [4, 5, 4.5, 4, 3.2, 2.2, 1.3]),
      noise: 1.5,
    },
  };
}
