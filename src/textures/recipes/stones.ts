import type { GestureRecipe, HitRecipe, Weights } from "../format/recipe.js";
import type { Shorthand } from "../format/shorthand.js";
import { type ReadyRecipe, share } from "./ready-recipe.js";

/** The share of its speed that a stone keeps at a bounce. Each flight is that much shorter, and each knock softer. */
const RESTITUTION: number = 0.62;
const FIRST_FLIGHT_SECONDS: number = 0.26;

/** Stone on stone is a click of a few milliseconds, with a few modes that last a little longer. */
// prettier-ignore
const knock = (pitch: Weights): Pick<Shorthand<HitRecipe>, "burst" | "rings"> => ({
  burst: {
    colour: [[125, -24], [500, -12], [1200, -1], [4000, 0], [8000, -9], [16000, -22]],
    pitch,
    octaves: 0.5,
    seconds: [0.0006, 0.0015],
    tail: [-29, 0.018],
    rippleDb: 5,
  },
  rings: [{ count: 3, hz: [1200, 7000], q: 15, db: -15, pitch }],
});

/** A slide starts with a few large stones, which set off many small ones, and ends in a trickle of grit. */
// prettier-ignore
const slide: Omit<Shorthand<GestureRecipe>, "seconds"> = {
  curves: { large: [[0, 0.6], [0.15, 1], [0.5, 0.3], [0.8, 0], [1, 0]], small: [[0, 0.1], [0.3, 1], [0.65, 0.35], [1, 0]] },
  drifts: { mass: { hz: 0 }, side: { hz: 0 }, tumble: { hz: 6 } },
  marks: [{ type: "slide", level: { db: -18, by: { mass: 3 } }, pan: { side: 0.6 } }],
  opening: [{ ...knock({ size: -1, fixed: -0.5 }), level: -16, pan: { side: 0.6 } }],
  showers: [
    {
      type: "stone",
      perSecond: { value: 17, by: { intensity: 0.3, mass: 0.7, tumble: 1 }, times: ["large"] },
      level: { db: -16, by: { intensity: 6, mass: 2, size: 1 } },
      rangeDb: 9,
      pan: { side: 0.6 },
      scatter: 0.3,
      // The ground thuds under a heavy stone.
      burst: { colour: [[50, -14], [140, -7], [500, -3], [1200, 0], [5000, -12], [12000, -28]], pitch: { size: -1 }, octaves: 0.5, seconds: [0.005, 0.012], tail: [-15, 0.028], rippleDb: 5 },
      rings: [{ count: 3, hz: [600, 3000], q: 18, db: -11, pitch: { size: -1 } }],
    },
    {
      ...knock({ size: -1 }),
      perSecond: { value: 40, by: { intensity: 0.3, mass: 0.7, tumble: 1.3 }, times: ["small"] },
      clustering: 0.4,
      level: { db: -19, by: { intensity: 6, mass: 2, small: 4 } },
      rangeDb: 11,
      pan: { side: 0.6 },
      scatter: 0.45,
    },
    {
      perSecond: { value: 120, by: { tumble: 1.5 }, times: ["small", "grit"] },
      level: { db: -24, by: { intensity: 6, mass: 3 } },
      rangeDb: 12,
      pan: { side: 0.6 },
      scatter: 0.5,
      rings: [{ hz: [1500, 8000], q: 9 }],
    },
  ],
};

/** Stones that fall down a slope, singly and in slides. Its one-off is a slide that lasts for `duration`. */
// prettier-ignore
export const stones: ReadyRecipe<"size" | "grit", "scree" | "pebbles" | "rocks"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { size: { default: 1, min: 0.5, max: 4, units: "positive", inOctaves: true }, grit: share(0.5) },
  presets: { scree: {}, pebbles: { size: 0.6, grit: 0.2, intensity: 0.7 }, rocks: { size: 2.5, grit: 1 } },
  // Grit goes on trickling between the slides.
  steady: {
    drifts: { trickle: { hz: 1 } },
    showers: [
      {
        perSecond: { value: 12, by: { intensity: 1, trickle: 2 }, times: ["grit"] },
        clustering: 0.5,
        level: -27,
        rangeDb: 15,
        scatter: 0.9,
        burst: knock({ fixed: 0.5 }).burst,
      },
    ],
  },
  rhythms: [
    { ...slide, perSecond: { value: 0.55, by: { intensity: 0.6 } }, regularity: 0.5, seconds: { value: 3, by: { mass: 0.6 } } },
    {
      perSecond: { value: 0.9, by: { intensity: 1 } },
      regularity: 0,
      offset: 0.5,
      seconds: 1.2,
      drifts: { height: { hz: 0 }, mass: { hz: 0 }, side: { hz: 0 } },
      opening: [0, 1, 2, 3, 4, 5].map((bounce) => ({
        ...knock({ size: -1, mass: -0.7 }),
        type: "stone",
        at: { value: (FIRST_FLIGHT_SECONDS * (1 - RESTITUTION ** bounce)) / (1 - RESTITUTION), by: { height: 0.7 } },
        level: { db: -18 + 20 * bounce * Math.log10(RESTITUTION), by: { height: 3, mass: 3 } },
        spreadDb: 1.5,
        pan: { side: 0.9 },
      })),
    },
  ],
  oneOff: { ...slide, seconds: { value: 1, times: ["duration"] } },
};
