import Ajv from "ajv";
import { expect } from "chai";
import { buildSchema } from "../../../scripts/build-schema.js";
import { Renderer } from "../../../src/engine/renderer.js";
import { checkRecipe } from "../../../src/textures/checks.js";
import { textureEngine } from "../../../src/textures/index.js";
import { BIRDS } from "../../../src/textures/presets/birds.js";
import { FROGS } from "../../../src/textures/presets/frogs.js";
import { INSECTS } from "../../../src/textures/presets/insects.js";
import {
  ANIMALS,
  callsIn,
  callsPerSecond,
  carrier,
  percentiles,
  pulsesPerSecond,
  solo,
  songFigures,
} from "../../support/animals.js";
import { bandDb, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { copy, eventsOf, soundingSpans } from "../../support/recipes.js";
import { START, oneOff } from "../../support/textures.js";

const RATE = 44100;
const RECIPES = { bird: BIRDS, insect: INSECTS, frog: FROGS };
const kind = (recipe, type) => recipe.callers.find((caller) => caller.type === type);

for (const [name, engine] of Object.entries(ANIMALS)) {
  const recipe = RECIPES[name];
  const play = (options, seconds) => new Renderer(engine, { seed: 1, ...options }).send(START).render(seconds);
  const species = [...new Set(recipe.callers.map(({ count }) => count.times[0]))];

  describe(`${name} texture`, () => {
    it("is a recipe that passes the checker and the schema whole, and plays the same from JSON @long", () => {
      const stored = copy(recipe);
      expect(checkRecipe(stored)).to.eql(recipe);
      expect(new Ajv().validate(JSON.parse(buildSchema()), stored)).to.equal(true);
      expect(new Renderer(textureEngine(stored), { seed: 1 }).send(START).render(0.3)).to.eql(play({}, 0.3));
    });

    it("has presets that differ, are about as loud as the other textures, and stay under full scale @long", () => {
      const takes = Object.keys(engine.presets).map((preset) => play({ preset }, 15).left);
      takes.forEach((take, i) => {
        expect(levelDb(take)).to.be.within(-36, -23);
        for (const other of takes.slice(0, i)) expect(errorDb(take, other)).to.be.above(-10);
      });
      const crowd = Object.fromEntries(species.map((signal) => [signal, 4]));
      expect(peak(play({ signals: { ...crowd, intensity: 1 } }, 3).left)).to.be.within(0.2, 1);
    });

    it("runs from about one caller to a chorus @long", () => {
      // Birds sing seldom, so they take longer to count.
      const seconds = name === "bird" ? 60 : 20;
      const [few, usual, many] = [0, 0.5, 1].map((intensity) => eventsOf(engine, seconds, { signals: { intensity } }));
      // Each caller has a pan of its own.
      const callers = (events) => new Set(events.map(({ pan }) => pan)).size;
      expect(callers(few)).to.be.within(1, 4);
      expect(callers(many)).to.be.above(12);
      expect(usual.length).to.be.within(2 * few.length, many.length / 2);
    });

    it("can lose every species but one, or all of them @long", () => {
      const none = { ...Object.fromEntries(species.map((signal) => [signal, 0])), hush: 0 };
      expect(peak(play({ signals: none }, 1).left)).to.equal(0);
      for (const signal of species) {
        const types = eventsOf(engine, 3, { signals: { ...none, [signal]: 4 } }).map(({ type }) => type);
        expect([...new Set(types)], signal).to.eql([signal.replace(/(?<=ch)es$|s$/, "")]);
      }
    });

    it("makes one call on its sample, which follows velocity and ends in silence @long", () => {
      const [loud, soft] = [1, 0.25].map(
        (velocity) => new Renderer(engine, { seed: 1 }).send(oneOff(velocity), 777 / RATE).render(13).left,
      );
      expect(firstSound(loud)).to.equal(777);
      expect(peak(loud)).to.be.within(0.03, 1);
      expect(levelDb(soft) - levelDb(loud)).to.be.closeTo(-12, 0.1);
      expect(peak(loud, 12.9 * RATE)).to.equal(0);
    });

    it("never makes the same call twice @long", () => {
      for (const caller of recipe.callers) {
        const samples = solo(
          recipe,
          { ...caller, perSecond: caller.perSecond.value, regularity: 1 },
          9 / caller.perSecond.value,
          { sampleRate: 22050 },
        );
        const calls = callsIn(samples, 0.1).map((call) => samples.subarray(call[0].start, call.at(-1).end));
        expect(calls.length, caller.type).to.be.above(5);
        calls.forEach((call, i) => {
          for (const other of calls.slice(0, i)) {
            const length = Math.min(call.length, other.length);
            expect(errorDb(call.subarray(0, length), other.subarray(0, length)), caller.type).to.be.above(-12);
          }
        });
      }
    });
  });
}

describe("the birds' songs", () => {
  /** From recordings: the range of a phrase in seconds, and otherwise the 10th, 50th and 90th percentiles. */
  // prettier-ignore
  const REAL = {
    blackbird: { phrase: [1.6, 3.4], syllable: [8, 30, 136], gap: [5, 18, 126], kHz: [1.7, 2.6, 6], slope: [0, 9, 121] },
    robin: { phrase: [0.3, 1.8], syllable: [6, 29, 110], gap: [6, 28, 74], kHz: [3.7, 5.1, 8], slope: [0, 17, 121] },
    warbler: { phrase: [1.3, 2.9], syllable: [9, 57, 110], gap: [5, 41, 117], kHz: [1.8, 2.3, 3.1], slope: [0, 9, 34] },
  };
  for (const [type, { phrase, ...real }] of Object.entries(REAL)) {
    it(`have the phrases, syllables, gaps, pitches and slopes of a ${type} @long`, () => {
      const caller = { ...kind(BIRDS, type), perSecond: 1 / (phrase[1] + 0.6), regularity: 1 };
      const ours = songFigures([1, 2, 3, 4, 5, 6].map((seed) => solo(BIRDS, caller, 30, { seed })));
      for (const seconds of ours.phrase) expect(seconds, "phrase").to.be.within(...phrase);
      for (const [figure, [low, median, high]] of Object.entries(real)) {
        const factor = figure === "kHz" ? 1.15 : 1.7;
        expect(ours[figure][1], figure).to.be.within(median / factor, median * factor);
        expect(ours[figure][0], figure).to.be.at.least(low / 1.1);
        expect(ours[figure][2], figure).to.be.within(high / factor ** 1.5, high * 1.1);
      }
    });
  }
});

describe("the insects' calls", () => {
  const [chirping, trilling, rasping, buzzing] = INSECTS.callers;

  it("have the pitch, width, pulses and rate of recorded crickets @long", () => {
    for (const caller of [chirping, trilling]) {
      for (const seed of [1, 2, 3, 4]) {
        const samples = solo(INSECTS, caller, 8, { seed });
        const [calls, { hz, width }] = [callsIn(samples, 0.05), carrier(samples)];
        expect(hz).to.be.within(3600, 5100);
        expect(width).to.be.within(250, 400);
        expect(pulsesPerSecond(calls)).to.be.within(23, 46);
        expect(callsPerSecond(calls)).to.be.within(0.6, 2.9);
      }
    }
  });

  it("follow Dolbear's rule @long", () => {
    for (const temperature of [11, 15, 20, 27, 35]) {
      const samples = solo(INSECTS, { ...chirping, tempoSpread: 0 }, 20, { signals: { temperature } });
      const rule = (1.8 * temperature + 32 - 40) / 13.5;
      expect(callsPerSecond(callsIn(samples, 0.05)) / rule, `${temperature} °C`).to.be.closeTo(1, 0.1);
    }
  });

  it("have the pitch, width and pulses of recorded cicadas @long", () => {
    for (const caller of [rasping, buzzing]) {
      for (const seed of [1, 2, 3]) {
        const samples = solo(INSECTS, caller, 4, { seed, signals: { temperature: 30 } });
        const { hz, width } = carrier(samples, 256);
        const pulses = pulsesPerSecond([soundingSpans(samples)]);
        expect(hz).to.be.within(2500, 8100);
        expect(width).to.be.above(3000);
        expect(pulses).to.be.within(12, 245);
      }
    }
  });
});

describe("the frogs' calls", () => {
  /** From recordings: the carrier in Hz, pulses a second and calls a second. A peeper has no pulses, and a toad's trills are rare. */
  // prettier-ignore
  const REAL = { toad: [1900, 32], treefrog: [2100, 18, 0.6], chorusFrog: [2600, 30, 0.7], peeper: [3000, undefined, 1.7], bullfrog: [225, 90, 1] };
  for (const [type, [hz, pulses, rate]] of Object.entries(REAL)) {
    it(`have the pitch, pulses and rate of a ${type} @long`, () => {
      const takes = [1, 2, 3, 4, 5].map((seed) => solo(FROGS, kind(FROGS, type), rate ? 8 / rate : 24, { seed }));
      const median = (measure) => percentiles(takes.map(measure))[1];
      const ours = [
        median((take) => carrier(take).hz),
        median((take) => pulsesPerSecond(callsIn(take, 0.1))),
        median((take) => callsPerSecond(callsIn(take, 0.1))),
      ];
      // Recorded bullfrogs lie from 170 to 280 Hz.
      expect(ours[0] / hz).to.be.closeTo(1, type === "bullfrog" ? 0.245 : 0.08);
      if (pulses) expect(ours[1] / pulses).to.be.closeTo(1, 0.08);
      if (rate) expect(ours[2] / rate).to.be.closeTo(1, 0.12);
    });
  }

  it("give a bullfrog a second formant, up to 1.5 kHz", () => {
    const power = powerSpectrum(solo(FROGS, kind(FROGS, "bullfrog"), 2));
    const [low, gap, high, above] = [
      [100, 400],
      [450, 750],
      [1050, 1350],
      [2200, 2500],
    ].map((band) => bandDb(power, RATE, ...band));
    expect(high - low).to.be.within(-10, 0);
    expect(Math.max(gap, above)).to.be.below(high - 4);
  });
});
