// What holds for each recipe of tone-spectral/recipes.
import Ajv from "ajv";
import { expect } from "chai";
import { buildSchema } from "../../../../scripts/build-schema.js";
import { textureEngine } from "../../../../src/textures/index.js";
import * as RECIPES from "../../../../src/textures/recipes/index.js";
import { firstSound, levelDb, peak } from "../../../support/meters.js";
import { copy, eventsOf } from "../../../support/recipes.js";
import { oneOff } from "../../../support/textures.js";
import { RATE, started, stopped } from "./play.js";

const EVENTS = {
  applause: ["clap"],
  cabin: ["buffet"],
  fan: ["turn"],
  stones: ["slide", "stone"],
  train: ["clack"],
  underwater: ["bubble", "bubbles"],
  windChimes: ["chime"],
};

const levelOf = (recipe, options, seconds) => levelDb(started(recipe, options).render(seconds).left);
const peakOf = ({ left, right }) => Math.max(peak(left), peak(right));

for (const [name, recipe] of Object.entries(RECIPES)) {
  describe(`the ready recipe ${name}`, () => {
    const signals = Object.entries({ ...recipe.signals, intensity: { min: 0, max: 1 }, width: { min: 0, max: 1 } });

    it("is plain data, which passes the checker with no warning", () => {
      const [warn, warnings] = [console.warn, []];
      console.warn = (text) => warnings.push(text);
      try {
        textureEngine(recipe);
      } finally {
        console.warn = warn;
      }
      expect(warnings).to.eql([]);
      expect(copy(recipe)).to.eql(recipe);
    });

    it("has its defaults as its first preset", () => expect(Object.values(recipe.presets)[0]).to.eql({}));

    it("is as loud as the other textures in every preset @long", () => {
      for (const preset of Object.keys(recipe.presets))
        expect(levelOf(recipe, { preset }, 15), preset).to.be.within(-36, -20);
    });

    it("gets louder with intensity @long", () => {
      const [low, middle, high] = [0, 0.5, 1].map((intensity) => levelOf(recipe, { signals: { intensity } }, 15));
      expect(middle - low).to.be.within(2, 10);
      expect(high - middle).to.be.within(2, 10);
    });

    it("stays under full scale as its signals jump through every mixture of their extremes @long", () => {
      const renderer = started(recipe);
      const mixtures = 2 ** signals.length;
      for (let mixture = 0; mixture < mixtures; mixture++)
        signals.forEach(([signal, { min, max }], bit) =>
          renderer.setSignal(signal, (mixture >> bit) & 1 ? max : min, mixture),
        );
      expect(peakOf(renderer.render(mixtures))).to.be.within(0.1, 1);
    });

    it("reports its events @long", () => {
      const types = eventsOf(textureEngine(recipe), 20).map(({ type }) => type);
      expect([...new Set(types)]).to.have.members(EVENTS[name]);
    });

    if (!recipe.oneOff) return;

    it("has a one-off that sounds on time while it is stopped, in every preset @long", () => {
      for (const preset of Object.keys(recipe.presets)) {
        const sound = stopped(recipe, { preset }).send(oneOff(1, 1), 0.1).render(1.5);
        expect(firstSound(sound.left) / RATE, preset).to.be.within(0.1, 0.11);
        expect(peakOf(sound), preset).to.be.within(0.05, 1);
      }
    });
  });
}

describe("the ready recipes", () => {
  it("pass the JSON Schema @long", () => {
    const validate = new Ajv({ strict: true }).compile(JSON.parse(buildSchema()));
    for (const [name, recipe] of Object.entries(RECIPES)) {
      validate(recipe);
      expect(validate.errors, name).to.equal(null);
    }
  });
});
