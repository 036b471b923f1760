import type { CallerRecipe, Range, SyllableRecipe, Weights } from "../format/recipe.js";
import type { PresetRecipe } from "../protocol.js";
import { abundance, hush, population } from "./habitat.js";
import { UNDER_FULL_SCALE_DB, level, share } from "./signals.js";

export type InsectPreset = "meadow" | "cricket" | "cicadas";

/** By Dolbear's rule, a cricket chirps (°F - 40) times in 13.5 s. This power of °C is within 8% of that from 11 to 35 °C. */
const CHIRPS_AT_20: number = 2.07;
const CHIRP_RATE: Weights = { temperature: 1.33 };
/** The muscles that make the pulses speed up less. */
const PULSE_RATE: Weights = { temperature: 0.7 };

/** Each pulse is one stroke of the wings, whose pitch sags as the scraper slows. */
// prettier-ignore
function stroke(hz: number, seconds: number, gap: number, repeats: Range): SyllableRecipe {
  return {
    hz: [hz, hz],
    seconds: [seconds, seconds],
    gap: [gap, gap],
    repeats,
    glide: [[0, 0.04], [0.55, 0.01], [1, -0.1]],
    envelope: [[0, 0], [0.3, 0.85], [0.6, 1], [1, 0]],
    harmonics: [-33, -37],
    flutter: { hz: 200, octaves: 0.012, db: 1 },
  };
}

function crickets(): CallerRecipe[] {
  const shared = {
    type: "cricket",
    bout: { seconds: [8, 25] as Range, restSeconds: { value: 2, by: { intensity: -4 } } },
    falloffDb: 5,
    pitch: { temperature: 0.06 },
    tempo: PULSE_RATE,
    variation: 0.2,
  };
  return [
    {
      ...shared,
      count: population(2.5, "crickets"),
      perSecond: { value: CHIRPS_AT_20, by: CHIRP_RATE },
      regularity: 0.9,
      level: { db: -21, by: { intensity: 4 } },
      pitchSpread: 0.11,
      phrase: [{ syllables: [{ ...stroke(4600, 0.022, 0.011, [3, 4.4]), db: -3, stepDb: 1.2 }] }],
    },
    {
      ...shared,
      count: population(1.3, "crickets", "company"),
      perSecond: { value: 0.9, by: CHIRP_RATE },
      regularity: 0.75,
      level: { db: -31, by: { intensity: 4 } },
      pitchSpread: 0.06,
      phrase: [{ syllables: [stroke(3850, 0.019, 0.008, [9, 20])] }],
    },
  ];
}

/** A cicada's tymbals click some hundreds of times a second, and each click rings the resonances of its abdomen. */
// prettier-ignore
function cicadas(): CallerRecipe[] {
  const shared = { type: "cicada", falloffDb: 4, pitchSpread: 0.12, tempoSpread: 0.15, tempo: { temperature: 0.4 }, variation: 0.25 };
  // Where there are few, they are also far away.
  const loudness = { intensity: 4, cicadas: 2 };
  const clicks = (value: number): SyllableRecipe["pulses"] => ({ perSecond: { value, by: { temperature: 0.4 } }, duty: 0.7, rise: 0.08 });
  const rasp = (repeats: Range, db: number, stepDb: number): SyllableRecipe => ({
    hz: [2600, 2600], seconds: [0.1, 0.1], gap: [0.065, 0.065], repeats, db, stepDb,
    envelope: [[0, 0], [0.05, 0.75], [0.85, 1], [1, 0]],
    harmonics: [16, 12, 5, -3], pulses: clicks(150), noise: { share: 0.6, hz: 2400 },
  });
  return [
    {
      ...shared,
      count: population(0.9, "cicadas"),
      perSecond: { value: 0.11 },
      regularity: 0.8,
      level: { db: -31, by: loudness },
      phrase: [{ syllables: [rasp([8, 8], -12, 1.5)] }, { syllables: [rasp([22, 32], 0, 0)] }, { syllables: [rasp([4, 4], -2, -3)] }],
    },
    {
      ...shared,
      count: population(0.6, "cicadas"),
      perSecond: { value: 0.08 },
      level: { db: -31, by: loudness },
      phrase: [{
        syllables: [{
          hz: [7000, 7000], seconds: [6, 10], glide: [[0, -0.12], [0.4, 0], [0.8, 0], [1, -0.2]],
          envelope: [[0, 0], [0.08, 0.3], [0.45, 1], [0.75, 0.9], [1, 0]],
          pulses: clicks(170), flutter: { hz: 7, octaves: 0.02, db: 1.5 }, noise: { share: 0.8, hz: 4200 },
        }],
      }],
    },
  ];
}

function insects(): PresetRecipe<InsectPreset> {
  return {
    version: 2,
    maxPeakDb: UNDER_FULL_SCALE_DB,
    signals: {
      temperature: { default: 20, min: 5, max: 45, units: "positive", inOctaves: true },
      crickets: abundance(),
      cicadas: abundance(0.5),
      hush: level(),
      // The trilling crickets, and all that are too far away to tell apart.
      company: share(1),
    },
    presets: {
      meadow: {},
      cricket: { crickets: 0.4, cicadas: 0, company: 0 },
      cicadas: { temperature: 30, crickets: 0, cicadas: 4 },
    },
    reverb: { db: -17, seconds: 0.4 },
    // prettier-ignore
    steady: {
      drifts: { breath: { hz: { value: 0.5 } }, shimmer: { hz: { value: 25 } }, surge: { hz: { value: 0.25 } } },
      beds: [
        hush(),
        {
          colour: [[3300, -36], [3850, -6], [4200, -5], [4600, 0], [5000, -6], [5700, -36]],
          pitch: { temperature: 0.06 },
          level: { db: -50, by: { intensity: 28, shimmer: 3, breath: 2 }, times: ["crickets", "company"] },
        },
        {
          colour: [[2500, -30], [3800, -10], [5500, 0], [7000, -1], [8500, -9], [9500, -30]],
          level: { db: -54, by: { intensity: 24, surge: 4 }, times: ["cicadas"] },
        },
      ],
    },
    callers: [...crickets(), ...cicadas()],
  };
}

export const INSECTS: PresetRecipe<InsectPreset> = /* @__PURE__ */ insects();
