import type { Amount, TimedHitRecipe } from "../format/recipe.js";
import type { Shorthand } from "../format/shorthand.js";
import { type ReadyRecipe, share, speed } from "./ready-recipe.js";

const METRES_PER_SECOND: number = 20;
const RAIL_METRES: number = 25;
/** Each axle's distance behind the first, its dB and its pan: the bogie below, and that of the next carriage. */
// prettier-ignore
const AXLES: readonly number[][] = [[0, -1, -0.3], [2.6, 0, -0.15], [7.4, -4, 0.25], [10, -3, 0.4]];

const secondsFor = (metres: number): Amount => ({ value: metres / METRES_PER_SECOND, by: { speed: -1 } });

// prettier-ignore
const clack = ([metres, db, pan]: number[]): Shorthand<TimedHitRecipe> => ({
  type: "clack",
  at: secondsFor(metres),
  level: { db: db - 19, by: { intensity: 12, speed: 4, joint: 3 }, times: ["joints"] },
  spreadDb: 1,
  pan,
  burst: {
    colour: [[40, -8], [100, -2], [250, 0], [500, -1], [1000, -6], [2000, -9], [4000, -11], [10000, -28]],
    pitch: { joint: 0.2 },
    seconds: [0.025, 0.035],
    riseSeconds: 0.003,
    tail: [-14, 0.12],
    rippleDb: 3,
  },
  // The same wheels and floor ring at every joint.
  rings: [{ hz: 96 + 3 * metres, q: 9, db: -7 }, { hz: 340 + 9 * metres, q: 22, db: -9 }, { hz: 1650 + 30 * metres, q: 110, db: -20 }],
});

/** A ride in a carriage on jointed rails. Its one-off is the horn, which sounds for `duration`. */
// prettier-ignore
export const train: ReadyRecipe<"speed" | "joints", "local" | "slow" | "express" | "welded"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { speed: speed(0.1, 2.5), joints: share(1) },
  presets: { local: {}, slow: { speed: 0.5, intensity: 0.7 }, express: { speed: 1.7, intensity: 0.35 }, welded: { speed: 1.5, joints: 0, intensity: 0.4 } },
  steady: {
    drifts: { track: { hz: { value: 0.5, by: { speed: 1 } } }, sway: { hz: { value: 4, by: { speed: 0.5 } } } },
    beds: [
      { colour: [[25, -6], [63, 0], [125, -1], [250, -5], [500, -16]], level: { db: -36, by: { intensity: 12, speed: 5, sway: 3 } } },
      // Rolling noise gains 9 dB as the speed doubles.
      {
        colour: [[100, -10], [250, -1], [450, 0], [1000, -6], [2000, -11], [4000, -13], [8000, -25], [14000, -38]],
        pitch: { speed: 0.25, track: 0.1, intensity: 0.5 },
        level: { db: -32, by: { intensity: 12, speed: 9, track: 2.5, sway: 1.5 } },
      },
    ],
    whistles: [
      { hz: 330, q: 16, level: { db: -41, by: { intensity: 12, speed: 9, track: 5 } }, pan: -0.3 },
      { hz: 1690, q: 70, level: { db: -53, by: { intensity: 12, speed: 9, track: 8 } }, pan: 0.3 },
    ],
    // Loose fittings rattle as the carriage sways.
    showers: [
      {
        perSecond: { value: 7, by: { speed: 1, sway: 2 } },
        clustering: 0.5,
        level: { db: -32, by: { intensity: 12, speed: 5 } },
        rangeDb: 12,
        scatter: 0.8,
        rings: [{ count: 4, hz: [500, 4500], q: 35, dbPerOctave: -2 }],
      },
    ],
  },
  rhythms: [
    {
      perSecond: { value: METRES_PER_SECOND / RAIL_METRES, by: { speed: 1 } },
      seconds: secondsFor(RAIL_METRES / 2),
      drifts: { joint: { hz: 0 } },
      opening: AXLES.map(clack),
    },
  ],
  oneOff: {
    seconds: { value: 1, times: ["duration"] },
    marks: [{ type: "horn", level: -22 }],
    // Three horns make a minor chord, not quite in tune. Each is flat until the air pressure has built up.
    tones: [311, 374, 472].map((hz) => ({
      hz,
      harmonics: [4, 5, 3, 1, -2, -5, -8, -12, -16, -20],
      glide: [[0, -0.04], [0.06, 0], [0.9, 0], [1, -0.02]],
      envelope: [[0, 0], [0.05, 1], [0.85, 0.9], [1, 0]],
      flutter: { hz: 25, octaves: 0.005, db: 1.5 },
      noise: { share: 0.08, hz: 250 },
      level: -27,
    })),
  },
};
