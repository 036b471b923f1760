import { expect } from "chai";
import fc from "fast-check";
import { Renderer } from "../../../../src/engine/renderer.js";
import { checkRecipe } from "../../../../src/textures/checks.js";
import { textureEngine } from "../../../../src/textures/index.js";
import { errorDb, levelDb, peak } from "../../../support/meters.js";
import { pathsOf, rendererOf, storedRecipe, withField } from "../../../support/recipes.js";
import { START, oneOff } from "../../../support/textures.js";

const FULL = { ...storedRecipe(2), maxPeakDb: 12 };
const TWELVE_DB = 10 ** (12 / 20);

describe("a recipe with tones, rhythms and callers", () => {
  it("opens whole and sounds", () => {
    expect(checkRecipe(storedRecipe(2))).to.eql(storedRecipe(2));
    expect(levelDb(rendererOf(FULL).send(START).render(1).left)).to.be.within(-40, -20);
  });

  it("gives the same samples in blocks of any size", () => {
    const script = () =>
      rendererOf({ ...FULL, oneOff: undefined })
        .send(START, 0.0013)
        .send(oneOff(), 0.0311)
        .setSignal("speed", 3, 0.05)
        .send({ type: "stop", fadeSeconds: 0.003 }, 0.2)
        .send(START, 0.2409);
    const whole = script().render(0.4).left;
    for (const size of [1, 37, 192]) {
      const [renderer, left, right] = [script(), new Float32Array(whole.length), new Float32Array(whole.length)];
      for (let at = 0; at < left.length; at += size)
        renderer.fill(left.subarray(at, at + size), right.subarray(at, at + size));
      expect(errorDb(left, whole), `${size}`).to.be.below(-100);
    }
  });

  it("sounds the same on the TypeScript kernels", () => {
    const take = (simd) => rendererOf(FULL, { simd }).send(START, 0.0013).send(oneOff(), 0.0311).render(0.4);
    const [simd, reference] = [take(true), take(false)];
    // The two round their phases differently.
    for (const side of ["left", "right"]) expect(errorDb(simd[side], reference[side])).to.be.within(-140, -70);
  });

  it("stays finite and under +12 dBFS, with any of its numbers at their limits @long", () => {
    const numbers = pathsOf(FULL).filter((path) => typeof path.reduce((data, key) => data[key], FULL) === "number");
    const limits = [
      -120, -60, -4, -1, 0, 0.001, 0.002, 0.02, 0.1, 1, 2, 4, 12, 20, 24, 32, 40, 50, 120, 300, 500, 600, 1000, 8000,
      20000,
    ];
    let loudest = 0;
    const check = (mutations, extreme, sampleRate, hasOneOff) => {
      let recipe = FULL;
      for (const [path, isHigh] of mutations) {
        // The first of these that the checker takes is the field's limit.
        for (const value of isHigh ? [...limits].reverse() : limits) {
          try {
            recipe = checkRecipe(withField(recipe, path, () => value));
            break;
          } catch (error) {
            expect(error.message).to.match(/^recipe[.\w[\]]* must/);
          }
        }
      }
      const engine = textureEngine({ ...recipe, oneOff: hasOneOff ? recipe.oneOff : undefined });
      const signals = Object.fromEntries(
        Object.entries(engine.info.signals).map(([name, spec]) => [name, spec[extreme]]),
      );
      const { left, right } = new Renderer(engine, { seed: 1, signals, sampleRate })
        .send(START)
        .send(oneOff(), 0.01)
        .render(0.4);
      expect(peak(left)).to.be.at.most(TWELVE_DB);
      expect(peak(right)).to.be.at.most(TWELVE_DB);
      loudest = Math.max(loudest, peak(left));
    };
    const mutations = fc.array(fc.tuple(fc.constantFrom(...numbers), fc.boolean()), { minLength: 40, maxLength: 40 });
    const property = fc.property(
      mutations,
      fc.constantFrom("min", "default", "max"),
      fc.constantFrom(8000, 44100),
      fc.boolean(),
      check,
    );
    const { warn } = console;
    console.warn = () => undefined;
    try {
      fc.assert(property, { seed: 5, numRuns: 20 });
    } finally {
      console.warn = warn;
    }
    expect(loudest).to.be.above(3);
  });

  it("stays under +12 dBFS with every list full and every level at its highest", () => {
    const timbre = { hz: 100, harmonics: new Array(15).fill(40), flutter: { hz: 300, db: 24 } };
    const tones = new Array(6).fill({ ...timbre, level: { db: 0, by: 120 } });
    const phrase = [{ syllables: [{ ...timbre, seconds: 0.002, gap: 0.001, repeats: 500, db: 12, stepDb: 12 }] }];
    const { left } = rendererOf({
      reverb: { db: 12, seconds: 5 },
      steady: { tones },
      rhythms: new Array(6).fill({ perSecond: 50, seconds: 600, tones }),
      callers: new Array(8).fill({
        count: 32,
        perSecond: 50,
        level: { db: 0, by: 120 },
        falloffDb: 0,
        tempo: 120,
        phrase,
      }),
    })
      .send(START)
      .send(oneOff())
      .render(0.15);
    expect(peak(left)).to.be.within(3, TWELVE_DB);
  });

  it("is refused by a list's length, without a look at its items", () => {
    const endless = new Array(1e6);
    Object.defineProperty(endless, 0, { get: () => expect.fail("An item was read.") });
    const paths = [
      "callers",
      "rhythms",
      "steady.tones",
      "steady.tones.0.harmonics",
      "callers.0.phrase",
      "callers.0.phrase.0.syllables",
      "rhythms.0.opening",
    ];
    for (const path of paths)
      expect(() => checkRecipe(withField(FULL, path.split("."), () => endless)), path).to.throw(
        /a list of 0 to \d+ items/,
      );
  });
});
