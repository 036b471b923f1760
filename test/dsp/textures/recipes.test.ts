import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { Renderer } from "../../../src/engine/renderer.js";
import { checkRecipe } from "../../../src/textures/checks.js";
import { textureEngine } from "../../../src/textures/index.js";
import { crickets } from "../../../src/textures/presets/crickets.js";
import { FIRE } from "../../../src/textures/presets/fire.js";
import { RAIN } from "../../../src/textures/presets/rain.js";
import { STREAM } from "../../../src/textures/presets/stream.js";
import { THUNDER } from "../../../src/textures/presets/thunder.js";
import { WAVE } from "../../../src/textures/presets/wave.js";
import { WIND } from "../../../src/textures/presets/wind.js";
import { levelDb, peak } from "../../support/meters.js";
import { copy, pathsOf, storedRecipe, withField } from "../../support/recipes.js";
import { START, TEXTURES, oneOff, startedTexture } from "../../support/textures.js";

const RECIPES = { fire: FIRE, wind: WIND, rain: RAIN, wave: WAVE, stream: STREAM, thunder: THUNDER };

describe("texture recipes", () => {
  for (const [name, recipe] of Object.entries(RECIPES)) {
    it(`of ${name} passes whole through JSON and the checks, and plays as the texture does`, () => {
      expect(checkRecipe(copy(recipe))).to.eql(recipe);
      const preset = Object.keys(recipe.presets)[0];
      const take = (engine) => new Renderer(engine, { seed: 1, preset }).send(START).send(oneOff(), 0.1).render(0.3);
      expect(take(textureEngine(copy(recipe)))).to.eql(take(TEXTURES[name]));
    });
  }

  it("that are built in all have a ceiling under full scale", () => {
    for (const [name, recipe] of Object.entries(RECIPES)) expect(recipe.maxPeakDb, name).to.be.below(0);
  });

  it("of version 1, with every field, opens whole and sounds", () => {
    const stored = storedRecipe(1);
    expect(checkRecipe(stored)).to.eql(stored);
    expect(levelDb(new Renderer(textureEngine(stored), {}).send(START).render(1).left)).to.be.within(-45, -15);
  });

  it("have their plain numbers and defaults written out", () => {
    const rings = [{ hz: 440, q: 9 }];
    const { steady } = checkRecipe({ version: 2, steady: { showers: [{ perSecond: 3, level: -9, pan: -1, rings }] } });
    expect(steady.showers).to.eql([
      {
        perSecond: { value: 3 },
        level: { db: -9 },
        pan: { fixed: -1 },
        rangeDb: 0,
        scatter: 0,
        rings: [{ count: 1, hz: [440, 440], db: 0, dbPerOctave: 0, q: 9 }],
      },
    ]);
  });

  it("may still have a control of their own named fixed", () => {
    const recipe = (pan) => ({
      version: 1,
      steady: { drifts: { fixed: { hz: 1 } }, whistles: [{ hz: 440, q: 9, level: -9, pan }] },
    });
    expect(checkRecipe(recipe({ fixed: 1 })).steady.whistles[0].pan).to.eql({ fixed: 1 });
    expect(() => checkRecipe(recipe(1))).to.throw(
      /whistles\[0\]\.pan must be an object while a control is named "fixed"/,
    );
  });

  it("are refused with the path of the field", () => {
    const refusals = [
      ["version", 3, /recipe\.version must be 1 or 2, got 3.*later release/],
      ["steady.beds.1.level.db", 20, /recipe\.steady\.beds\[1\]\.level\.db .*-120 to 0, got 20/],
      ["steady.beds.0.level.by.gusto", 1, /recipe\.steady\.beds\[0\]\.level\.by\.gusto .*"flare".*"gusto"/],
      ["steady.beds.0.color", [], /recipe\.steady\.beds\[0\]\.color is not a field.*colour/],
      ["steady.beds.0.colour.1.0", 10, /beds\[0\]\.colour\[1\]\[0\] must be above the 15 before it, got 10/],
      ["steady.showers", new Array(1e6), /recipe\.steady\.showers .*0 to 8 items/],
      ["steady.showers.0.perSecond.value", 1e5, /showers\[0\]\.perSecond\.value .*0 to 8000/],
      ["steady.drifts.flare.hz.by", { flare: 1 }, /drifts\.flare\.hz\.by\.flare must be one of/],
      ["oneOff.beds.0.level.times", ["flare"], /oneOff\.beds\[0\]\.level\.times\[0\] .*got "flare"/],
      ["signals.volume", { default: 0, min: 0, max: 1 }, /recipe\.signals\.volume .*taken/],
      ["signals.toString", { default: 0, min: 0, max: 1 }, /recipe\.signals must be named.*"toString"/],
      ["presets.torch.hiss", 9, /recipe\.presets\.torch\.hiss .*0 to 4, got 9/],
      ["recurring", { seconds: { value: 1 } }, /recipe\.signals\.period\.min/],
    ];
    for (const [path, value, message] of refusals)
      expect(() => checkRecipe(withField(FIRE, path.split("."), () => value)), path).to.throw(message);
    expect(() => checkRecipe({ version: 1 })).to.throw(/would be silent/);
  });

  it("are, once mutated, either refused by path or finite", () => {
    const recipes = [...Object.values(RECIPES), crickets()];
    const wild = [undefined, null, NaN, "near", [], {}, -1, 0, 1e-9, 0.5, 1, 12, 90, 120, -120, 2000, 8000, 1e6];
    const change = fc.oneof(
      fc.constantFrom(...wild).map((value) => () => value),
      fc.constantFrom(-1, 0.001, 3, 30).map((factor) => (old) => (typeof old === "number" ? factor * old : old)),
    );
    const counts = { refused: 0, played: 0 };
    const check = (which, mutations, extreme, sampleRate) => {
      let recipe = recipes[which];
      for (const [index, mutate] of mutations) {
        const paths = pathsOf(copy(recipe));
        const mutated = withField(recipe, paths[index % paths.length], mutate);
        try {
          recipe = checkRecipe(mutated);
        } catch (error) {
          expect(error.message).to.match(/^recipe[.\w[\]]* (must|is not)/);
          counts.refused++;
        }
      }
      const engine = textureEngine(recipe);
      const signals = Object.fromEntries(
        Object.entries(engine.info.signals).map(([name, spec]) => [name, spec[extreme]]),
      );
      const { left, right } = new Renderer(engine, { signals, sampleRate }).send(START).send(oneOff()).render(0.15);
      expect(peak(left) + peak(right)).to.be.below(8);
      counts.played += Number(peak(left) > 0);
    };
    const mutations = fc.array(fc.tuple(fc.nat(), change), { minLength: 12, maxLength: 12 });
    const extremes = fc.constantFrom("min", "default", "max");
    const property = fc.property(fc.nat(recipes.length - 1), mutations, extremes, fc.constantFrom(8000, 44100), check);
    fc.assert(property, { seed: 13, numRuns: 80 });
    expect(counts.refused).to.be.within(100, 800);
    expect(counts.played).to.be.above(60);
  });

  it("cannot ask for more than 8,000 hits a second", () => {
    const rings = [{ count: 1, hz: [5000, 5000], db: 0, dbPerOctave: 0, q: 2 }];
    const shower = {
      perSecond: { value: 8000, by: { intensity: 100 } },
      level: { db: -40 },
      rangeDb: 0,
      scatter: 0,
      rings,
    };
    const level = (showers, intensity) =>
      levelDb(
        new Renderer(textureEngine({ version: 1, steady: { showers } }), { signals: { intensity } })
          .send(START)
          .render(1).left,
      );
    expect(level(new Array(8).fill(shower), 1)).to.be.closeTo(level([shower], 0.5), 1);
  });
});

describe("options saved by 0.1.0", () => {
  // Each row's level as that release played it, in dBFS: the mean of three minutes.
  const LEVELS = JSON.parse(readFileSync(new URL("levels-0.1.0.json", import.meta.url), "utf8"));
  for (const [name, rows] of Object.entries(LEVELS)) {
    it(`keep the loudness of ${name}, and do not clip`, () => {
      for (const { db, ...signals } of rows) {
        const { left } = startedTexture(name, signals).render(name === "wind" || name === "wave" ? 25 : 8);
        expect(levelDb(left) - db, JSON.stringify(signals)).to.be.within(name === "fire" ? -6 : -3, 3);
        expect(peak(left)).to.be.below(1);
      }
    });
  }
});
