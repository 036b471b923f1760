import { expect } from "chai";
import { textureEngine } from "../../../../src/textures/index.js";
import { storedRecipe } from "../../../support/recipes.js";

function warningsOf(recipe) {
  const [warnings, { warn }] = [[], console];
  console.warn = (message) => warnings.push(message);
  try {
    textureEngine({ version: 2, ...recipe });
  } finally {
    console.warn = warn;
  }
  return warnings;
}

describe("the warnings about a recipe", () => {
  const tone = { hz: 440, level: -20 };
  const rings = [{ hz: 440, q: 5 }];
  const caller = { count: 1, perSecond: 1, level: -20, hit: { rings } };
  // prettier-ignore
  const cases = [
    [{ steady: {} }, "steady", "no parts"],
    [{ oneOff: { seconds: 1, beds: [] } }, "oneOff", "no parts"],
    [{ rhythms: [] }, "rhythms", "empty"],
    [{ steady: { showers: [{ perSecond: 5, level: -20 }] } }, "steady.showers[0]", "neither a burst nor rings"],
    [{ steady: { showers: [{ perSecond: { value: 0, by: { intensity: 3 } }, level: -20, rings }] } }, "steady.showers[0]", "perSecond is 0"],
    [{ oneOff: { seconds: 1, opening: [{ level: -20, rings: [] }] } }, "oneOff.opening[0]", "neither a burst nor rings"],
    [{ rhythms: [{ perSecond: 0, seconds: 1, tones: [tone] }] }, "rhythms[0]", "perSecond is 0"],
    [{ steady: { tones: [{ ...tone, envelope: [[0, 0], [1, 1]] }] } }, "steady.tones[0]", "envelope stays"],
    [{ oneOff: { seconds: 1, tones: [{ ...tone, at: 2 }] } }, "oneOff.tones[0]", "after its gesture ends"],
    [{ callers: [{ ...caller, hit: undefined }] }, "callers[0]", "neither syllables nor a hit"],
    [{ callers: [{ ...caller, hit: {} }] }, "callers[0].hit", "neither a burst nor rings"],
    [{ callers: [{ ...caller, count: 0 }] }, "callers[0]", "count is 0"],
  ];
  for (const [recipe, path, reason] of cases) {
    it(`name ${path}, for "${reason}"`, () => {
      const warnings = warningsOf(recipe);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(`recipe.${path} makes no sound`).and.include(reason);
    });
  }

  it("spare a recipe whose parts all sound, and a steady layer that only drives the rhythms", () => {
    const rhythms = [{ perSecond: { value: 1, by: { sway: 1 } }, seconds: 1, tones: [tone] }];
    for (const recipe of [storedRecipe(1), storedRecipe(2), { steady: { drifts: { sway: { hz: 1 } } }, rhythms }])
      expect(warningsOf(recipe)).to.eql([]);
  });
});
