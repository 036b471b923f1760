import type { BedRecipe, HitRecipe, Points, RingRecipe, ShowerRecipe } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, level, share } from "./signals.js";

export type RainPreset = "drizzle" | "shower" | "garden" | "downpour" | "roof" | "pond";
export type RainSurface = "leaves" | "roof" | "water";

export const RAIN_SURFACES: readonly RainSurface[] = ["leaves", "roof", "water"];

// prettier-ignore
const COLOURS: Record<RainSurface | "rumble" | "pat" | "tap" | "splash", Points> = {
  leaves: [[40, -26], [125, -14], [280, -5], [600, -3.5], [1100, -4], [2500, -1.5], [5000, 0], [8000, -4], [12000, -14], [24000, -32]],
  roof: [[40, -18], [130, -4], [300, 0], [900, -1], [2500, -2], [5000, -7], [10000, -17], [24000, -36]],
  water: [[100, -34], [500, -12], [1500, -4], [4000, -1], [8000, 0], [14000, -3], [24000, -20]],
  rumble: [[20, -6], [60, 0], [250, -3], [700, -12], [2000, -35]],
  pat: [[150, -30], [900, -9], [2200, 0], [4200, 0], [8000, -9], [24000, -40]],
  tap: [[100, -16], [500, -3], [2000, 0], [5000, -3], [24000, -26]],
  splash: [[500, -26], [2500, -6], [7000, 0], [14000, -4], [30000, -20]],
};

/** Countless drops far away. */
function bed(surface: RainSurface): BedRecipe {
  return {
    colour: COLOURS[surface],
    pitch: { intensity: -0.4, squall: 0.1 },
    level: { db: -30, by: { intensity: 10, squall: 5, sheet: 2, patter: 1 }, times: ["bed", surface] },
    pan: { place: 0.3 },
  };
}

type Drop = Pick<HitRecipe, "burst" | "rings">;

const DROPS: Record<RainSurface, Drop> = {
  leaves: {
    burst: { colour: COLOURS.pat, octaves: 1.3, seconds: [0.0006, 0.003], tail: [-20, 0.008] },
    rings: [{ count: 0.6, hz: [350, 1800], db: -7, dbPerOctave: 0, q: 6 }],
  },
  roof: {
    burst: { colour: COLOURS.tap, octaves: 0.8, seconds: [0.0004, 0.0012], tail: [-17, 0.012] },
    rings: [{ count: 2, hz: [300, 3600], db: -9, dbPerOctave: 1, q: 22 }],
  },
  water: {
    burst: { colour: COLOURS.splash, octaves: 1, seconds: [0.0003, 0.0012], tail: [-20, 0.008] },
    rings: [{ count: 0.6, hz: [900, 16000], db: -13, dbPerOctave: 2, q: "bubble", rising: 0.25 }],
  },
};

/** Drops near enough to be heard one by one. */
function drops(surface: RainSurface): ShowerRecipe {
  return {
    ...DROPS[surface],
    type: "drop",
    perSecond: { value: 1, by: { intensity: 1, squall: 0.5, sheet: 0.4 }, times: ["dropRate", surface] },
    level: { db: -19.5, maxDb: -15, by: { intensity: 9, squall: 3 }, times: ["drops"] },
    rangeDb: 9,
    scatter: 0.95,
  };
}

function drip(surface: RainSurface, rings: HitRecipe["rings"]): HitRecipe {
  const contact: RingRecipe = { count: 6, hz: [1200, 11000], db: -9, dbPerOctave: 0.5, q: 8 };
  return {
    type: "drip",
    level: { db: -15, times: [surface] },
    rangeDb: 2,
    scatter: 0.5,
    rings: [contact, ...(rings ?? [])],
  };
}

function rain(): PresetRecipe<RainPreset> {
  return {
    version: 1,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      bed: level(),
      drops: level(),
      dropRate: { default: 160, min: 0, max: 1000, units: "positive" },
      // `surface` sets the rest, and so one glides into the next.
      leaves: share(1),
      roof: share(0),
      water: share(0),
    },
    presets: {
      drizzle: { intensity: 0.15, bed: 0.8, drops: 1.1, dropRate: 70 },
      shower: {},
      garden: { intensity: 0.35, bed: 0.85, drops: 1.7, dropRate: 50 },
      downpour: { intensity: 0.9, dropRate: 200 },
      roof: { bed: 0.5, drops: 1.7, dropRate: 90, leaves: 0, roof: 1 },
      pond: { intensity: 0.4, bed: 0.45, drops: 1.7, dropRate: 90, leaves: 0, water: 1 },
    },
    steady: {
      drifts: {
        squall: { hz: { value: 0.35 } },
        sheet: { hz: { value: 2.2 } },
        patter: { hz: { value: 14 } },
        place: { hz: { value: 0.3 } },
      },
      beds: [
        ...RAIN_SURFACES.map(bed),
        { colour: COLOURS.rumble, level: { db: -42, by: { intensity: 24, squall: 5 }, times: ["bed"] } },
      ],
      showers: RAIN_SURFACES.map(drops),
    },
    oneOff: {
      seconds: { value: 0.01 },
      opening: [
        drip("leaves", [{ count: 3, hz: [250, 1400], db: -3, dbPerOctave: 0, q: 7 }]),
        drip("roof", [{ count: 5, hz: [300, 3600], db: -5, dbPerOctave: -1, q: 50 }]),
        drip("water", [{ count: 1, hz: [600, 1400], db: 4, dbPerOctave: 0, q: "bubble" }]),
      ],
    },
  };
}

export const RAIN: PresetRecipe<RainPreset> = /* @__PURE__ */ rain();
