import { expect } from "chai";
import fc from "fast-check";
import { Renderer } from "../../../../src/engine/renderer.js";
import { textureEngine } from "../../../../src/textures/index.js";
import { RAIN } from "../../../../src/textures/presets/rain.js";
import { STREAM } from "../../../../src/textures/presets/stream.js";
import { errorDb, levelDb, peak } from "../../../support/meters.js";
import { START, oneOff, startedTexture } from "../../../support/textures.js";

const RATE = 44100;
const PLUS_12_DB = 10 ** (12 / 20);
const peakOf = ({ left, right }) => Math.max(peak(left), peak(right));
const playing = (recipe, options = {}) => new Renderer(textureEngine({ version: 1, ...recipe }), options).send(START);
const scaled = (samples, gain) => samples.map((sample) => sample * gain);

/** A hit of twelve rings. At 0 dB it would peak near +40 dBFS. */
function bang(db) {
  const rings = [{ count: 12, hz: [100, 8000], db: 12, dbPerOctave: 3, q: 200 }];
  return { level: { db }, rangeDb: 0, scatter: 0, rings };
}

const ringing = (db) => ({ showers: [{ ...bang(db), perSecond: { value: 5 } }] });

/** Recipes whose every number is at one end of its range or between, as `within` picks. */
function wildRecipes(within, listOf) {
  const record = (fields) => fc.record(fields, { noNullPrototype: true });
  const weights = record({ intensity: within(-120, 120), push: within(-120, 120), sway: within(-120, 120) });
  const range = (min, max) => fc.tuple(within(min, max), within(min, max)).map((pair) => pair.sort((a, b) => a - b));
  const colour = fc.tuple(fc.constantFrom(20, 1000), fc.constantFrom(1.03, 20), within(-120, 120));
  const points = colour.map(([hz, ratio, db]) => [hz, hz * ratio].map((place) => [place, db]));
  const part = {
    level: record({ db: within(-20, 0), by: weights, times: listOf(fc.constant("push"), 6) }),
    pan: weights,
  };
  const ring = record({
    count: within(1, 12),
    hz: fc.oneof(fc.constant([20, 20000]), range(20, 3000)),
    db: within(-12, 12),
    dbPerOctave: within(-24, 3),
    q: fc.oneof(fc.constant("bubble"), within(0.5, 2000)),
  });
  const tail = fc.tuple(within(-120, 0), within(0.0001, 2));
  const burst = record({ colour: points, octaves: within(0, 4), seconds: range(0.0001, 2), tail });
  const hit = { ...part, rangeDb: within(0, 60), scatter: within(0, 1), burst, rings: listOf(ring, 3) };
  const layer = {
    drifts: record({ sway: record({ hz: record({ value: within(0, 90) }) }) }),
    beds: listOf(record({ ...part, colour: points }), 12),
    whistles: listOf(record({ ...part, hz: record({ value: within(20, 20000) }), q: within(0.5, 2000) }), 6),
    showers: listOf(record({ ...hit, perSecond: record({ value: within(5, 8000) }) }), 8),
  };
  const gesture = record({ ...layer, seconds: record({ value: within(0.001, 600) }), opening: listOf(record(hit), 4) });
  return record({
    version: fc.constant(1),
    maxPeakDb: fc.constantFrom(undefined, 0, 12),
    signals: fc.constant({
      push: { default: 1, min: 0, max: 1e6, units: "gain" },
      period: { default: 0.02, min: 0.02, max: 1 },
    }),
    presets: record({ wild: record({ push: within(0.5, 1e6), intensity: within(0, 1) }) }),
    steady: record(layer),
    recurring: gesture,
    oneOff: gesture,
  });
}

