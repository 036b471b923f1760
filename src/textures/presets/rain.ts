import type { BedRecipe, HitRecipe, Points, RingRecipe, ShowerRecipe, Weights } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { UNDER_FULL_SCALE_DB, level, share } from "./signals.js";

export type RainPreset =
  "drizzle" | "shower" | "garden" | "downpour" | "roof" | "pond" | "tent" | "window" | "firstDrops";
export type RainSurface = "leaves" | "roof" | "water" | "tent" | "window";

export const RAIN_SURFACES: readonly RainSurface[] = ["leaves", "roof", "water", "tent", "window"];

// prettier-ignore
const COLOURS: Record<RainSurface | "rumble" | "pat" | "tap" | "splash" | "thud" | "tick", Points> = {
  leaves: [[40, -30], [125, -16], [280, -5], [430, -5.5], [650, -2.5], [1000, -4.5], [1500, -2], [2100, -3], [3000, -0.5], [5000, 0], [8000, -4], [12000, -13], [40000, -44]],
  roof: [[40, -14], [130, -2], [300, 0], [900, -2], [2500, -5], [5000, -12], [10000, -22], [24000, -38]],
  water: [[100, -34], [500, -12], [1500, -4], [4000, -1], [8000, 0], [14000, -3], [24000, -20]],
  tent: [[40, -24], [160, -5], [300, 0], [600, -3], [1500, -4], [4000, -5], [9000, -12], [24000, -32]],
  // Glass passes less of each higher octave.
  window: [[30, -10], [120, -1], [300, 0], [800, -4], [2000, -10], [5000, -16], [24000, -34]],
  rumble: [[20, -6], [60, 0], [250, -3], [700, -12], [2000, -35]],
  pat: [[150, -30], [900, -9], [2200, 0], [4200, 0], [8000, -9], [24000, -40]],
  tap: [[100, -14], [500, -2], [1500, 0], [5000, -6], [24000, -30]],
  splash: [[500, -26], [2500, -6], [7000, 0], [14000, -4], [30000, -20]],
  thud: [[80, -16], [250, -2], [600, -3], [1500, -1], [3500, 0], [8000, -7], [24000, -28]],
  tick: [[300, -18], [1500, -5], [4000, 0], [8000, -3], [24000, -22]],
};

/** A larger drop takes longer to flatten, and so is lower. */
const SIZE_PITCH: Weights = { dropSize: -1.8 };

/** Countless drops far away. */
function bed(surface: RainSurface): BedRecipe {
  return {
    colour: COLOURS[surface],
    pitch: { ...SIZE_PITCH, intensity: -0.4, squall: 0.1 },
    level: {
      db: -30.5,
      by: { intensity: 10, density: 14, runoff: -3, squall: 5, sheet: 2, patter: 1 },
      times: ["bed", "density", surface],
    },
    pan: { place: 0.3 },
  };
}

type Drop = Pick<HitRecipe, "burst" | "rings">;

const DROPS: Record<RainSurface, Drop> = {
  leaves: {
    burst: { colour: COLOURS.pat, pitch: SIZE_PITCH, octaves: 1.3, seconds: [0.0006, 0.003], tail: [-20, 0.008] },
    rings: [{ count: 0.6, hz: [350, 1800], pitch: SIZE_PITCH, db: -7, dbPerOctave: 0, q: 6 }],
  },
  roof: {
    burst: { colour: COLOURS.tap, octaves: 0.8, seconds: [0.0004, 0.0012], tail: [-17, 0.012] },
    rings: [{ count: 2, hz: [300, 3600], db: -8, dbPerOctave: -0.5, q: 22 }],
  },
  water: {
    burst: { colour: COLOURS.splash, octaves: 1, seconds: [0.0003, 0.0012], tail: [-20, 0.008] },
    rings: [{ count: 0.6, hz: [900, 16000], db: -13, dbPerOctave: 2, q: "bubble", rising: 0.25 }],
  },
  // Taut cloth is a light membrane, whose modes are low and damped by the air.
  tent: {
    burst: { colour: COLOURS.thud, octaves: 1.1, seconds: [0.0005, 0.002], tail: [-20, 0.01] },
    rings: [{ count: 1, hz: [140, 520], db: -6, dbPerOctave: 0, q: 4 }],
  },
  // A pane is stiff, and its frame damps it: a hard tick over a faint knock.
  window: {
    burst: { colour: COLOURS.tick, octaves: 0.6, seconds: [0.0002, 0.0007], tail: [-24, 0.01] },
    rings: [{ count: 2, hz: [450, 5000], db: -11, dbPerOctave: 2, q: 14 }],
  },
};

