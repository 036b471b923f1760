import type { BedRecipe, Points, Weights, WhistleRecipe } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, share } from "./signals.js";

export type WindPreset = "breeze" | "open" | "forest" | "wires" | "howl" | "storm";

// prettier-ignore
const COLOURS: Record<"buffet" | "rush" | "leaves" | "tick" | "whoosh", Points> = {
  buffet: [[15, -10], [60, 0], [140, -2], [300, -8], [700, -19], [2000, -38], [5000, -56]],
  rush: [[40, -16], [180, -3], [400, 0], [700, -3], [1400, -13], [3000, -23], [8000, -31], [30000, -50]],
  leaves: [[700, -26], [1900, -7], [3600, 0], [6000, -3], [12000, -14], [28000, -34]],
  tick: [[1800, -26], [3600, -2], [5000, 0], [7000, -6], [14000, -28]],
  whoosh: [[50, -30], [250, -8], [600, 0], [1000, -2], [2500, -12], [8000, -26], [30000, -50]],
};

/** The speed of the air, which all parts follow: `depth` is the change from calm to gale. Gusts reach each side differently. */
function speed(depth: number, flurry: string = "flurry"): Weights {
  return { intensity: depth, gust: 0.62 * depth, [flurry]: 0.27 * depth };
}

/**
 * An aeolian tone, whose pitch follows the speed of the air. The drift `catches` makes it come and go, and `eddies`
 * modulates its pitch and level.
 */
function whistle(hz: number, db: number, flurry: string, catches: string, eddies: string, side: number): WhistleRecipe {
  return {
    hz: { value: hz, by: { ...speed(1.1, flurry), gust: 0.35, [eddies]: 0.09, [catches]: 0.3, hollowness: -0.9 } },
    q: 12,
    level: { db, maxDb: -21, by: { ...speed(20, flurry), [catches]: 14, [eddies]: 5 }, times: ["whistle", "whistle"] },
    pan: { place: side, [catches]: 0.4 },
  };
}

/** With the square of `rustle`, this makes the leaves rise quickly at first and level off towards 1. */
const LEAVES: Weights = { rustle: -17, shelter: 2.5 };

/** Countless leaves, which merge into a hiss that flutters. `octaves` tells small from large. */
function leaves(octaves: number, flurry: string, flutter: string, tree: string): BedRecipe {
  return {
    colour: COLOURS.leaves.map(([hz, db]) => [Math.round(hz * 2 ** octaves), db]),
    pitch: { ...speed(0.4), [flutter]: 0.2 },
    level: { db: -24.3, by: { ...LEAVES, ...speed(12, flurry), [flutter]: 2, [tree]: 4 }, times: ["rustle", "rustle"] },
    pan: { [tree]: 0.8 },
  };
}

/** Leaves slow the air. In a sheltered place the rush is heard from all round, and the buffeting is not. */
const RUSH: Weights = { rustle: -6, shelter: 3.3 };

