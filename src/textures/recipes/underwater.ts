import type { GestureRecipe } from "../format/recipe.js";
import type { Shorthand } from "../format/shorthand.js";
import { type ReadyRecipe, share } from "./ready-recipe.js";

/** Air escapes in large bubbles, which break up into smaller ones as they rise. */
// prettier-ignore
const escapingAir = (db: number): Omit<Shorthand<GestureRecipe>, "seconds"> => ({
  curves: { flow: [[0, 0.6], [0.15, 1], [0.55, 0.5], [1, 0]], rise: [[0, 0], [1, 1]] },
  drifts: { size: { hz: 0 }, side: { hz: 0 }, gulp: { hz: 7 } },
  marks: [{ type: "bubbles", level: { db, by: { size: 4 } }, pan: { side: 0.7 } }],
  beds: [
    {
      colour: [[30, -6], [70, 0], [200, -3], [500, -16], [1200, -36]],
      level: { db: db - 15, by: { intensity: 6, size: 3, gulp: 7 }, times: ["flow"] },
      pan: { side: 0.5 },
    },
  ],
  showers: [
    {
      perSecond: { value: 35, by: { gulp: 1.5 }, times: ["flow"] },
      level: { db, by: { intensity: 6, size: 3, rise: -5 } },
      rangeDb: 12,
      pan: { side: 0.7 },
      scatter: 0.25,
      // The water closes behind each bubble.
      burst: { colour: [[40, -4], [120, 0], [500, -6], [1500, -18], [5000, -34]], seconds: [0.004, 0.012], riseSeconds: 0.004, octaves: 0.5 },
      rings: [{ hz: [300, 1100], q: "bubble", dbPerOctave: -3, pitch: { size: -0.4, rise: 0.5 } }],
    },
    {
      perSecond: { value: 140, by: { gulp: 1 }, times: ["flow"] },
      level: { db: db - 12, by: { intensity: 6, size: 2 } },
      rangeDb: 15,
      pan: { side: 0.7 },
      scatter: 0.4,
      rings: [{ hz: [600, 4000], q: "bubble", dbPerOctave: -6 }],
    },
  ],
});

/** Below the surface: a deep swell, stray bubbles, and air that escapes now and then. So does its one-off, for `duration`. */
// prettier-ignore
export const underwater: ReadyRecipe<"bubbles" | "shrimp", "diving" | "deep" | "reef"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { bubbles: share(1), shrimp: share(0) },
  presets: { diving: {}, deep: { bubbles: 0.15, intensity: 0.6 }, reef: { bubbles: 0.5, shrimp: 0.7 } },
  steady: {
    drifts: { swell: { hz: 0.2 }, slosh: { hz: 3 } },
    beds: [
      {
        colour: [[25, -5], [60, 0], [125, -1], [250, -5], [500, -13], [1000, -21], [2000, -28], [4000, -35], [8000, -46]],
        pitch: { swell: 0.3, slosh: 0.15 },
        level: { db: -33, by: { intensity: 10, swell: 4, slosh: 2.5 } },
      },
    ],
    showers: [
      {
        type: "bubble",
        perSecond: { value: 40, by: { intensity: 3, swell: 1, slosh: 1 }, times: ["bubbles"] },
        clustering: 0.6,
        level: { db: -19, by: { intensity: 6 } },
        rangeDb: 24,
        scatter: 0.9,
        rings: [{ hz: [350, 3000], q: "bubble", dbPerOctave: -5 }],
      },
      // Snapping shrimp crackle in warm, shallow seas.
      {
        perSecond: { value: 150, by: { intensity: 2 }, times: ["shrimp"] },
        level: -24,
        rangeDb: 24,
        scatter: 1,
        burst: { colour: [[800, -18], [2500, 0], [5000, 0], [14000, -10]], seconds: [0.0002, 0.0006], octaves: 0.5 },
      },
    ],
  },
  rhythms: [
    {
      ...escapingAir(-16),
      perSecond: { value: 0.45, by: { intensity: 2 }, times: ["bubbles"] },
      regularity: 0.4,
      seconds: { value: 2, by: { size: 0.8 } },
    },
  ],
  oneOff: { ...escapingAir(-15), seconds: { value: 1, times: ["duration"] } },
};
