import type { Amount, ColourRecipe, Weights } from "../format/recipe.js";
import { type ReadyRecipe, speed } from "./ready-recipe.js";

const TURNS_PER_SECOND: number = 18;
const BLADES: number = 5;
/** A real fan gains 15 dB as its speed doubles, which would leave a slow one too quiet to use. */
const LOUDER: Weights = { speed: 9, intensity: 12 };

/** Blades that are small beside the wavelength radiate little bass. The peaks are resonances of the housing. */
// prettier-ignore
const AIR: ColourRecipe = {
  colour: [[40, -24], [80, -13], [160, -5], [315, 0], [560, -2], [740, 3], [950, -4], [1300, 1], [1700, -7], [2300, -8], [2900, -3], [3700, -12], [10000, -21], [16000, -30]],
  pitch: { speed: 0.4, intensity: 0.3 },
};

const perTurn = (count: number): Amount => ({ value: count * TURNS_PER_SECOND, by: { speed: 1 } });

/** An electric fan: a rush of air, the weak harmonics of its blades, and a wobble at each turn. */
// prettier-ignore
export const fan: ReadyRecipe<"speed", "medium" | "low" | "high"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { speed: speed(0.25, 2) },
  presets: { medium: {}, low: { speed: 0.7 }, high: { speed: 1.35 } },
  steady: {
    beds: [{ ...AIR, level: { db: -30, by: LOUDER } }],
    tones: [{ hz: perTurn(BLADES), harmonics: [3, -1, -5], level: { db: -32, by: LOUDER } }],
  },
  rhythms: [
    {
      perSecond: perTurn(1),
      seconds: { value: 1 / TURNS_PER_SECOND, by: { speed: -1 } },
      curves: { wobble: [[0, 0], [0.5, 1], [1, 0]] },
      marks: [{ type: "turn", level: { db: -34, by: LOUDER } }],
      beds: [{ ...AIR, level: { db: -35.5, by: LOUDER, times: ["wobble"] } }],
    },
  ],
};
