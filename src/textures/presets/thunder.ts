import type { BurstRecipe, GestureRecipe, Points, Weights } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, level } from "./signals.js";

export type ThunderPreset = "overhead" | "rolling" | "distant";

const SPEED_OF_SOUND: number = 343;

// These are the spectra before air absorption.
// prettier-ignore
const COLOURS: Record<"clap" | "tear" | "hush", Points> = {
  clap: [[25, -32], [63, -15], [125, -4.5], [250, 0], [550, 0], [1100, -3.5], [2500, -9], [6000, -16], [16000, -28]],
  hush: [[30, -8], [150, 0], [600, -2], [2500, -4], [6000, -8], [20000, -22]],
  tear: [[60, -18], [200, -3], [500, 0], [1200, -2], [3500, -4], [16000, -10]],
};

/** A real loss of 6 dB per doubling of distance would make a far storm inaudible. This keeps about a quarter of it. */
const SIZE: Weights = { intensity: 10, size: 3, distance: -1.6 };
/** The level of the claps before the air takes its share, with the swells of the peal. */
const SWELL: Weights = { intensity: 3, size: 3, distance: -0.6, fall: -25, roll: 14, across: 8 };
/** A stronger flash makes a wider shock wave, which is lower. Shock waves also lengthen as they travel. */
const PITCH: Weights = { intensity: -0.8, size: -0.2, distance: -0.14, lateness: -0.35, place: 0.5 };
const PLACE: Weights = { side: 0.5, place: 0.5 };

/** Each stretch of the channel has its own length and angle, and so each clap has its own spectrum. */
const CLAP: BurstRecipe = {
  colour: COLOURS.clap,
  pitch: PITCH,
  octaves: 0,
  riseSeconds: 0.02,
  seconds: [0.025, 0.06],
  tail: [-15, 0.18],
  rippleDb: 4,
  tiltDb: 2,
};

/**
 * A crooked channel, kilometres long, is heard from its nearest point outwards. Stretches that lie across the line of
 * sight arrive together as claps, dozens in a second. A stronger flash has a longer channel with more branches.
 */
function peal(): GestureRecipe {
  return {
    seconds: { value: 10, by: { distance: 0.1, length: 0.35, intensity: 0.6 } },
    air: { metres: { value: 1, by: { length: 0.3 }, times: ["distance"] }, metresPerSecond: SPEED_OF_SOUND },
    // prettier-ignore
    curves: {
      body: [[0, 0.3], [0.03, 1], [0.8, 1], [1, 0]],
      // The level falls by 2.5 dB a second.
      fall: [[0.05, 0], [0.35, 0.25], [0.65, 0.55], [1, 0.95]],
      onset: [[0, 1], [0.05, 0.75], [0.16, 0]],
      lateness: [[0, -1], [0.2, 0], [1, 1]],
    },
    drifts: {
      size: { hz: { value: 0 } },
      length: { hz: { value: 0 } },
      side: { hz: { value: 0 } },
      // Whether the loudest stretch is the nearest, or comes seconds later.
      lean: { hz: { value: 0 } },
      roll: { hz: { value: 1.3 } },
      across: { hz: { value: 3 } },
      // Each clap finds this at a new value. Unlike `spreadDb`, it acts before `maxDb`, which holds down the peaks.
      strength: { hz: { value: 90 } },
      place: { hz: { value: 0.8 } },
    },
    marks: [{ type: "peal", level: { db: -20, by: SIZE }, pan: { side: 0.6 } }],
    // The claps' longer echoes merge into a bed, which misses the quicker swells and dies away more slowly.
    beds: [
      {
        colour: COLOURS.clap,
        pitch: PITCH,
        level: { db: -27, maxDb: -24, by: { ...SWELL, distance: 0.5, fall: -21, roll: 7, across: 2 }, times: ["body"] },
        pan: PLACE,
      },
    ],
    showers: [
      {
        perSecond: { value: 26, by: { intensity: 0.8, roll: 1.3, across: 1.3 } },
        level: { db: -22, maxDb: -16.5, by: { ...SWELL, strength: 15 }, times: ["body"] },
        pan: PLACE,
        rangeDb: 0,
        scatter: 0.3,
        burst: CLAP,
      },
      // The nearest branches are short, and so their claps are brief and bright. Only a near flash has this crack.
      {
        perSecond: { value: 40, by: { intensity: 0.8 }, times: ["onset"] },
        level: { db: -38, maxDb: -19, by: { ...SIZE, distance: -8, lean: 5, strength: 15 }, times: ["onset"] },
        pan: { side: 0.6 },
        rangeDb: 0,
        scatter: 0.3,
        burst: { ...CLAP, colour: COLOURS.tear, riseSeconds: 0.004, seconds: [0.01, 0.04], tail: [-16, 0.13] },
      },
    ],
  };
}

function thunder(): PresetRecipe<ThunderPreset> {
  return {
    version: 2,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      distance: { default: 2000, min: 100, max: 20000, units: "positive", inOctaves: true },
      period: { default: 15, min: 2, max: 600, units: "time" },
      hush: level(),
    },
    presets: {
      overhead: { intensity: 0.5, distance: 400, period: 10 },
      rolling: {},
      distant: { intensity: 0.5, distance: 6000, period: 20 },
    },
    // Outdoors is never silent.
    steady: {
      drifts: { breath: { hz: { value: 0.7 } } },
      beds: [
        { colour: COLOURS.hush, level: { db: -53, by: { intensity: 6, distance: -2.5, breath: 2 }, times: ["hush"] } },
      ],
    },
    recurring: { ...peal(), regularity: 0.35 },
    oneOff: {
      ...peal(),
      opening: [
        {
          level: { db: -40, maxDb: -24, by: { ...SIZE, distance: -6 } },
          pan: { side: 0.6 },
          rangeDb: 2,
          scatter: 0,
          rings: [{ count: 8, hz: [50, 3000], db: 0, dbPerOctave: -1, q: 2 }],
        },
      ],
    },
  };
}

export const THUNDER: PresetRecipe<ThunderPreset> = /* @__PURE__ */ thunder();
