import type { BedRecipe, BurstRecipe } from "../format/recipe.js";
import type { Shorthand } from "../format/shorthand.js";
import { type ReadyRecipe, share } from "./ready-recipe.js";

/** A clap is a short noise through the resonance of the air between the hands. The tail is the room. */
// prettier-ignore
const clap: Shorthand<BurstRecipe> = {
  colour: [[125, -30], [300, -20], [600, -9], [1200, 0], [2400, -4], [5000, -11], [10000, -20], [16000, -30]],
  seconds: [0.008, 0.013],
  tail: [-18, 0.05],
  rippleDb: 3,
};

/** Far claps merge, and the hall takes their top off. */
// prettier-ignore
const HALL: BedRecipe["colour"] = [[125, -24], [300, -14], [600, -5], [1200, 0], [2400, -2], [5000, -10], [10000, -23]];

/** People who each clap at their own rate, in front of a crowd. Its one-off is a round of applause that lasts for `duration`. */
// prettier-ignore
export const applause: ReadyRecipe<"near" | "crowd", "audience" | "few" | "ovation"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { near: share(1), crowd: share(0.5) },
  presets: { audience: {}, few: { near: 0.3, crowd: 0 }, ovation: { intensity: 0.8, crowd: 1 } },
  steady: {
    drifts: { mood: { hz: 0.3 } },
    beds: [{ colour: HALL, level: { db: -33, by: { intensity: 10, mood: 1.5 }, times: ["crowd"] } }],
  },
  callers: [
    {
      type: "clap",
      count: { value: 11, by: { intensity: 1.4 }, times: ["near"] },
      perSecond: { value: 4, by: { intensity: 0.3 } },
      regularity: 0.88,
      tempoSpread: 0.3,
      pitchSpread: 0.7,
      falloffDb: 2,
      level: { db: -19, by: { intensity: 5 } },
      hit: { spreadDb: 1.5, burst: clap },
    },
  ],
  oneOff: {
    seconds: { value: 1, times: ["duration"] },
    curves: { hands: [[0, 0.15], [0.15, 1], [0.55, 0.8], [0.85, 0.15], [1, 0]] },
    marks: [{ type: "round", level: -22 }],
    opening: [{ level: -21, burst: clap }],
    beds: [{ colour: HALL, level: { db: -31, times: ["hands", "crowd"] } }],
    showers: [
      {
        perSecond: { value: 80, by: { intensity: 2 }, times: ["hands"] },
        level: -24,
        spreadDb: 3,
        scatter: 1,
        burst: { ...clap, octaves: 0.7 },
      },
    ],
  },
};
