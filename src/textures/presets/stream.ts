import type { Points, RingRecipe, ShowerRecipe } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, level, share } from "./signals.js";

export type StreamPreset = "trickle" | "brook" | "river" | "waterfall";

// prettier-ignore
const COLOURS: Record<"flow" | "plunge" | "spray", Points> = {
  flow: [[80, -30], [250, -12], [550, -2], [1000, 0], [2000, -2], [4000, -7], [8000, -14], [24000, -30]],
  plunge: [[25, -14], [80, -5], [250, -1], [600, 0], [1500, -1], [4000, -4], [9000, -11], [24000, -24]],
  spray: [[500, -22], [2000, -6], [5000, 0], [10000, -1], [30000, -22]],
};

/** Most bubbles form too deep to rise while they ring. Stronger water folds in larger ones. */
function bubble(lowHz: number, highHz: number, dbPerOctave: number): RingRecipe[] {
  const pitch = { intensity: -0.9, pool: 0.25 };
  return [{ count: 1, hz: [lowHz, highHz], pitch, db: 0, dbPerOctave, q: "bubble", rising: 0.3 }];
}

function bubbles(perSecond: number, db: number, rings: RingRecipe[], eddy: string): ShowerRecipe {
  return {
    perSecond: { value: perSecond, by: { intensity: 0.1, [eddy]: 0.7 } },
    level: { db, by: { intensity: 7, [eddy]: 0.5 }, times: ["bubbles"] },
    pan: { [eddy]: 0.3 },
    rangeDb: 10,
    scatter: 0.9,
    rings,
  };
}

/** Running water is bubbles: the nearest are heard one by one, and the rest merge into noise. */
function stream(): PresetRecipe<StreamPreset> {
  return {
    version: 1,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    // Only presets set `fall`.
    signals: { bubbles: level(), fall: share(0) },
    presets: {
      trickle: { intensity: 0.05, bubbles: 1 },
      brook: {},
      river: { intensity: 0.8, bubbles: 0.9 },
      waterfall: { intensity: 0.8, bubbles: 1.2, fall: 1 },
    },
    steady: {
      drifts: {
        place: { hz: { value: 0.6 } },
        pool: { hz: { value: 5 } },
        near: { hz: { value: 9 } },
        far: { hz: { value: 14 } },
        churn: { hz: { value: 35 } },
      },
      beds: [
        {
          colour: COLOURS.flow,
          pitch: { intensity: -0.6, pool: 0.15 },
          level: { db: -34, by: { intensity: 21, near: 2, churn: 2 } },
          pan: { place: 0.3 },
        },
        {
          colour: COLOURS.plunge,
          level: { db: -31, by: { intensity: 14, near: 2, far: 2, churn: 3 }, times: ["fall"] },
        },
      ],
      showers: [
        { ...bubbles(70, -25, bubble(480, 1600, 0), "near"), type: "bubble" },
        bubbles(240, -23.7, bubble(1200, 5200, -2), "far"),
        // Drops that fall back.
        {
          perSecond: { value: 45, by: { near: 1.5 } },
          clustering: 0.4,
          level: { db: -23.3, by: { intensity: -2 }, times: ["bubbles"] },
          rangeDb: 14,
          scatter: 0.9,
          burst: { colour: COLOURS.spray, octaves: 1, seconds: [0.0005, 0.003], tail: [-16, 0.006] },
        },
      ],
    },
    // Something falls in: a slap, the cavity that closes behind it, and spray that comes down.
    oneOff: {
      seconds: { value: 0.8 },
      // prettier-ignore
      curves: { sheet: [[0, 0.6], [0.03, 1], [0.2, 0.3], [0.7, 0]], shower: [[0, 0.3], [0.2, 1], [0.5, 0.3], [1, 0]] },
      drifts: { side: { hz: { value: 0 } } },
      opening: [
        {
          type: "splash",
          level: { db: -19 },
          pan: { side: 0.5 },
          rangeDb: 2,
          scatter: 0,
          rings: [
            { count: 6, hz: [700, 9000], db: -6, dbPerOctave: 0, q: 5 },
            { count: 2, hz: [220, 650], db: 0, dbPerOctave: 0, q: "bubble" },
          ],
        },
      ],
      beds: [
        { colour: COLOURS.spray, pitch: { sheet: -0.6 }, level: { db: -25, times: ["sheet"] }, pan: { side: 0.5 } },
      ],
      showers: [
        {
          perSecond: { value: 220, times: ["shower"] },
          level: { db: -19 },
          pan: { side: 0.5 },
          rangeDb: 14,
          scatter: 0.4,
          rings: [{ count: 1, hz: [600, 6000], db: 0, dbPerOctave: -1, q: "bubble", rising: 0.5 }],
        },
      ],
    },
  };
}

export const STREAM: PresetRecipe<StreamPreset> = /* @__PURE__ */ stream();
