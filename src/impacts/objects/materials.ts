// Material models: frequency-dependent damping, the spectrum of the contact force, and the level of the residual.
import { LN_1000 } from "../../math/scalars.js";
import type { ImpactBody, ImpactMaterial, ObjectData } from "../protocol.js";

/** The terms of a decay rate in nepers per second: a constant for the mounting, then those in kHz and kHz squared. */
export type Losses = readonly [constant: number, linear: number, square: number];

export interface ContactProperties {
  /** The amplitude of the contact's noise burst, relative to that of the modes. */
  readonly burst: number;
  readonly burstLosses: Losses;
  /** Scales the corner frequency of the force. A soft surface stays longer in contact, which lowers it. */
  readonly stiffness: number;
}

export interface Material extends ContactProperties {
  readonly losses: Losses;
  /** The amplitude of the secondary modes, which lie between the body's. */
  readonly secondaryGain: number;
  /** The material uses every nth secondary mode. */
  readonly secondaryStride: number;
  /** The amplitude of the residual, which is noise for the unresolved modes, relative to that of the modes. */
  readonly residual: number;
  readonly residualLosses: Losses;
  /** The multiple of the pitch at which the secondary modes and the residual begin. */
  readonly denseFrom: number;
  /** The multiple of the pitch below which modes radiate weakly. */
  readonly radiatesFrom: number;
  /** The body and pitch of a strike that names none. */
  readonly body: ImpactBody;
  readonly hz: number;
}

// Losses follow recordings of struck objects; plastic's and rubber's come from loss factors of 0.03 and 0.1.
export const MATERIALS: Readonly<Record<ImpactMaterial, Material>> = {
  glass: {
    losses: [2.2, 1.2, 0.38],
    body: "bowl",
    hz: 1046.5,
    stiffness: 1.6,
    burst: 0.45,
    burstLosses: [150, 12, 0],
    residual: 0,
    residualLosses: [0, 0, 0],
    denseFrom: 1,
    radiatesFrom: 0,
    secondaryGain: 0,
    secondaryStride: 1,
  },
  metal: {
    losses: [1.1, 0.3, 0.045],
    body: "bell",
    hz: 523.25,
    stiffness: 1.9,
    burst: 0.45,
    burstLosses: [60, 7, 0],
    residual: 0.06,
    residualLosses: [7, 1.5, 0],
    denseFrom: 3,
    radiatesFrom: 0,
    secondaryGain: 0.3,
    secondaryStride: 1,
  },
  wood: {
    losses: [26, 28, 0],
    body: "bar",
    hz: 440,
    stiffness: 0.9,
    burst: 0.75,
    burstLosses: [42, 21, 0],
    residual: 0.25,
    residualLosses: [30, 15, 0],
    denseFrom: 1.1,
    radiatesFrom: 0,
    secondaryGain: 0.6,
    secondaryStride: 1,
  },
  ceramic: {
    losses: [0.8, 3, 4],
    body: "plate",
    hz: 659.26,
    stiffness: 0.8,
    burst: 0.5,
    burstLosses: [70, 16, 0],
    residual: 0.08,
    residualLosses: [45, 9, 0],
    denseFrom: 0.26,
    radiatesFrom: 1,
    secondaryGain: 0.6,
    secondaryStride: 3,
  },
  stone: {
    losses: [330, 14, 0],
    body: "plate",
    hz: 880,
    stiffness: 1.7,
    burst: 1.6,
    burstLosses: [300, 6, 0],
    residual: 0.3,
    residualLosses: [70, 7, 0],
    denseFrom: 0.3,
    radiatesFrom: 2,
    secondaryGain: 0.7,
    secondaryStride: 1,
  },
  plastic: {
    losses: [8, 80, 0],
    body: "plate",
    hz: 329.63,
    stiffness: 0.9,
    burst: 0.6,
    burstLosses: [80, 50, 0],
    residual: 0.2,
    residualLosses: [22, 12, 0],
    denseFrom: 1.5,
    radiatesFrom: 0,
    secondaryGain: 0.3,
    secondaryStride: 1,
  },
  rubber: {
    losses: [14, 310, 0],
    body: "membrane",
    hz: 110,
    stiffness: 0.35,
    burst: 0.25,
    burstLosses: [90, 200, 0],
    residual: 0.3,
    residualLosses: [30, 200, 0],
    denseFrom: 1.5,
    radiatesFrom: 0,
    secondaryGain: 0,
    secondaryStride: 1,
  },
};

/** Custom modes have no material, and get a short, plain click. */
export const PLAIN_CONTACT: ContactProperties = { stiffness: 1, burst: 0.35, burstLosses: [140, 16, 0] };

/** Bodies, instruments and residuals have nothing above this. */
export const HIGHEST_HZ: number = 20000;

export function decayRate(losses: Losses, hz: number): number {
  const kHz = hz / 1000;
  return losses[0] + kHz * (losses[1] + kHz * losses[2]);
}

/** Full damping shortens every decay by this factor. */
export const MAX_RATE_SCALE: number = 32;

/** The spectrum of the force of a contact: flat, then falling 12 dB an octave. */
export function contactGain(hz: number, cornerHz: number): number {
  return 1 / (1 + (hz / cornerHz) ** 2);
}

/** Smaller objects are struck with lighter mallets, whose contact is shorter. */
export function defaultCornerHz(lowestHz: number): number {
  return 140 * Math.sqrt(lowestHz);
}

/** The T60 in seconds of the object's slowest mode, with `damping` at 0. */
export function longestT60({ material, modes, hz, size = 1 }: ObjectData): number {
  if (modes) return size * Math.max(...modes.filter((_, index) => index % 3 === 2));
  const { losses, denseFrom, hz: ownHz } = MATERIALS[material];
  return LN_1000 / decayRate(losses, (Math.min(1, denseFrom) * (hz ?? ownHz)) / size);
}
