import { expect } from "chai";
import fc from "fast-check";
import * as dsp from "../../../src/index.js";
import * as RECIPES from "../../../src/textures/recipes/index.js";
import { levelDb, meanSquare, peak, powerDb } from "../../support/meters.js";

const { FIRE_ENGINE, NOISE_ENGINE, Renderer, renderLoop, renderLoopInSteps, textureEngine } = dsp;
const RATE = 16000;
const PINK = [
  [100, 0],
  [6000, 0],
];
const TICK = { level: -12, rings: [{ hz: 2000, q: 5 }] };

const loopOf = (fields, seconds, options = {}) =>
  renderLoop({ version: 2, ...fields }, { seconds, sampleRate: RATE, seed: 1, ...options }).left;
const twice = (samples) => Float32Array.from({ length: 2 * samples.length }, (_, i) => samples[i % samples.length]);
const spread = (values) => Math.max(...values) - Math.min(...values);

/** A value for a window at each place round the loop, so that a seam is found wherever it lies. */
function round(samples, size, measure) {
  const [both, values] = [twice(samples), []];
  for (let start = 0; start < samples.length; start += size >> 1) values.push(measure(both, start, start + size));
  return values;
}

/** The samples at which sounds begin after a silence, in one turn of the loop. */
function onsets(samples, gap = 200) {
  const found = [];
  let last = 0;
  twice(samples).forEach((sample, i) => {
    if (Math.abs(sample) < 0.01) return;
    if (i - last > gap && i >= samples.length) found.push(i - samples.length);
    last = i;
  });
  return found;
}

const intervals = (samples) =>
  onsets(samples).map((at, i, all) => ((all[i + 1] ?? all[0] + samples.length) - at) / RATE);

