import { expect } from "chai";
import * as Tone from "tone";
import { CustomTexture, FireTexture } from "tone-spectral";
import { errorDb, levelDb } from "../support/meters.js";
import { render, unrendered } from "./render.js";

const take = async (build) => (await render(0.5, () => build().toDestination().start(0))).left;

describe("CustomTexture", () => {
  it("plays a built-in recipe as its own class does, with its presets, signals and one-off", async () => {
    const options = { seed: 1, preset: "fireplace", hiss: 3 };
    const fire = await take(() => {
      const node = new FireTexture(options).pop(0.2, 0.5);
      node.crackle.rampTo(2, 0.3, 0);
      return node;
    });
    const custom = await take(() => {
      const node = new CustomTexture({ recipe: JSON.parse(JSON.stringify(FireTexture.recipe)), ...options }).trigger(
        0.2,
        0.5,
      );
      expect(node.signal("crackle")).to.be.instanceOf(Tone.Param);
      node.signal("crackle").rampTo(2, 0.3, 0);
      return node;
    });
    expect(errorDb(custom, fire)).to.equal(-Infinity);
  });

  it("takes a recipe as its first argument, in the short form too", async () => {
    const recipe = { version: 2, steady: { tones: [{ hz: 440, level: { db: -20, by: { intensity: 12 } } }] } };
    expect(levelDb(await take(() => new CustomTexture(recipe)), 4410)).to.be.closeTo(-20, 0.1);
    const first = await take(() => new CustomTexture(recipe, { intensity: 1 }));
    expect(levelDb(first, 4410)).to.be.closeTo(-14, 0.1);
    expect(errorDb(first, await take(() => new CustomTexture({ recipe, intensity: 1 })))).to.equal(-Infinity);
    await unrendered(() =>
      expect(() => new CustomTexture({ steady: recipe.steady })).to.throw(/recipe\.version must be/),
    );
  });

  it("warns once of a part that makes no sound", () =>
    unrendered(() => {
      const [warnings, { warn }] = [[], console];
      console.warn = (message) => warnings.push(message);
      try {
        const node = new CustomTexture({ version: 2, steady: {} });
        node.set(node.get());
      } finally {
        console.warn = warn;
      }
      expect(warnings).to.eql(["recipe.steady makes no sound, because it has no parts."]);
    }));

  it("sounds with no options", async () => {
    expect(levelDb(await take(() => new CustomTexture()))).to.be.within(-36, -20);
  });

  it("is not changed by edits to the recipe that it was given or gave out", () =>
    unrendered(() => {
      const recipe = FireTexture.recipe;
      const node = new CustomTexture({ recipe });
      for (const edited of [recipe, node.recipe, node.get().recipe]) edited.steady.beds[0].colour[0][1] = -99;
      expect(node.recipe).to.eql(FireTexture.recipe);
      expect(FireTexture.recipe.steady.beds[0].colour[0][1]).to.not.equal(-99);
    }));

  it("refuses at the call what it cannot play", () =>
    unrendered(() => {
      const recipe = FireTexture.recipe;
      const node = new CustomTexture({ recipe }).set({ recipe, hiss: 2 });
      expect(() => node.signal("hss")).to.throw(/signal.*"hiss".*"hss"/);
      expect(() => node.set({ hiss: 5 })).to.throw(/hiss.*0 to 4.*5/);
      expect(() => (node.preset = "lava")).to.throw(/preset.*"torch".*"lava"/);
      expect(() => (node.onevent = "spark")).to.throw(/onevent must be a function/);
      recipe.steady.showers[0].scatter = 2;
      expect(() => new CustomTexture({ recipe })).to.throw(/recipe\.steady\.showers\[0\]\.scatter.*0 to 1.*2/);
      expect(() => node.set({ hiss: 1, recipe: new CustomTexture().recipe })).to.throw(/recipe is fixed/);
      expect(node.get().hiss).to.equal(2);
      expect(() => new CustomTexture().trigger()).to.throw(/no oneOff/);
    }));
});
