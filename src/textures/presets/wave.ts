import type { GestureRecipe, LayerRecipe, Points, ShowerRecipe, Weights } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, share } from "./signals.js";

export type WavePreset = "lapping" | "beach" | "surf" | "distant" | "storm";

// prettier-ignore
const COLOURS: Record<"sea" | "swell" | "thud" | "break" | "foam" | "drop", Points> = {
  sea: [[20, -46], [63, -27], [125, -13], [250, -4], [550, 0], [1000, -1.5], [2000, -7], [4000, -12], [8000, -17], [24000, -26]],
  swell: [[30, -36], [120, -11], [450, 0], [1000, -3], [3000, -14], [10000, -28], [30000, -46]],
  thud: [[20, -12], [70, -1], [140, 0], [500, -15], [1500, -40]],
  break: [[60, -30], [250, -8], [550, -1], [1100, 0], [2200, -2], [4500, -7], [9000, -13], [40000, -30]],
  foam: [[400, -24], [1500, -6], [3500, 0], [7000, -1], [13000, -5], [40000, -24]],
  drop: [[1500, -24], [4000, -3], [6000, 0], [9000, -4], [24000, -26]],
};

/** Larger waves are louder. */
const SIZE: Weights = { intensity: 8, size: 4 };
/** A larger wave folds in a larger cloud of bubbles, which rings lower. From afar, the ground and the air take the highs. */
const DEPTH: Weights = { intensity: -0.4, nearness: 1.6 };
const PLACE: Weights = { side: 0.6, along: 0.35 };

/** Drops that fall back near enough to be heard one by one, and the small bubbles that they leave. */
function splashes(perSecond: number, db: number, during: string): ShowerRecipe {
  return {
    perSecond: { value: perSecond, by: { shelter: -2 }, times: [during] },
    clustering: 0.5,
    level: { db, by: { intensity: 16, shelter: -4, gale: -1 }, times: ["nearness"] },
    rangeDb: 8,
    scatter: 0.9,
    burst: { colour: COLOURS.drop, octaves: 1.3, seconds: [0.0003, 0.0012], tail: [-20, 0.004] },
    rings: [{ count: 0.7, hz: [1500, 6000], db: -5, dbPerOctave: 0, q: "bubble", rising: 0.3 }],
  };
}

/** One wave, under the curves `swell`, `plunge`, `wash`, `spill`, `fizz`, `bright` and `along`. */
function breaker(): LayerRecipe {
  return {
    drifts: {
      size: { hz: { value: 0 } },
      side: { hz: { value: 0 } },
      order: { hz: { value: 0 } },
      tumble: { hz: { value: 3.5, by: { shelter: 1.5 } } },
      churn: { hz: { value: 14 } },
    },
    marks: [{ type: "wave", peakOf: "plunge", level: { db: -24, by: SIZE }, pan: PLACE }],
    beds: [
      {
        colour: COLOURS.swell,
        pitch: { ...DEPTH, bright: 0.5, shelter: -0.3 },
        level: { db: -29, by: { ...SIZE, tumble: 2, shelter: -6 }, times: ["swell"] },
        pan: { side: 0.4 },
      },
      {
        colour: COLOURS.thud,
        level: {
          db: -38,
          maxDb: -24,
          by: { intensity: 30, nearness: -24, size: 5, tumble: 4, churn: 4 },
          times: ["plunge"],
        },
        pan: { side: 0.3 },
      },
      {
        colour: COLOURS.break,
        pitch: { fixed: 0.2, intensity: -0.6, bright: 0.7, tumble: 0.2, nearness: 1.6, shelter: -1.1, size: -0.2 },
        level: {
          db: -25.5,
          maxDb: -16,
          by: { ...SIZE, order: 5, tumble: 5, churn: 2.5, nearness: 4 },
          times: ["wash"],
        },
        pan: { ...PLACE, tumble: 0.2 },
      },
      // The rest of the crest falls later and further along, and is sometimes the greater part.
      {
        colour: COLOURS.break,
        pitch: { bright: 0.7, order: -0.4, nearness: 1.6, shelter: -0.3 },
        level: {
          db: -28.5,
          maxDb: -17,
          by: { ...SIZE, order: -8, tumble: -5, churn: 2, nearness: 4 },
          times: ["spill"],
        },
        pan: { side: -0.6, order: 0.4 },
      },
      {
        colour: COLOURS.foam,
        pitch: { bright: -0.4 },
        level: { db: -32, by: { intensity: 7, size: 3, tumble: 3, churn: 2, nearness: 10 }, times: ["fizz", "foam"] },
        pan: { side: -0.3, along: 0.4 },
      },
    ],
    showers: [
      // Air that the wave has folded in.
      {
        perSecond: { value: 140, by: { tumble: 1, shelter: 1 }, times: ["wash", "nearness"] },
        clustering: 0.3,
        level: { db: -28, by: { nearness: 8 } },
        rangeDb: 14,
        scatter: 0.6,
        pan: PLACE,
        rings: [{ count: 1, hz: [280, 7000], db: -7, dbPerOctave: 2, q: "bubble", rising: 0.2 }],
      },
      // Spray that falls back, and bubbles that burst.
      {
        perSecond: { value: 150, by: { tumble: 1 }, times: ["fizz", "foam"] },
        clustering: 0.3,
        level: { db: -29, by: { nearness: 16, shelter: 3 } },
        rangeDb: 15,
        scatter: 0.9,
        burst: { colour: COLOURS.foam, octaves: 1.3, seconds: [0.0004, 0.002], tail: [-18, 0.004] },
      },
      splashes(45, -16, "wash"),
      splashes(16, -20, "swell"),
    ],
  };
}

