import type { HitRecipe } from "../format/recipe.js";
import type { Shorthand } from "../format/shorthand.js";
import { type ReadyRecipe, share } from "./ready-recipe.js";

/** The lowest mode of each tube: a major pentatonic scale from C5 to C6. */
const TUBES_HZ: readonly number[] = [523.25, 587.33, 659.26, 783.99, 880, 1046.5];
/** The ratio and the dB of the first three modes of a free bar. A thin tube radiates its lowest mode weakly. */
// prettier-ignore
const MODES: readonly number[][] = [[1, -4], [2.757, 2], [5.404, -2]];

// prettier-ignore
const strike = (hz: number, tube: number): Omit<Shorthand<HitRecipe>, "level"> => ({
  type: "chime",
  pan: 0.28 * tube - 0.7,
  rings: MODES.map(([ratio, db]) => ({ hz: hz * ratio, q: 2000, db, pitch: { detune: 1 / 1200 } })),
  // The wooden clapper knocks.
  burst: { colour: [[500, -10], [2500, 0], [9000, -8]], seconds: [0.0005, 0.001] },
});

/** Six tuned tubes, which gusts of wind set ringing. Its one-off is a hand that runs across them in `duration`. */
// prettier-ignore
export const windChimes: ReadyRecipe<"detune" | "wind", "garden" | "small" | "large"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { detune: { default: 0, min: -1200, max: 1200, units: "cents" }, wind: share(0.3) },
  presets: { garden: {}, small: { detune: 900, intensity: 0.65 }, large: { detune: -1000, intensity: 0.45 } },
  steady: {
    drifts: { gust: { hz: 0.25 }, swing: { hz: 1.5 } },
    beds: [
      {
        colour: [[60, -6], [250, 0], [1000, -4], [4000, -10], [12000, -22]],
        pitch: { gust: 0.4 },
        level: { db: -38, by: { intensity: 14, gust: 7 }, times: ["wind"] },
      },
    ],
    // The clapper swings towards the tubes on one side, and then towards the others.
    showers: TUBES_HZ.map((hz, tube) => ({
      ...strike(hz, tube),
      perSecond: { value: 0.45, by: { intensity: 1.4, gust: 1.8, swing: tube % 2 ? 1.5 : -1.5 } },
      level: { db: -24, by: { intensity: 7, gust: 4 } },
      rangeDb: 12,
    })),
  },
  oneOff: {
    seconds: { value: 1, times: ["duration"] },
    opening: TUBES_HZ.map((hz, tube) => ({
      ...strike(hz, tube),
      at: { value: tube / TUBES_HZ.length, times: ["duration"] },
      level: -26,
      spreadDb: 2,
    })),
  },
};
