import type { CallerRecipe, Points, SectionRecipe, SyllableRecipe } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { abundance, hush, population } from "./habitat.js";
import { UNDER_FULL_SCALE_DB, level } from "./signals.js";

export type BirdPreset = "garden" | "dawn" | "blackbird" | "robin";

// prettier-ignore
const ENVELOPES: Record<"swell" | "even" | "struck", Points> = {
  swell: [[0, 0], [0.15, 0.55], [0.7, 1], [1, 0]],
  even: [[0, 0], [0.2, 1], [0.7, 0.8], [1, 0]],
  struck: [[0, 0], [0.25, 1], [1, 0]],
};

// prettier-ignore
const GLIDES: Record<"slur" | "scoop" | "arch" | "dive" | "hook", Points> = {
  slur: [[0, -0.06], [0.25, -0.01], [0.7, 0.02], [1, 0.07]],
  scoop: [[0, 0.2], [0.1, 0.09], [0.25, 0.02], [0.5, 0], [0.85, 0], [1, -0.05]],
  arch: [[0, -0.3], [0.15, -0.12], [0.3, -0.03], [0.5, 0], [0.7, -0.04], [0.85, -0.14], [1, -0.32]],
  dive: [[0, 0.32], [0.25, 0.1], [0.55, -0.08], [1, -0.22]],
  hook: [[0, -0.12], [0.15, 0.1], [0.3, 0.14], [0.6, -0.02], [1, -0.2]],
};

/** A whistled note. No bird holds one quite steady. */
function note(
  glide: keyof typeof GLIDES,
  envelope: keyof typeof ENVELOPES,
  fields: Omit<SyllableRecipe, "glide" | "envelope">,
): SyllableRecipe {
  const flutter = { hz: 70, octaves: 0.015, db: 2.5 };
  return {
    glide: GLIDES[glide],
    envelope: ENVELOPES[envelope],
    glideSpread: 0.5,
    harmonics: [-30, -38],
    flutter,
    ...fields,
  };
}

/** Low, fluted notes, and then a higher and quieter twitter. */
// prettier-ignore
function blackbird(): SectionRecipe[] {
  const fluted = [
    note("slur", "swell", { hz: [1700, 3000], seconds: [0.09, 0.22], gap: [0.015, 0.11], glideSpread: 2, harmonics: [-32, -34, -42] }),
    note("scoop", "even", { hz: [2200, 3100], seconds: [0.08, 0.18], gap: [0.015, 0.13], glideSpread: 1.4, harmonics: [-28, -33, -40] }),
    note("slur", "even", { hz: [1650, 2400], seconds: [0.1, 0.2], gap: [0.01, 0.06], glideSpread: 2, db: -3, vibrato: { hz: 48, octaves: 0.07 } }),
    note("arch", "even", { hz: [2300, 3200], seconds: [0.035, 0.08], gap: [0.01, 0.05], repeats: [1, 2.5], db: -2 }),
  ];
  const twitter = [
    note("dive", "struck", { hz: [2800, 5200], seconds: [0.018, 0.045], gap: [0.012, 0.04], repeats: [2, 6], db: -4, harmonics: [-12, -22] }),
    note("arch", "even", { hz: [3800, 7600], seconds: [0.04, 0.11], gap: [0.01, 0.13], repeats: [1, 2], db: -6, harmonics: [-14, -26] }),
    note("hook", "struck", { hz: [2300, 4500], seconds: [0.006, 0.014], gap: [0.004, 0.012], repeats: [2, 6], db: -5, stepOctaves: -0.02, harmonics: [-8, -18] }),
    note("dive", "even", { hz: [4500, 7200], seconds: [0.05, 0.12], gap: [0.03, 0.16], db: -8, glideSpread: 1.3, vibrato: { hz: 130, octaves: 0.09 }, noise: { share: 0.2, hz: 1500 } }),
    note("scoop", "struck", { hz: [1900, 2900], seconds: [0.025, 0.06], gap: [0.04, 0.16], repeats: [1, 2], db: -4, harmonics: [-7, -11, -18] }),
  ];
  return [{ count: [5, 7], syllables: fluted }, { count: [4, 6], syllables: twitter }, { count: [2, 5], syllables: twitter }];
}