// prettier-ignore
const ROLLING_IN: GestureRecipe["curves"] = {
  swell: [[0, 0], [0.19, 1], [0.3, 0.6], [0.55, 0.3], [1, 0]],
  plunge: [[0.17, 0], [0.2, 1], [0.3, 0.3], [0.5, 0]],
  wash: [[0.02, 0], [0.15, 0.35], [0.21, 1], [0.28, 0.6], [0.4, 0.3], [0.8, 0]],
  spill: [[0.22, 0], [0.31, 1], [0.38, 0.45], [0.7, 0]],
  fizz: [[0.18, 0], [0.33, 1], [0.55, 0.5], [1, 0]],
  bright: [[0, -1], [0.17, -0.5], [0.23, 0.3], [0.5, -0.1], [1, -1]],
  along: [[0.15, -0.5], [0.6, 0.7]],
};

// prettier-ignore
const CRASHING: GestureRecipe["curves"] = {
  swell: [[0, 0.3], [0.02, 1], [0.3, 0.4], [1, 0]],
  plunge: [[0, 0.6], [0.01, 1.4], [0.15, 0.4], [0.4, 0]],
  wash: [[0, 0.3], [0.025, 1.8], [0.12, 1], [0.3, 0.3], [0.75, 0]],
  spill: [[0.06, 0], [0.17, 0.7], [0.3, 0.3], [0.6, 0]],
  fizz: [[0, 0], [0.18, 1], [0.45, 0.5], [1, 0]],
  bright: [[0, -0.3], [0.04, 0.4], [0.4, -0.1], [1, -1]],
  along: [[0, -0.3], [0.5, 0.5]],
};

function wave(): PresetRecipe<WavePreset> {
  return {
    version: 2,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      period: { default: 6, min: 0.5, max: 60, units: "time" },
      foam: share(0.5),
      // Only presets set the rest, and so one preset glides into the next.
      nearness: share(0.5),
      shelter: share(0),
      gale: share(0),
    },
    presets: {
      lapping: { intensity: 0, period: 1.7, foam: 0.35, nearness: 1, shelter: 1 },
      beach: {},
      surf: { intensity: 0.7, period: 8, foam: 0.7, nearness: 0.42 },
      distant: { intensity: 0.15, period: 8, foam: 0.15, nearness: 0 },
      storm: { intensity: 0.9, period: 4.5, foam: 0.9, nearness: 0.5, gale: 1 },
    },
    steady: {
      drifts: { heave: { hz: { value: 0.4 } }, slop: { hz: { value: 3 } }, place: { hz: { value: 0.2 } } },
      beds: [
        {
          colour: COLOURS.sea,
          pitch: { ...DEPTH, fixed: 0.2, heave: 0.25, nearness: 1.6, shelter: -1 },
          level: { db: -31.5, by: { intensity: 11, gale: -2, heave: 3, slop: 2, nearness: -5, shelter: -8 } },
          pan: { place: 0.4 },
        },
        // The roar of all the breakers along the shore.
        {
          colour: COLOURS.thud,
          level: { db: -59, maxDb: -27, by: { intensity: 50, nearness: -76, gale: 10, heave: 5, slop: 5 } },
        },
        // Spray that the wind tears from the crests.
        {
          colour: COLOURS.foam,
          pitch: { fixed: 0.6 },
          level: { db: -41, by: { intensity: 10, heave: 6, slop: 4 }, times: ["gale", "foam"] },
        },
      ],
      showers: [
        {
          perSecond: { value: 30, times: ["shelter"] },
          clustering: 0.5,
          level: { db: -31 },
          rangeDb: 15,
          scatter: 0.8,
          rings: [{ count: 1, hz: [220, 6000], db: -6, dbPerOctave: 1.5, q: "bubble", rising: 0.2 }],
        },
      ],
    },
    recurring: {
      ...breaker(),
      seconds: { value: 1.6, by: { size: 0.3, shelter: -0.3 }, times: ["period"] },
      curves: ROLLING_IN,
    },
    oneOff: {
      ...breaker(),
      seconds: { value: 5 },
      curves: CRASHING,
      opening: [
        {
          level: { db: -28 },
          rangeDb: 2,
          scatter: 0.3,
          rings: [{ count: 6, hz: [70, 1500], db: 0, dbPerOctave: -1, q: 5 }],
        },
      ],
    },
  };
}

export const WAVE: PresetRecipe<WavePreset> = /* @__PURE__ */ wave();
