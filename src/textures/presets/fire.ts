import type { BedRecipe, BurstRecipe, Points } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, level, share } from "./signals.js";

export type FirePreset = "embers" | "campfire" | "fireplace" | "bonfire" | "torch";

// prettier-ignore
const COLOURS: Record<"roar" | "flame" | "hearth" | "sizzle" | "snap" | "knock", Points> = {
  roar: [[15, -20], [45, -2], [100, 0], [250, -14], [600, -31], [1500, -50]],
  flame: [[60, -16], [140, 0], [250, -2], [500, -9], [1000, -14], [2500, -24], [8000, -42]],
  hearth: [[90, -30], [160, 0], [220, -12], [310, -7], [420, -20], [600, -20], [1200, -40]],
  sizzle: [[500, -16], [1500, -7], [5000, -3], [9000, 0], [14000, -2], [24000, -16]],
  snap: [[200, -36], [700, -21], [1800, -14], [4000, -5], [7500, 0], [11000, -1], [17000, -8], [40000, -30]],
  knock: [[120, -26], [300, -12], [800, -5], [2000, -2], [5000, 0], [9000, -3], [30000, -26]],
};

const SNAP: BurstRecipe = {
  colour: COLOURS.snap,
  pitch: { enclosure: -0.5 },
  octaves: 1.2,
  seconds: [0.0002, 0.0014],
  tail: [-22, 0.015],
};

/** Steam from a crack in the wood: about one band wide, and heard only while its `jet` is high and `hiss` is raised. */
function hiss(hz: number, jet: string, wander: string, side: number): BedRecipe {
  return {
    // prettier-ignore
    colour: [[0.93 * hz, -35], [0.985 * hz, 0], [1.015 * hz, 0], [1.07 * hz, -35]],
    pitch: { [wander]: 0.15, [jet]: 0.05 },
    level: { db: -74, maxDb: -66, by: { [jet]: 27, sputter: 7, intensity: 6 }, times: ["hiss", "hiss"] },
    pan: { place: side },
  };
}

/** Combustion, hiss and crackles, after Marelli, Aramaki, Kronland-Martinet and Verron, section VI-C. */
function fire(): PresetRecipe<FirePreset> {
  return {
    version: 1,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      combustion: level(),
      hiss: level(),
      crackle: level(),
      crackleRate: { default: 30, min: 0, max: 500, units: "positive" },
      // Only presets set the rest, and so one preset glides into the next.
      enclosure: share(0),
      draught: share(0),
    },
    presets: {
      embers: { intensity: 0.1, combustion: 0.6, hiss: 1.2, crackle: 1.2, crackleRate: 35 },
      campfire: {},
      fireplace: { intensity: 0.45, combustion: 0.9, hiss: 1.1, crackleRate: 28, enclosure: 1 },
      bonfire: { intensity: 0.9, crackleRate: 35, draught: 0.1 },
      torch: { intensity: 0.5, combustion: 0.9, hiss: 0.3, crackle: 0.35, crackleRate: 10, draught: 1 },
    },
    steady: {
      drifts: {
        flare: { hz: { value: 0.5 } },
        lick: { hz: { value: 3.5, by: { intensity: 1 } } },
        flutter: { hz: { value: 16, by: { intensity: 1 } } },
        sputter: { hz: { value: 45 } },
        place: { hz: { value: 0.3 } },
        lowJet: { hz: { value: 1.1 } },
        highJet: { hz: { value: 1.5 } },
        lowWander: { hz: { value: 0.7 } },
        highWander: { hz: { value: 0.9 } },
      },
      beds: [
        {
          colour: COLOURS.roar,
          pitch: { intensity: 0.4, lick: 0.25 },
          level: { db: -32.5, by: { intensity: 15, flare: 2.5, lick: 3, flutter: 4 }, times: ["combustion"] },
        },
        {
          colour: COLOURS.flame,
          pitch: { intensity: 0.6, lick: 0.3 },
          level: { db: -46, by: { intensity: 18, flare: 4, lick: 4, flutter: 4 }, times: ["combustion"] },
          pan: { place: 0.5, lick: 0.3 },
        },
        {
          colour: COLOURS.flame,
          pitch: { lick: 0.7, flutter: 0.4 },
          level: { db: -37, by: { intensity: 10, lick: 6, flutter: 9 }, times: ["combustion", "draught"] },
        },
        {
          colour: COLOURS.hearth,
          level: { db: -41, by: { intensity: 15, flare: 3, lick: 4 }, times: ["combustion", "enclosure"] },
        },
        {
          colour: COLOURS.sizzle,
          level: { db: -55.5, by: { intensity: 11, flare: 4, lick: 4, sputter: 9 }, times: ["hiss"] },
        },
        hiss(5000, "lowJet", "lowWander", 1),
        hiss(7500, "highJet", "highWander", -1),
      ],
      showers: [
        {
          type: "crackle",
          perSecond: { value: 0.9, by: { intensity: 2, flare: 0.9, lick: 1.4 }, times: ["crackleRate"] },
          clustering: 0.5,
          level: { db: -9.5, maxDb: -9, by: { intensity: 3 }, times: ["crackle"] },
          rangeDb: 25,
          scatter: 0.8,
          burst: SNAP,
        },
        // Fibres that tick, too small to be heard one by one.
        {
          perSecond: { value: 2, by: { intensity: 1.5, flare: 1 }, times: ["crackleRate"] },
          clustering: 0.4,
          level: { db: -38, by: { intensity: 6 }, times: ["crackle"] },
          rangeDb: 12,
          scatter: 0.8,
          burst: { ...SNAP, octaves: 1.8, seconds: [0.0003, 0.0012], tail: [-22, 0.004] },
        },
        // A log that splits.
        {
          type: "pop",
          perSecond: { value: 0.07, by: { intensity: 2, flare: 1 }, times: ["crackleRate"] },
          clustering: 0.3,
          level: { db: -13.5, maxDb: -10.5, by: { intensity: 3 }, times: ["crackle"] },
          rangeDb: 12,
          scatter: 0.6,
          burst: { colour: COLOURS.knock, octaves: 0.8, seconds: [0.0006, 0.002], tail: [-20, 0.025] },
          rings: [{ count: 2, hz: [350, 2200], db: -16, dbPerOctave: 0, q: 10 }],
        },
      ],
    },
    oneOff: {
      seconds: { value: 0.25 },
      // prettier-ignore
      curves: { debris: [[0, 1], [0.15, 0.25], [1, 0]], puff: [[0, 1], [0.08, 0.25], [0.5, 0]] },
      opening: [
        {
          type: "pop",
          level: { db: -19 },
          rangeDb: 2,
          scatter: 0.4,
          rings: [
            { count: 9, hz: [900, 13000], db: -4, dbPerOctave: 1.5, q: 16 },
            { count: 2, hz: [220, 800], db: -3, dbPerOctave: 0, q: 9 },
          ],
        },
      ],
      beds: [{ colour: COLOURS.knock, level: { db: -35, times: ["puff"] } }],
      showers: [
        { perSecond: { value: 200, times: ["debris"] }, level: { db: -22 }, rangeDb: 16, scatter: 0.6, burst: SNAP },
      ],
    },
  };
}

export const FIRE: PresetRecipe<FirePreset> = /* @__PURE__ */ fire();
