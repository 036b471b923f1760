import type { BoutRecipe, CallerRecipe, Range, SyllableRecipe } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { abundance, hush, population } from "./habitat.js";
import { UNDER_FULL_SCALE_DB, level } from "./signals.js";

export type FrogPreset = "marsh" | "peepers" | "toads" | "bullfrog";

/** Frogs set each other off, so they rest less in a chorus. */
function bout(seconds: Range, restSeconds: number): BoutRecipe {
  return { seconds, restSeconds: { value: restSeconds, by: { intensity: -2.5 } } };
}

/** A frog has one call, which is one syllable. */
function species(
  type: string,
  count: number,
  perSecond: number,
  db: number,
  syllable: SyllableRecipe,
  fields: Partial<CallerRecipe>,
): CallerRecipe {
  return {
    type,
    count: population(count, `${type}s`),
    perSecond: { value: perSecond },
    regularity: 0.85,
    // No call keeps quite the same rate of pulses throughout.
    drifts: { waver: { hz: { value: 5 } } },
    level: { db, by: { intensity: 3 } },
    falloffDb: 4,
    pitchSpread: 0.08,
    variation: 0.4,
    phrase: [{ syllables: [syllable] }],
    ...fields,
  };
}

// prettier-ignore
function callers(): CallerRecipe[] {
  return [
    // A rising run of clicks, like a thumb along a comb.
    species("chorusFrog", 1.1, 0.7, -18, {
      hz: [2600, 2600], seconds: [0.5, 0.65], glide: [[0, -0.17], [0.6, 0], [1, 0.05]],
      envelope: [[0, 0.15], [0.6, 1], [0.95, 0.9], [1, 0]], harmonics: [-34],
      pulses: { perSecond: { value: 30, by: { waver: 0.06 } }, duty: 0.33, rise: 0.14, octaves: -0.05 }, flutter: { hz: 30, octaves: 0.01, db: 1.5 },
    }, { bout: bout([8, 20], 4) }),
    species("peeper", 1.4, 1.7, -27, {
      hz: [3000, 3000], seconds: [0.1, 0.14], glide: [[0, -0.17], [0.3, -0.05], [0.8, 0.03], [1, 0.06]],
      envelope: [[0, 0], [0.25, 0.65], [0.8, 1], [1, 0]], harmonics: [-30, -38], flutter: { hz: 60, octaves: 0.005, db: 1 },
    }, { bout: bout([8, 25], 4) }),
    // Its second harmonic, at 2.1 kHz, is the loudest.
    species("treefrog", 0.8, 0.6, -25, {
      hz: [1050, 1050], seconds: [0.55, 0.8], envelope: [[0, 0.4], [0.25, 1], [0.93, 1], [1, 0]], harmonics: [10, -6, -14],
      pulses: { perSecond: { value: 18, by: { waver: 0.04 } }, duty: 0.55, rise: 0.6, octaves: 0.14 }, flutter: { hz: 20, octaves: 0.008, db: 1 },
    }, { bout: bout([6, 14], 8) }),
    species("toad", 0.5, 0.07, -27, {
      hz: [1900, 1900], seconds: [5, 10], glide: [[0, -0.07], [0.06, -0.01], [1, 0]],
      envelope: [[0, 0], [0.03, 0.5], [0.15, 1], [0.985, 1], [1, 0]], harmonics: [-28, -34],
      pulses: { perSecond: { value: 32, by: { waver: 0.02 } }, duty: 0.65, rise: 0.25, octaves: -0.07 }, flutter: { hz: 25, octaves: 0.008, db: 1.5 },
    }, { regularity: 0.7, pitchSpread: 0.12 }),
    // Its pulses are heard as a pitch. The fifth to seventh harmonics make a second formant, above a gap.
    species("bullfrog", 0.5, 0.95, -20, {
      hz: [225, 225], seconds: [0.55, 0.75], glide: [[0, -0.1], [0.35, 0.03], [1, -0.05]],
      envelope: [[0, 0], [0.15, 0.5], [0.45, 1], [0.75, 0.8], [1, 0]],
      harmonics: [-11, -12, -6, -2, -3, -6, -10, -15, -21, -25, -27, -28, -32],
      pulses: { perSecond: { value: 90, by: { waver: 0.16 } }, duty: 0.95, rise: 0.1 }, flutter: { hz: 45, octaves: 0.03, db: 2 }, noise: { share: 0.25, hz: 130 },
    }, { bout: bout([3, 7], 6), regularity: 0.92, pitchSpread: 0.15 }),
  ];
}

function frogs(): PresetRecipe<FrogPreset> {
  const none = { chorusFrogs: 0, peepers: 0, treefrogs: 0, toads: 0, bullfrogs: 0 };
  return {
    version: 2,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: { ...Object.fromEntries(Object.keys(none).map((name) => [name, abundance()])), hush: level() },
    presets: {
      marsh: {},
      peepers: { ...none, intensity: 0.65, peepers: 4 },
      toads: { ...none, intensity: 0.7, toads: 4 },
      bullfrog: { ...none, bullfrogs: 2 },
    },
    reverb: { db: -15, seconds: 0.7 },
    // prettier-ignore
    steady: {
      drifts: { breath: { hz: { value: 0.5 } }, far: { hz: { value: 8 } } },
      beds: [
        hush(),
        // Peepers that are too far away to tell apart.
        { colour: [[2300, -30], [2800, -2], [3100, 0], [3600, -30]], level: { db: -58, by: { intensity: 28, far: 5 }, times: ["peepers"] } },
      ],
    },
    callers: callers(),
  };
}

export const FROGS: PresetRecipe<FrogPreset> = /* @__PURE__ */ frogs();
