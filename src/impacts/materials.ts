import type { ImpactBody, ImpactMaterial } from "./protocol.js";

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
  /** The body and pitch of a strike that names none. */
  readonly body: ImpactBody;
  readonly hz: number;
}

// Losses follow recordings of struck objects; plastic's come from a loss factor of 0.03. In wood and stone the burst
// stands for a thicket of modes too dense to list, so it is loud and dies about as the modes do.
export const MATERIALS: Readonly<Record<ImpactMaterial, Material>> = {
  glass: { losses: [2.2, 1.2, 0.38], body: "bowl", hz: 1046.5, stiffness: 1.6, burst: 0.45, burstLosses: [150, 12, 0] },
  metal: { losses: [1.1, 0.3, 0.08], body: "bell", hz: 523.25, stiffness: 1.5, burst: 0.45, burstLosses: [60, 7, 0] },
  wood: { losses: [18, 32, 0], body: "bar", hz: 440, stiffness: 0.9, burst: 0.75, burstLosses: [42, 21, 0] },
  ceramic: { losses: [5, 11, 0.5], body: "plate", hz: 659.26, stiffness: 1.2, burst: 0.5, burstLosses: [70, 16, 0] },
  stone: { losses: [62, 18, 0], body: "plate", hz: 880, stiffness: 1.1, burst: 1.2, burstLosses: [88, 18, 0] },
  plastic: { losses: [18, 94, 0], body: "plate", hz: 329.63, stiffness: 0.9, burst: 0.6, burstLosses: [80, 50, 0] },
};

/** Custom modes have no material, and get a short, plain click. */
export const PLAIN_CONTACT: Contact = { stiffness: 1, burst: 0.35, burstLosses: [140, 16, 0] };

export function decayRate(losses: Losses, hz: number): number {
  const kHz = hz / 1000;
  return losses[0] + kHz * (losses[1] + kHz * losses[2]);
}