/** Short phrases that leap between thin, high notes and lower runs. */
// prettier-ignore
function robin(): SectionRecipe[] {
  const high = [
    note("slur", "swell", { hz: [6600, 8100], seconds: [0.05, 0.15], gap: [0.015, 0.06], repeats: [1, 2], db: -4, glideSpread: 2 }),
    note("hook", "struck", { hz: [6200, 7800], seconds: [0.006, 0.02], gap: [0.006, 0.025], repeats: [2, 6], db: -3 }),
  ];
  const low = [
    note("dive", "struck", { hz: [4300, 5800], seconds: [0.018, 0.04], gap: [0.025, 0.06], repeats: [2, 6], stepOctaves: -0.05 }),
    note("scoop", "even", { hz: [3700, 5200], seconds: [0.07, 0.17], gap: [0.02, 0.08], glideSpread: 1.6 }),
    note("slur", "even", { hz: [3700, 5000], seconds: [0.04, 0.11], gap: [0.01, 0.07], glideSpread: 2, vibrato: { hz: 75, octaves: 0.05 } }),
  ];
  return [{ count: [1, 2], syllables: high }, { count: [1, 3], syllables: low }, { count: [1, 4], syllables: [...high, ...low] }];
}

/** An even, mellow babble within a narrow compass. */
// prettier-ignore
function warbler(): SectionRecipe[] {
  const syllables = [
    note("hook", "even", { hz: [1900, 2900], seconds: [0.05, 0.12], gap: [0.02, 0.12], glideSpread: 1.6 }),
    note("arch", "even", { hz: [2100, 3100], seconds: [0.05, 0.1], gap: [0.03, 0.12], repeats: [1, 2] }),
    note("scoop", "swell", { hz: [1800, 2700], seconds: [0.04, 0.11], gap: [0.02, 0.1], glideSpread: 2 }),
    note("slur", "struck", { hz: [2000, 2900], seconds: [0.008, 0.02], gap: [0.005, 0.015], repeats: [1, 3], db: -3 }),
  ];
  return [{ count: [7, 10], syllables }, { count: [7, 11], syllables }];
}

/** Trills that step down, and a flourish at the end. */
// prettier-ignore
function finch(): SectionRecipe[] {
  return [
    { syllables: [note("hook", "struck", { hz: [4800, 5800], seconds: [0.035, 0.055], gap: [0.04, 0.06], repeats: [4, 7], db: -9, stepDb: 1.2, stepOctaves: -0.015 })] },
    { syllables: [note("dive", "even", { hz: [3700, 4500], seconds: [0.025, 0.045], gap: [0.025, 0.04], repeats: [5, 9], stepOctaves: -0.01 })] },
    { syllables: [note("dive", "struck", { hz: [2900, 3500], seconds: [0.03, 0.05], gap: [0.03, 0.05], repeats: [2, 4], harmonics: [-18, -28] })] },
    { syllables: [note("hook", "even", { hz: [3600, 4600], seconds: [0.09, 0.13], vibrato: { hz: 90, octaves: 0.06 } })] },
  ];
}

function species(
  type: string,
  count: number,
  perSecond: number,
  db: number,
  stock: number,
  phrase: SectionRecipe[],
  signal: string = `${type}s`,
): CallerRecipe {
  return {
    type,
    count: population(count, signal),
    perSecond: { value: perSecond },
    regularity: 0.6,
    // A bird turns its head, so its level wanders.
    drifts: { turn: { hz: { value: 0.4 } } },
    level: { db, by: { intensity: 3, turn: 3 } },
    falloffDb: 5,
    pitchSpread: 0.06,
    stock,
    phrase,
  };
}

function birds(): PresetRecipe<BirdPreset> {
  const none = { blackbirds: 0, robins: 0, warblers: 0, finches: 0 };
  return {
    version: 2,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      blackbirds: abundance(),
      robins: abundance(),
      warblers: abundance(),
      finches: abundance(),
      hush: level(),
    },
    presets: {
      garden: {},
      dawn: { intensity: 0.9, blackbirds: 1.3, robins: 1.3 },
      blackbird: { ...none, blackbirds: 0.8 },
      robin: { ...none, robins: 0.8 },
    },
    reverb: { db: -15, seconds: 0.8 },
    steady: { drifts: { breath: { hz: { value: 0.5 } } }, beds: [hush()] },
    callers: [
      species("blackbird", 1.25, 0.18, -20, 12, blackbird()),
      species("robin", 1.25, 0.26, -21, 16, robin()),
      species("warbler", 1, 0.12, -28, 6, warbler()),
      species("finch", 1.25, 0.11, -26, 3, finch(), "finches"),
    ],
  };
}

export const BIRDS: PresetRecipe<BirdPreset> = /* @__PURE__ */ birds();
