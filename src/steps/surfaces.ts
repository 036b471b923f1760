// What a foot sets ringing on each surface, and what each shoe adds. All of it is damped sinusoids: a floor's modes,
// grains that knock together, and bubbles.
import type { FootstepShoe, FootstepSurface } from "./protocol.js";

/** A population of damped sinusoids. */
export interface Layer {
  /** Their energy in all, relative to that of an ordinary step. */
  readonly db: number;
  /** Their frequencies have a triangular distribution over `octaves` on either side of `hz`. */
  readonly hz: number;
  readonly octaves: number;
  /** The quality factor of each. */
  readonly q: number;
  /** How many there are in a step, or if they are struck together, at each contact. */
  readonly count: number;
  /** The time constant with which the ground gives way. At 0 it is solid, and they are struck together. */
  readonly seconds: number;
  /** The standard deviation of their levels, in nepers. */
  readonly unevenness: number;
  /** The share by which each rises in pitch while it decays by one neper, as a bubble does. */
  readonly glide: number;
}

export interface Surface {
  /** The sole's share of the energy. The heel has the rest. */
  readonly sole: number;
  /** The gain of the shoe's own sound. */
  readonly hardness: number;
  readonly layers: readonly Layer[];
}

export interface Shoe {
  /** How long its contact with a solid floor lasts. Frequencies above the inverse are weakened. */
  readonly contactSeconds: number;
  /** The gain of that contact. */
  readonly impact: number;
  /** Multiplies the surface's `sole`, as odds. */
  readonly sole: number;
  /** Multiplies the time that loose ground takes to give way. A small, hard sole sinks sooner. */
  readonly sinking: number;
  readonly sound: Layer;
}

function layer(
  db: number,
  hz: number,
  octaves: number,
  q: number,
  count: number,
  seconds: number = 0,
  unevenness: number = 0.3,
  glide: number = 0,
): Layer {
  return { db, hz, octaves, q, count, seconds, unevenness, glide };
}

/** Grit under the sole, and the scrape of the other foot's toe as it leaves. */
const SCUFF: Layer = /* @__PURE__ */ layer(-22, 2500, 2.5, 4, 140, 0.04, 0.7);
/** The soil under loose ground. */
const THUD: Layer = /* @__PURE__ */ layer(-19, 120, 1.3, 3, 4);

export function createSurfaces(): Record<FootstepSurface, Surface> {
  return {
    // A slab hardly moves, so what is heard is the shoe and the air that it squeezes out.
    stone: { sole: 0.025, hardness: 1, layers: [layer(-1, 330, 2.2, 4, 16), layer(-11, 1800, 2.6, 14, 14), SCUFF] },
    // Boards on joists boom, and knock against each other.
    wood: { sole: 0.08, hardness: 0.5, layers: [layer(-1, 190, 1.6, 10, 9), layer(-7, 700, 2.2, 14, 14), SCUFF] },
    // A plate's low modes are damped by its supports and the foot. The high ones ring, and it rattles.
    metal: {
      sole: 0.06,
      hardness: 0.8,
      layers: [layer(-3, 300, 2, 11, 9), layer(0, 1800, 2, 130, 18), layer(-8, 1500, 2.4, 9, 70, 0.012), SCUFF],
    },
    // Stones grind under the foot, and a few that were pushed aside click as they settle.
    gravel: {
      sole: 0.4,
      hardness: 0.1,
      layers: [THUD, layer(-1, 1600, 2.7, 6, 340, 0.027, 0.7), layer(-11, 2800, 1.8, 11, 70, 0.055, 0.8)],
    },
    // The grains are too small to hear singly. They slide in sheets, and hiss.
    sand: {
      sole: 0.55,
      hardness: 0,
      layers: [layer(-24, 170, 1.3, 3, 4), layer(-1, 1050, 2, 3.5, 280, 0.023), layer(-8, 4500, 1.7, 4, 340, 0.03)],
    },
    // Snow packs in a series of small collapses, and its crystals snap.
    snow: {
      sole: 0.62,
      hardness: 0,
      layers: [THUD, layer(-1, 240, 2.4, 3, 100, 0.036, 0.4), layer(-12, 2800, 2.6, 3, 260, 0.036, 0.7)],
    },
    // Blades brush the shoe, and stems crack.
    grass: {
      sole: 0.55,
      hardness: 0,
      layers: [
        layer(-22, 110, 1.3, 3, 4),
        layer(-1, 7000, 1.4, 8, 750, 0.043),
        layer(-9, 2200, 2.4, 5, 130, 0.043, 0.6),
      ],
    },
    // A slap, then spray, and the bubbles of the air that the foot takes down.
    water: {
      sole: 0.5,
      hardness: 0,
      layers: [
        layer(-14, 600, 2.4, 4, 10),
        layer(-5, 2800, 2.4, 4, 400, 0.075, 0.5),
        layer(-1, 900, 2, 22, 80, 0.115, 0.5, 0.1),
      ],
    },
  };
}

export function createShoes(): Record<FootstepShoe, Shoe> {
  return {
    boot: { contactSeconds: 0.001, impact: 1, sole: 1, sinking: 1, sound: layer(-12, 800, 1.2, 7, 5) },
    heel: { contactSeconds: 0.0004, impact: 0.6, sole: 2, sinking: 0.8, sound: layer(-3, 2300, 1.3, 22, 6) },
    trainer: { contactSeconds: 0.005, impact: 0.85, sole: 3, sinking: 1.1, sound: layer(-17, 450, 1.2, 3, 4) },
    // Skin slaps, most of all as the ball of the foot comes down.
    bare: { contactSeconds: 0.008, impact: 0.7, sole: 10, sinking: 1.25, sound: layer(-15, 1500, 1.8, 2.5, 6) },
  };
}
