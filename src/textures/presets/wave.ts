import type { GestureRecipe, LayerRecipe, Points, Weights } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, share } from "./signals.js";

export type WavePreset = "lapping" | "beach" | "surf" | "distant" | "storm";

// prettier-ignore
const COLOURS: Record<"sea" | "swell" | "thud" | "break" | "foam", Points> = {
  sea: [[20, -30], [63, -18], [125, -9], [250, -3], [550, 0], [1000, -1.5], [2000, -7], [4000, -12], [8000, -17], [24000, -26]],
  swell: [[30, -22], [120, -7], [450, 0], [1000, -3], [3000, -14], [10000, -28], [30000, -46]],
  thud: [[20, -16], [70, -4], [160, 0], [500, -12], [1500, -40]],
  break: [[60, -20], [250, -7], [550, -1], [1100, 0], [2200, -2], [4500, -7], [9000, -13], [40000, -30]],
  foam: [[400, -24], [1500, -6], [3500, 0], [7000, -1], [13000, -5], [40000, -24]],
};

/** Larger waves are louder. */
const SIZE: Weights = { intensity: 8, size: 4 };
const PLACE: Weights = { side: 0.6, along: 0.35 };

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
        pitch: { bright: 0.5, shelter: 0.5 },
        level: { db: -29, by: { ...SIZE, tumble: 2, shelter: -6 }, times: ["swell"] },
        pan: { side: 0.4 },
      },
      {
        colour: COLOURS.thud,
        level: { db: -32, by: { intensity: 13, size: 5, churn: 3, shelter: -14 }, times: ["plunge"] },
        pan: { side: 0.3 },
      },
      {
        colour: COLOURS.break,
        pitch: { bright: 0.7, tumble: 0.2, nearness: 1.2, shelter: -0.4, size: -0.2 },
        level: {
          db: -25.5,
          maxDb: -16,
          by: { ...SIZE, order: 5, tumble: 4, churn: 1.5, nearness: 4 },
          times: ["wash"],
        },
        pan: { ...PLACE, tumble: 0.2 },
      },
      // The rest of the crest falls later and further along, and is sometimes the greater part.
      {
        colour: COLOURS.break,
        pitch: { bright: 0.7, order: -0.4, nearness: 1.2 },
        level: { db: -28.5, maxDb: -17, by: { ...SIZE, order: -8, tumble: -4, nearness: 4 }, times: ["spill"] },
        pan: { side: -0.6, order: 0.4 },
      },
      {
        colour: COLOURS.foam,
        pitch: { bright: -0.4 },
        level: { db: -33, by: { intensity: 6, size: 3, tumble: 2, churn: 1.5, nearness: 10 }, times: ["fizz", "foam"] },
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
        perSecond: { value: 260, by: { tumble: 1 }, times: ["fizz", "foam"] },
        clustering: 0.3,
        level: { db: -29, by: { nearness: 16, shelter: 3 } },
        rangeDb: 15,
        scatter: 0.9,
        burst: { colour: COLOURS.foam, octaves: 1.3, seconds: [0.0004, 0.002], tail: [-18, 0.004] },
      },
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
    version: 1,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      period: { default: 6, min: 0.5, max: 60, units: "time" },
      foam: share(0.5),
      // Only presets set the rest, and so one preset glides into the next.
      nearness: share(0.5),
      shelter: share(0),
    },
    presets: {
      lapping: { intensity: 0, period: 1.7, foam: 0.35, nearness: 1, shelter: 1 },
      beach: {},
      surf: { intensity: 0.7, period: 8, foam: 0.7, nearness: 0.35 },
      distant: { intensity: 0.15, period: 8, foam: 0.15, nearness: 0 },
      storm: { intensity: 0.9, period: 4.5, foam: 0.9, nearness: 0.4 },
    },
    steady: {
      drifts: { heave: { hz: { value: 0.4 } }, slop: { hz: { value: 3 } }, place: { hz: { value: 0.2 } } },
      beds: [
        {
          colour: COLOURS.sea,
          pitch: { heave: 0.25, nearness: 0.5 },
          level: { db: -31, by: { intensity: 12, heave: 3, slop: 1, nearness: -5, shelter: -8 } },
          pan: { place: 0.4 },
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