function wind(): PresetRecipe<WindPreset> {
  return {
    version: 2,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      gustiness: share(0.5),
      whistle: share(0.3),
      rustle: share(0.2),
      // Only presets set the rest.
      shelter: share(0),
      hollowness: share(0),
    },
    presets: {
      breeze: { intensity: 0.35, gustiness: 0.55, whistle: 0, rustle: 0.5, shelter: 1 },
      open: {},
      forest: { intensity: 0.62, gustiness: 0.85, whistle: 0.35, rustle: 0.65, shelter: 0.6 },
      wires: { intensity: 0.6, gustiness: 0.55, whistle: 0.9, rustle: 0, shelter: 0.85 },
      howl: { intensity: 0.6, gustiness: 0.7, whistle: 1, rustle: 0.05, hollowness: 1 },
      storm: { intensity: 0.85, gustiness: 0.65, whistle: 0.5, rustle: 0.5, hollowness: 0.3 },
    },
    steady: {
      drifts: {
        gust: { hz: { value: 0.4, by: { intensity: 0.8 } }, times: ["gustiness"] },
        flurry: { hz: { value: 1.1, by: { intensity: 1 } }, times: ["gustiness"] },
        otherFlurry: { hz: { value: 0.9, by: { intensity: 1 } }, times: ["gustiness"] },
        eddy: { hz: { value: 7, by: { intensity: 1.5 } } },
        swirl: { hz: { value: 2 }, times: ["gustiness"] },
        shiver: { hz: { value: 13 } },
        tremble: { hz: { value: 23 } },
        place: { hz: { value: 0.2 } },
        first: { hz: { value: 0.35 } },
        second: { hz: { value: 0.45 } },
        third: { hz: { value: 0.6 } },
      },
      beds: [
        {
          colour: COLOURS.buffet,
          pitch: { ...speed(0.5), eddy: 0.3, swirl: 0.4 },
          level: {
            db: -30,
            maxDb: -19,
            by: { ...speed(12), intensity: 16, shelter: -13, rustle: -3, eddy: 6, shiver: 4, swirl: 6 },
          },
        },
        {
          colour: COLOURS.rush,
          pitch: { ...speed(1.1), hollowness: -0.7, shelter: 0.3 },
          level: { db: -37, by: { ...speed(18), ...RUSH, eddy: 1 } },
          pan: { place: 0.9 },
        },
        {
          colour: COLOURS.rush,
          pitch: { ...speed(1.1, "otherFlurry"), hollowness: -0.7, shelter: 0.3 },
          level: { db: -37, by: { ...speed(18, "otherFlurry"), ...RUSH } },
          pan: { place: -0.9 },
        },
        leaves(-0.6, "otherFlurry", "shiver", "second"),
        leaves(0.5, "flurry", "tremble", "third"),
      ],
      // The nearest leaves, which strike one another.
      showers: [
        {
          perSecond: { value: 55, by: { ...speed(2), swirl: 2, shiver: 1 }, times: ["rustle"] },
          clustering: 0.4,
          level: { db: -7.3, maxDb: -8, by: { ...LEAVES, ...speed(10) }, times: ["rustle", "rustle"] },
          rangeDb: 10,
          scatter: 0.9,
          burst: { colour: COLOURS.tick, octaves: 1.4, seconds: [0.0005, 0.002], tail: [-20, 0.005] },
        },
      ],
      whistles: [
        whistle(620, -35, "flurry", "first", "eddy", 0.8),
        whistle(870, -39, "otherFlurry", "second", "swirl", -0.8),
        whistle(1430, -47, "flurry", "third", "shiver", 0.3),
      ],
      marks: [{ type: "gust", peakOf: "gust", level: { db: -27, by: speed(15) }, pan: { place: 0.5 } }],
    },
    oneOff: {
      seconds: { value: 1, times: ["duration"] },
      // prettier-ignore
      curves: {
        swell: [[0, 0.01], [0.25, 0.25], [0.45, 1], [0.68, 0.22], [1, 0]],
        // It rises as it comes and drops as it passes.
        bend: [[0, -0.8], [0.42, 0.6], [0.7, -0.5], [1, -1.1]],
        across: [[0, -1], [0.9, 1]],
      },
      drifts: { way: { hz: { value: 0 } }, eddy: { hz: { value: 20 } }, size: { hz: { value: 0 } } },
      marks: [{ type: "whoosh", level: { db: -21 } }],
      beds: [
        {
          colour: COLOURS.whoosh,
          pitch: { bend: 1, size: 0.3, velocity: 1 },
          level: { db: -21, by: { eddy: 2 }, times: ["swell"] },
          pan: { across: 0.7, way: 0.3 },
        },
      ],
      whistles: [
        {
          hz: { value: 650, by: { bend: 0.8, size: 0.3, velocity: 1 } },
          q: 9,
          level: { db: -26, times: ["swell"] },
          pan: { across: 0.7, way: 0.3 },
        },
      ],
    },
  };
}

export const WIND: PresetRecipe<WindPreset> = /* @__PURE__ */ wind();
