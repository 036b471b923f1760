import type { GestureRecipe, Points, Weights } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, level } from "./signals.js";

export type ThunderPreset = "overhead" | "rolling" | "distant";

const SPEED_OF_SOUND: number = 343;

// These are the spectra before air absorption. At 400 Hz, the ground reflection cancels the direct sound.
// prettier-ignore
const COLOURS: Record<"rumble" | "clap" | "tear" | "hush", Points> = {
  rumble: [[20, -22], [60, -10], [130, -1], [250, 0], [400, -6], [560, -4], [1000, -12], [2000, -22], [12000, -46]],
  clap: [[40, -26], [125, -6], [270, 0], [400, -4], [580, -1], [1200, -8], [3000, -19], [12000, -38]],
  hush: [[30, -8], [150, 0], [600, -2], [2500, -4], [6000, -8], [20000, -22]],
  tear: [[120, -18], [500, -1], [1200, 0], [3500, -3], [16000, -14]],
};

/** A real loss of 6 dB per doubling of distance would make a far storm inaudible. This keeps about a quarter of it. */
const SIZE: Weights = { intensity: 10, size: 3, distance: -1.6 };

/**
 * A crooked channel, kilometres long, is heard from its nearest point outwards. Stretches that lie across the line of
 * sight arrive together as claps, and the rest as rumble.
 */
function peal(): GestureRecipe {
  return {
    seconds: { value: 10, by: { distance: 0.13, length: 0.5 } },
    air: { metres: { value: 1, by: { length: 0.3 }, times: ["distance"] }, metresPerSecond: SPEED_OF_SOUND },
    // prettier-ignore
    curves: {
      body: [[0, 0.05], [0.08, 1], [0.25, 0.7], [0.6, 0.3], [1, 0]],
      claps: [[0, 0.05], [0.06, 1], [0.25, 0.6], [0.55, 0.3], [0.9, 0]],
      onset: [[0, 1], [0.03, 0.5], [0.1, 0]],
      lateness: [[0, -1], [0.2, 0], [1, 1]],
    },
    drifts: {
      size: { hz: { value: 0 } },
      length: { hz: { value: 0 } },
      side: { hz: { value: 0 } },
      // Whether the loudest stretch is the nearest, or comes seconds later.
      lean: { hz: { value: 0 }, times: ["onset"] },
      roll: { hz: { value: 1.3 } },
      across: { hz: { value: 2.5 } },
      bend: { hz: { value: 5, by: { distance: -0.15 } } },
      kink: { hz: { value: 22, by: { distance: -0.15 } } },
      place: { hz: { value: 0.8 } },
    },
    marks: [{ type: "peal", level: { db: -20, by: SIZE }, pan: { side: 0.6 } }],
    beds: [
      {
        colour: COLOURS.rumble,
        pitch: { roll: 0.3, bend: 0.2, lateness: -0.2 },
        level: { db: -23, maxDb: -17, by: { ...SIZE, distance: 0, roll: 11, across: 5, bend: 6 }, times: ["body"] },
        pan: { side: 0.5, place: 0.5 },
      },
      {
        colour: COLOURS.clap,
        pitch: { across: 0.3 },
        level: {
          db: -27,
          maxDb: -17,
          by: { ...SIZE, distance: -0.5, roll: 10, across: 18, bend: 5 },
          times: ["claps"],
        },
        pan: { side: 0.5, place: -0.5 },
      },
      {
        colour: COLOURS.tear,
        level: { db: -41, maxDb: -19, by: { ...SIZE, distance: -8, lean: 5, bend: 4, kink: 8 }, times: ["onset"] },
        pan: { side: 0.6 },
      },
    ],
    showers: [
      {
        perSecond: { value: 12, by: { roll: 1.5, across: 2 }, times: ["claps"] },
        clustering: 0.5,
        level: { db: -14, maxDb: -14, by: { ...SIZE, distance: -0.5, roll: 6, across: 5, lean: 3 }, times: ["body"] },
        pan: { side: 0.5, place: 0.5 },
        rangeDb: 14,
        scatter: 0.3,
        burst: { colour: COLOURS.rumble, octaves: 1, seconds: [0.006, 0.04], tail: [-17, 0.2] },
      },
    ],
  };
}

function thunder(): PresetRecipe<ThunderPreset> {
  return {
    version: 1,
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
    // Outdoors is never silent, and a rumble with nothing above it is heard as a blast or a thump.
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
          level: { db: -24, by: SIZE },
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