/** Drops near enough to be heard one by one. */
function drops(surface: RainSurface): ShowerRecipe {
  return {
    ...DROPS[surface],
    type: "drop",
    perSecond: {
      value: 1,
      by: { intensity: 1, density: 4, squall: 0.5, sheet: 0.4 },
      times: ["dropRate", "density", surface],
    },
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
      density: share(1),
      // Only presets set these two.
      dropSize: share(0.5),
      runoff: share(0),
      // `surface` sets the rest, and so one glides into the next.
      leaves: share(1),
      roof: share(0),
      water: share(0),
      tent: share(0),
      window: share(0),
    },
    presets: {
      drizzle: { intensity: 0.15, bed: 0.8, drops: 1.1, dropRate: 70, dropSize: 0 },
      shower: {},
      garden: { intensity: 0.35, bed: 0.85, drops: 1.7, dropRate: 50, dropSize: 0.75 },
      downpour: { intensity: 0.9, drops: 1.2, dropRate: 110, dropSize: 0.6, runoff: 1 },
      roof: { bed: 0.5, drops: 1.7, dropRate: 90, leaves: 0, roof: 1 },
      pond: { intensity: 0.4, bed: 0.45, drops: 1.7, dropRate: 90, leaves: 0, water: 1 },
      tent: { bed: 0.7, drops: 1.4, dropRate: 110, leaves: 0, tent: 1 },
      window: { bed: 0.6, drops: 1.7, dropRate: 30, leaves: 0, window: 1 },
      firstDrops: { density: 0.4, bed: 0.8, drops: 2.4, dropRate: 90, dropSize: 0.6 },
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
        {
          colour: COLOURS.rumble,
          level: {
            db: -42,
            by: { intensity: 24, density: 14, dropSize: 16, runoff: 1, squall: 5 },
            times: ["bed", "density"],
          },
        },
      ],
      showers: [
        ...RAIN_SURFACES.map(drops),
        // Water that pours off leaves and eaves, and slaps into puddles.
        {
          perSecond: { value: 30, by: { density: 4, sheet: 1, patter: 1 }, times: ["runoff", "density"] },
          clustering: 0.4,
          level: { db: -20, maxDb: -15, by: { intensity: 9, squall: 3 }, times: ["drops"] },
          rangeDb: 10,
          scatter: 0.8,
          burst: { colour: COLOURS.pat, octaves: 1.2, seconds: [0.001, 0.005], tail: [-18, 0.012] },
          rings: [{ count: 0.8, hz: [500, 3500], db: -5, dbPerOctave: 0, q: "bubble", rising: 0.3 }],
        },
      ],
    },
    oneOff: {
      seconds: { value: 0.01 },
      opening: [
        drip("leaves", [{ count: 3, hz: [250, 1400], db: -3, dbPerOctave: 0, q: 7 }]),
        drip("roof", [{ count: 5, hz: [300, 3600], db: -5, dbPerOctave: -1, q: 50 }]),
        drip("water", [{ count: 1, hz: [600, 1400], db: 4, dbPerOctave: 0, q: "bubble" }]),
        drip("tent", [{ count: 3, hz: [110, 520], db: 0, dbPerOctave: -1, q: 5 }]),
        drip("window", [{ count: 4, hz: [450, 5000], db: -7, dbPerOctave: 1, q: 20 }]),
      ],
    },
  };
}

export const RAIN: PresetRecipe<RainPreset> = /* @__PURE__ */ rain();
