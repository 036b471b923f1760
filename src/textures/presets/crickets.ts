import type { TextureRecipe } from "../format/recipe.js";

/** What a `CustomTexture` plays when it is given no recipe: one near cricket, and a field of far ones. */
export function crickets(): TextureRecipe {
  // prettier-ignore
  return {
    version: 1,
    signals: { period: { default: 0.45, min: 0.2, max: 10, units: "time" } },
    steady: {
      drifts: { chorus: { hz: { value: 9 } } },
      beds: [{ colour: [[3800, -30], [4400, 0], [5000, -30]], level: { db: -42, by: { intensity: 18, chorus: 8 } } }],
    },
    recurring: {
      seconds: { value: 0.13 },
      regularity: 0.85,
      curves: { strokes: [[0, 0], [0.12, 0.7], [0.3, 0], [0.45, 1], [0.63, 0], [0.78, 1], [0.96, 0]] },
      marks: [{ type: "chirp", level: { db: -22, by: { intensity: 12 } } }],
      whistles: [{ hz: { value: 4700 }, q: 120, level: { db: -22, by: { intensity: 12 }, times: ["strokes"] } }],
    },
  };
}