describe("a loop", () => {
  it("has exactly the length asked for, at any rate", () => {
    const lengths = fc.double({ min: 0.1, max: 0.4, noNaN: true });
    const property = fc.property(lengths, fc.constantFrom(8000, 22050, 48000), (seconds, sampleRate) => {
      const left = loopOf({ rhythms: [{ perSecond: 9, seconds: 0.05, opening: [TICK] }] }, seconds, { sampleRate });
      expect(left).to.have.length(Math.round(seconds * sampleRate));
      expect(peak(left)).to.be.within(0.05, 1);
    });
    fc.assert(property, { seed: 1, numRuns: 4 });
  });

  it("keeps a bed at its level all the way round", () => {
    const levels = round(loopOf({ steady: { beds: [{ colour: PINK, level: -20 }] } }, 2), RATE / 4, levelDb);
    for (const level of levels) expect(level).to.be.closeTo(-20, 1);
  });

  it("keeps a dense shower at its level all the way round", () => {
    const shower = { ...TICK, level: -30, perSecond: 4000, rings: [{ hz: [1000, 4000], q: 5 }] };
    expect(spread(round(loopOf({ steady: { showers: [shower] } }, 1.5), RATE / 4, levelDb))).to.be.below(1.5);
  });

  it("carries a slow swell across the seam without a step @long", () => {
    const tone = { hz: 1000, level: { db: -30, by: { swell: 20 } } };
    for (const seed of [1, 2]) {
      const samples = loopOf({ steady: { drifts: { swell: { hz: 0.7 } }, tones: [tone] } }, 3, { seed });
      const levels = round(samples, 320, levelDb);
      expect(spread(levels)).to.be.above(3);
      expect(Math.max(...levels.map((level, i) => Math.abs(level - levels.at(i - 1))))).to.be.below(0.4);
    }
  });

  // Each pitch has a whole number of cycles and a half in one second, which a plain crossfade would cancel.
  for (const [what, tone, more] of [
    ["a low tone", { hz: 100.5 }],
    ["a high tone", { hz: 5000.5 }],
    ["harmonics", { hz: 200.5, harmonics: [-60, 0] }],
    ["a vibrato", { hz: 1000.5, vibrato: { hz: 5.5, octaves: 0.05 } }],
    ["a tone that starts late", { hz: 400.5, at: 0.7 }],
    ["a tone that wanders", { hz: { value: 400, by: { sway: 0.1 } } }, { drifts: { sway: { hz: 1 } } }],
  ]) {
    it(`holds ${what} level, with no click`, () => {
      const samples = loopOf({ steady: { ...more, tones: [{ ...tone, level: -20 }] } }, 1);
      expect(spread(round(samples, 640, levelDb))).to.be.below(0.3);
      const bends = twice(samples).map((sample, i, all) => all.at(i - 2) - 2 * all.at(i - 1) + sample);
      const peaks = round(bends.subarray(0, RATE), 3200, peak);
      expect(Math.max(...peaks) / Math.min(...peaks)).to.be.below(1.25);
    });
  }

  it("fits a whole number of a tone's pulses", () => {
    const gaps = intervals(loopOf({ steady: { tones: [{ hz: 2000, level: -20, pulses: { perSecond: 6.4 } }] } }, 1));
    expect(gaps).to.have.length(6);
    expect(spread(gaps)).to.be.below(0.003);
  });

  it("fits a whole number of a regular rhythm's beats, evenly", () => {
    const gaps = intervals(loopOf({ rhythms: [{ perSecond: 3.7, seconds: 0.05, opening: [TICK] }] }, 2));
    expect(gaps).to.have.length(7);
    expect(spread(gaps)).to.be.below(0.001);
  });

  it("keeps four beats to a bar, and an offbeat midway between them", () => {
    const tick = (hz) => ({ ...TICK, rings: [{ hz, q: 5 }] });
    const rhythm = (perSecond, offset) => ({ perSecond, offset, seconds: 0.05, opening: [tick(700 * perSecond)] });
    const gaps = intervals(loopOf({ rhythms: [rhythm(1, 0), rhythm(4, 0), rhythm(4, 0.5)] }, 2.4));
    expect(gaps).to.have.length(16);
    expect(spread(gaps)).to.be.below(0.002);
  });

  it("keeps a regular caller in time across the seam", () => {
    const { level, ...hit } = TICK;
    const gaps = intervals(loopOf({ callers: [{ count: 1, perSecond: 4.3, regularity: 1, level, hit }] }, 2.1));
    expect(gaps.length).to.be.within(8, 10);
    expect(spread(gaps)).to.be.below(0.002);
  });

  it("wraps the whole of an event that outlasts it, over a silence too", () => {
    const ring = (at, hz) => ({ at, level: -20, rings: [{ hz, q: 300 }] });
    const fields = { rhythms: [{ perSecond: 0.01, seconds: 0.1, opening: [ring(0, 700), ring(3.2, 1500)] }] };
    const once = new Renderer(textureEngine({ version: 2, ...fields }), { sampleRate: RATE, seed: 1 });
    const whole = once.send({ type: "start", fadeSeconds: 0 }).render(6).left;
    const energyDb = (samples) => powerDb(meanSquare(samples) * samples.length);
    expect(energyDb(loopOf(fields, 1))).to.be.closeTo(energyDb(whole), 0.1);
  });

  const colour = [
    [40, 0],
    [200, 0],
  ];
  const thud = { burst: { colour, seconds: 0.1 } };
  for (const [what, fields] of [
    ["gesture", { rhythms: [{ perSecond: 1, seconds: 0.5, beds: [{ colour, level: -20 }] }] }],
    ["call", { callers: [{ count: 1, perSecond: 1, level: -20, hit: thud }] }],
  ]) {
    it(`starts its first ${what} without a click`, () => {
      const samples = loopOf(fields, 1);
      expect(peak(samples.map((sample, i) => sample - samples.at(i - 1)))).to.be.below(0.1 * peak(samples));
    });
  }

  it("leaves out a tone that sounds only at the start", () => {
    expect(peak(loopOf({ steady: { tones: [{ hz: 440, level: -20, seconds: 0.2 }] } }, 1))).to.equal(0);
  });

  it("stays under the recipe's ceiling where its parts add up", () => {
    const steady = { beds: [{ colour: PINK, level: -10 }], tones: [{ hz: 300, level: -10 }] };
    expect(20 * Math.log10(peak(loopOf({ maxPeakDb: -12, steady }, 1)))).to.be.within(-13, -11.99);
  });

  it("is the same in steps, whose progress rises, and differs by its seed @long", () => {
    const options = { seconds: 0.3, sampleRate: 8000, seed: 2, preset: "embers" };
    const shares = [];
    const whole = renderLoop(FIRE_ENGINE, { ...options, onprogress: (share) => shares.push(share) });
    expect(shares).to.eql([...shares].sort((a, b) => a - b));
    expect(shares.at(-1)).to.equal(1);
    const steps = renderLoopInSteps(FIRE_ENGINE, options);
    let step;
    while (!(step = steps.next()).done);
    expect(step.value).to.eql(whole);
    expect(renderLoop(FIRE_ENGINE, { ...options, seed: 3 })).to.not.eql(whole);
  });

  it("refuses bad input at the call", () => {
    expect(() => renderLoopInSteps(FIRE_ENGINE, { seconds: 601 })).to.throw(/seconds .* 0.1 to 600, got 601/);
    expect(() => renderLoopInSteps(FIRE_ENGINE, { seconds: 1, preset: "x" })).to.throw(/preset must be one of/);
    expect(() => renderLoopInSteps(FIRE_ENGINE, { seconds: 1, signals: { x: 1 } })).to.throw(/signal must be/);
    expect(() => renderLoopInSteps(NOISE_ENGINE, { seconds: 1 })).to.throw(/must be a recipe, or a texture's/);
    expect(() => renderLoopInSteps({ version: 2 }, { seconds: 1 })).to.throw(/recipe must have/);
  });

  const engines = Object.entries(dsp).filter(([, value]) => value?.recipe);
  for (const [name, texture] of [...engines, ...Object.entries(RECIPES)]) {
    it(`of ${name} has no step or dip where its file ends @long`, () => {
      const { left } = renderLoop(texture, { seconds: 3, sampleRate: RATE, seed: 1 });
      const [both, size] = [twice(left), RATE / 20];
      const steps = left.map((sample, i) => Math.abs(sample - left.at(i - 1)));
      expect(steps.filter((step) => step > steps[0]).length).to.be.above(left.length / 20);
      const levels = round(left, size, levelDb).sort((a, b) => a - b);
      expect(levelDb(both, left.length - size / 2, left.length + size / 2)).to.be.within(levels[3], levels.at(-4));
      expect(peak(left)).to.be.within(0.01, 1);
    });
  }
});
