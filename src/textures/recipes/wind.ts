import { type Texture, WIND_INFO } from "../protocol.js";
import type { Points, Weights, WhistleRecipe } from "../recipe.js";

export type WindPreset = "breeze" | "open" | "forest" | "wires" | "howl" | "storm";

// prettier-ignore
const COLOURS: Record<"buffet" | "rush" | "leaves" | "whoosh", Points> = {
  buffet: [[15, -8], [60, 0], [125, -6], [250, -14], [1000, -36], [2000, -50]],
  rush: [[40, -16], [180, -2], [420, 0], [1000, -6], [2000, -13], [4000, -21], [8000, -29], [30000, -46]],
  leaves: [[500, -24], [1800, -5], [4000, 0], [8000, -3], [16000, -13], [30000, -30]],
  whoosh: [[50, -30], [250, -8], [600, 0], [1000, -2], [2500, -12], [8000, -26], [30000, -50]],
};

/** The speed of the air, which all parts follow: `depth` is the change from calm to gale. Gusts reach each side differently. */
function speed(depth: number, flurry: string = "flurry"): Weights {
  return { intensity: depth, gust: 0.62 * depth, [flurry]: 0.27 * depth };
}

/** An obstacle sings at a pitch that goes with the speed of the air, and only while the air catches it right. */
function whistle(hz: number, db: number, flurry: string, catches: string, side: number): WhistleRecipe {
  return {
    hz: { value: hz, by: { ...speed(1.1, flurry), eddy: 0.03, [catches]: 0.15, hollowness: -0.9 } },
    q: 35,
    level: { db, by: { ...speed(20, flurry), [catches]: 17 }, times: ["whistle"] },
    pan: { place: side, [catches]: 0.4 },
  };
}

function wind(): Texture<WindPreset> {
  return {
    info: WIND_INFO,
    presets: {
      breeze: { intensity: 0.25, gustiness: 0.4, whistle: 0, rustle: 0.6 },
      open: {},
      forest: { intensity: 0.5, gustiness: 0.6, whistle: 0.05, rustle: 1 },
      wires: { intensity: 0.6, gustiness: 0.55, whistle: 0.9, rustle: 0 },
      howl: { intensity: 0.6, gustiness: 0.7, whistle: 1, rustle: 0.05, hollowness: 1 },
      storm: { intensity: 0.85, gustiness: 0.65, whistle: 0.5, rustle: 0.5, hollowness: 0.3 },
    },
    recipe: {
      steady: {
        drifts: {
          gust: { hz: { value: 0.4, by: { intensity: 0.8 } }, times: ["gustiness"] },
          flurry: { hz: { value: 1.1, by: { intensity: 1 } }, times: ["gustiness"] },
          otherFlurry: { hz: { value: 0.9, by: { intensity: 1 } }, times: ["gustiness"] },
          eddy: { hz: { value: 7, by: { intensity: 1.5 } } },
          swirl: { hz: { value: 2 }, times: ["gustiness"] },
          shiver: { hz: { value: 13 } },
          place: { hz: { value: 0.2 } },
          first: { hz: { value: 0.35 } },
          second: { hz: { value: 0.45 } },
          third: { hz: { value: 0.6 } },
        },
        beds: [
          { colour: COLOURS.buffet, pitch: speed(0.5), level: { db: -29, by: { ...speed(12), eddy: 4, swirl: 5 } } },
          {
            colour: COLOURS.rush,
            pitch: { ...speed(1.1), hollowness: -0.4 },
            level: { db: -37, by: { ...speed(18), eddy: 1 } },
            pan: { place: 0.9 },
          },
          {
            colour: COLOURS.rush,
            pitch: { ...speed(1.1, "otherFlurry"), hollowness: -0.4 },
            level: { db: -37, by: speed(18, "otherFlurry") },
            pan: { place: -0.9 },
          },
          {
            colour: COLOURS.leaves,
            pitch: speed(0.4),
            level: { db: -43, by: { ...speed(20, "otherFlurry"), shiver: 4, third: 3 }, times: ["rustle"] },
            pan: { second: 0.6 },
          },
        ],
        whistles: [
          whistle(620, -36, "flurry", "first", 0.8),
          whistle(870, -40, "otherFlurry", "second", -0.8),
          whistle(1430, -47, "flurry", "third", 0.3),
        ],
        showers: [
          {
            perSecond: { value: 200, by: speed(2, "otherFlurry") },
            clustering: 0.5,
            level: { db: -31.5, by: speed(14, "otherFlurry"), times: ["rustle"] },
            rangeDb: 12,
            scatter: 0.9,
            burst: { colour: COLOURS.leaves, octaves: 1, seconds: [0.001, 0.005], tail: [-14, 0.008] },
          },
        ],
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
    },
  };
}

export const WIND: Texture<WindPreset> = /* @__PURE__ */ wind();