describe("a texture's limiter", () => {
  const anywhere = (min, max) => fc.oneof(fc.constantFrom(min, max), fc.double({ min, max, noNaN: true }));
  const kinds = {
    "wild recipes": [wildRecipes(anywhere, (item, maxLength) => fc.array(item, { maxLength })), 40],
    "recipes with every field at its limit": [
      wildRecipes(
        (_, max) => fc.constant(max),
        (item, length) => fc.array(item, { minLength: length, maxLength: length }),
      ),
      4,
    ],
  };
  for (const [name, [recipes, numRuns]] of Object.entries(kinds)) {
    it(`holds ${name} to +12 dBFS, with any signals and one-offs @long`, () => {
      const time = fc.double({ min: 0, max: 0.2, noNaN: true });
      const times = fc.array(time, { minLength: 1, maxLength: 10 });
      let loud = 0;
      const check = (recipe, sampleRate, triggers, pushed, width) => {
        const renderer = playing(recipe, { sampleRate, preset: "wild", signals: { width } });
        for (const at of triggers) renderer.send(oneOff(1, 1000), at);
        renderer.setSignal("push", 1e6, pushed).setSignal("intensity", 1, pushed);
        const { left, right } = renderer.render(0.3);
        expect([left, right].every((side) => side.every((sample) => Math.abs(sample) <= PLUS_12_DB))).to.equal(true);
        loud += Number(peakOf({ left, right }) > 3);
      };
      const rates = fc.constantFrom(8000, 44100, 96000);
      fc.assert(fc.property(recipes, rates, times, time, fc.constantFrom(0, 1), check), { seed: 22, numRuns });
      expect(loud).to.be.above(numRuns / 2);
    });
  }

  it("turns a loud recipe down, and does not clip it", () => {
    const [loud, quiet] = [0, -40].map((db) => playing({ steady: ringing(db) }).render(6).left);
    expect(peak(quiet) * 100).to.be.above(10 * PLUS_12_DB);
    expect(peak(loud)).to.be.within(3.9, PLUS_12_DB);
    // Over each 10 ms that sounds, the one should be a multiple of the other. Clipping would leave errors near -5 dB.
    const errors = [];
    for (let at = 0; at < loud.length; at += 441) {
      const [ours, clean] = [loud, quiet].map((samples) => samples.subarray(at, at + 441));
      if (peak(ours) > 1) errors.push(errorDb(ours, scaled(clean, 10 ** ((levelDb(ours) - levelDb(clean)) / 20))));
    }
    expect(errors.sort((a, b) => a - b)[Math.floor(0.8 * errors.length)]).to.be.below(-35);
    expect(loud.filter((sample) => Math.abs(sample) > 3.9).length / loud.length).to.be.below(0.001);
  });

  it("does not touch what is under the ceiling, and lets go after a peak", () => {
    const bed = (db) => ({ beds: [{ colour: [200, 4000].map((hz) => [hz, 0]), level: { db } }] });
    const [full, low] = [-3, -43].map((db) => playing({ steady: bed(db) }).render(1).left);
    expect(peak(full)).to.be.above(2.5);
    expect(errorDb(full, scaled(low, 100))).to.be.below(-100);
    const recipe = { steady: bed(-20), oneOff: { seconds: { value: 0.01 }, opening: [bang(0)] } };
    const [after, plain] = [playing(recipe).send(oneOff(), 0.1), playing(recipe)].map((renderer) => {
      renderer.render(10);
      return renderer.render(0.1).left;
    });
    expect(after).to.eql(plain);
  });

  it("leaves a fade its shape", () => {
    const take = () => playing({ steady: ringing(0) });
    const [faded, whole] = [take().send({ type: "stop", fadeSeconds: 2 }, 1), take()].map((renderer) =>
      levelDb(renderer.render(3).left, 2.5 * RATE),
    );
    expect(faded - whole).to.be.below(-10);
  });

  it("gives the same in any blocks", () => {
    const take = () =>
      playing({ steady: ringing(-10), oneOff: { seconds: { value: 0.01 }, opening: [bang(0)] } }).send(
        oneOff(),
        0.1003,
      );
    const pieces = take();
    const joined = Float32Array.from(Array.from({ length: 450 }, () => [...pieces.render(49 / RATE).left]).flat());
    expect(joined).to.eql(take().render(0.5).left);
  });

  it("lets gains, the spectrum and level signals raise a texture as far as they ask", () => {
    const take = (recipe, options) => playing(recipe, { seed: 1, ...options }).render(1).left;
    const plain = take(STREAM, {});
    expect(errorDb(take(STREAM, { gains: 50 }), scaled(plain, 50))).to.be.below(-90);
    expect(errorDb(take(STREAM, { shapes: [{ points: [[1000, 40]] }] }), scaled(plain, 100))).to.be.below(-90);
    const raised = take(RAIN, { signals: { intensity: 1, bed: 4, drops: 4 } });
    expect(peak(raised)).to.be.above(1.2);
    expect(errorDb(raised, scaled(take(RAIN, { signals: { intensity: 1 } }), 4))).to.be.below(-50);
  });

  it("does not duck when a boost ends", () => {
    const take = (gains) => startedTexture("stream", {}, { gains }).setGains(1, 0.5).render(1).left;
    expect(levelDb(take(50), Math.round(0.55 * RATE))).to.be.closeTo(levelDb(take(1), Math.round(0.55 * RATE)), 0.5);
  });

  it("holds one-offs to `maxPeakDb` too, from version 2 on", () => {
    const loud = { ...ringing(0), seconds: { value: 1 } };
    const take = (version) => peakOf(playing({ version, maxPeakDb: -6, oneOff: loud }).send(oneOff()).render(1));
    expect(take(1)).to.be.above(1);
    expect(take(2)).to.be.closeTo(10 ** (-6 / 20), 1e-6);
  });

  it("holds what is started to the recipe's `maxPeakDb`", () => {
    expect(peakOf(playing({ maxPeakDb: -6, steady: ringing(0) }).render(2))).to.be.closeTo(10 ** (-6 / 20), 1e-6);
  });
});

describe("the built-in textures at full intensity", () => {
  // These have the highest peaks. A lowest peak of 0.97 shows that the preset reaches the ceiling.
  for (const [name, preset, lowestPeak] of [
    ["rain", "garden", 0.97],
    ["rain", "roof", 0.5],
    ["stream", "waterfall", 0.5],
    ["fire", "embers", 0.97],
  ]) {
    it(`keep ${preset} under full scale for ten minutes @long`, () => {
      const renderer = startedTexture(name, { intensity: 1 }, { preset, seed: 1 });
      expect(Math.max(...Array.from({ length: 60 }, () => peakOf(renderer.render(10))))).to.be.within(lowestPeak, 0.99);
    });
  }
});
