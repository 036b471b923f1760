import { LN_1000 } from "../../math/scalars.js";
import type { ImpactBody, ImpactMaterial, ObjectData } from "../protocol.js";

/** A decay rate in nepers per second: the mounting's share, then the shares at 1 kHz that grow as f and as f squared. */
export type Losses = readonly [constant: number, linear: number, square: number];

export interface Contact {
  /** The burst's amplitude against that of the modes. */
  readonly burst: number;
  readonly burstLosses: Losses;
  /** Scales the frequency above which a strike is weak: a soft surface stays longer in contact. */
  readonly stiffness: number;
}

export interface Material extends Contact {
  readonly losses: Losses;
  /** The amplitude of each of the lesser modes that lie between the body's. */
  readonly crowd: number;
  /** It has one in so many of them. */
  readonly crowdGap: number;
  /** The amplitude of the modes too dense to count, against that of all the rest. */
  readonly residual: number;
  readonly residualLosses: Losses;
  /** The multiple of the pitch at which the crowd and the residual set in. */
  readonly crowdedFrom: number;
  /** The multiple of the pitch below which modes are weakly heard. */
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
    crowdedFrom: 1,
    radiatesFrom: 0,
    crowd: 0,
    crowdGap: 1,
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
    crowdedFrom: 3,
    radiatesFrom: 0,
    crowd: 0.3,
    crowdGap: 1,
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
    crowdedFrom: 1.1,
    radiatesFrom: 0,
    crowd: 0.6,
    crowdGap: 1,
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
    crowdedFrom: 0.26,
    radiatesFrom: 1,
    crowd: 0.6,
    crowdGap: 3,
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
    crowdedFrom: 0.3,
    radiatesFrom: 2,
    crowd: 0.7,
    crowdGap: 1,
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
    crowdedFrom: 1.5,
    radiatesFrom: 0,
    crowd: 0.3,
    crowdGap: 1,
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
    crowdedFrom: 1.5,
    radiatesFrom: 0,
    crowd: 0,
    crowdGap: 1,
  },
};

/** Custom modes have no material, and get a short, plain click. */
export const PLAIN_CONTACT: Contact = { stiffness: 1, burst: 0.35, burstLosses: [140, 16, 0] };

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

/** Smaller objects are struck with smaller things, which rebound sooner. */
export function usualCornerHz(lowestHz: number): number {
  return 140 * Math.sqrt(lowestHz);
}

/** The seconds in which all of an undamped object's modes fall 60 dB. */
export function longestDecay({ material, modes, hz, size = 1 }: ObjectData): number {
  if (modes) return size * Math.max(...modes.filter((_, index) => index % 3 === 2));
  const { losses, crowdedFrom, hz: ownHz } = MATERIALS[material];
  return LN_1000 / decayRate(losses, (Math.min(1, crowdedFrom) * (hz ?? ownHz)) / size);
}
