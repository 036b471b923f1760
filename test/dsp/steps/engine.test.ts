import { expect } from "chai";
import fc from "fast-check";
import { IMPACT_ENGINE, Renderer } from "../../../src/index.js";
import { SHOE_NAMES, SURFACE_NAMES } from "../../../src/steps/checks.js";
import { MAX_STEP_SECONDS } from "../../../src/steps/protocol.js";
import { balanceDb, stereoDb } from "../../support/binaural.js";
import { bandDb, correlation, errorDb, firstSound, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { RATE, deviation, mean, shapeOf, singleSteps, walker } from "./play.js";

const [START, STOP, STEP] = ["start", "stop", "step"].map((type) => ({ type }));
const LOW_RATE = 8000;

/** The steps of a walk on stone, found in the sound: each heel is the first loud sample after a pause. */
function walk(speed, seconds) {
  const { left } = walker({}, { speed }, { sampleRate: LOW_RATE }).send(START).render(seconds);
  const threshold = peak(left) / 12;
  const onsets = [];
  left.forEach((sample, i) => Math.abs(sample) > threshold && !(i < onsets.at(-1) + 0.22 * LOW_RATE) && onsets.push(i));
  const gaps = onsets.slice(1).map((onset, i) => (onset - onsets[i]) / LOW_RATE);
  return { gaps, levels: gaps.map((_, i) => levelDb(left, onsets[i], onsets[i] + 0.2 * LOW_RATE)) };
}

/** The power spectrum of a step, with its onset in the middle of a frame. */
function spectrumOf(samples) {
  const padded = new Float32Array(RATE);
  padded.set(samples.subarray(0, RATE - 4096), 4096);
  return powerSpectrum(padded);
}
const brightnessDb = (power) => bandDb(power, RATE, 1000, 8000) - bandDb(power, RATE, 60, 500);

describe("the footstep engine", () => {
  it("walks and runs at a real gait's rate @long", () => {
    for (const speed of [0.7, 1.37, 2])
      expect(1 / mean(walk(speed, 12).gaps) / (1.9 * Math.sqrt(speed / 1.37))).to.be.closeTo(1, 0.02);
    for (const speed of [3, 5.5]) expect(1 / mean(walk(speed, 12).gaps)).to.be.within(2.6, 3);
  });

  it("has two feet that differ, and a little jitter in time @long", () => {
    const { gaps, levels } = walk(1.4, 200);
    const byFoot = (values) => [0, 1].map((foot) => mean(values.filter((_, i) => i % 2 === foot)));
    expect(byFoot(levels)[1] - byFoot(levels)[0]).to.be.within(0.6, 2.5);
    expect(byFoot(gaps)[1] / byFoot(gaps)[0]).to.be.within(1.01, 1.04);
    expect(deviation(gaps) / mean(gaps)).to.be.within(0.02, 0.03);
  });

  it("is silent when standing, and steps at once on moving off", () => {
    const renderer = walker({}, { speed: 0 }).send(START).setSignal("speed", 0.04, 0.5).setSignal("speed", 1.4, 1);
    const { left } = renderer.setSignal("speed", 0, 1.2).render(3);
    expect(firstSound(left)).to.be.within(RATE, RATE + 64);
    expect(peak(left, 1.7 * RATE)).to.equal(0);
  });

  it("keeps its gait through repeated starts, and a speed that drops out for a frame", () => {
    const renderer = walker();
    for (let time = 0; time < 2; time += 0.1) renderer.send(START, time);
    renderer.setSignal("speed", 0, 0.2).setSignal("speed", 1.4, 0.22);
    expect(errorDb(renderer.render(2).left, walker().send(START).render(2).left)).to.be.below(-120);
  });

  it("changes surface at the next step, and not within one", () => {
    const take = (renderer) => renderer.send(START).render(1).left;
    const gravel = take(walker({ surface: "gravel" }));
    const changed = take(walker({ surface: "gravel" }).send({ type: "change", surface: "wood" }, 0.02));
    expect(changed.findIndex((sample, i) => sample !== gravel[i]) / RATE).to.be.within(0.49, 0.55);
    const second = (samples) => brightnessDb(spectrumOf(samples.subarray(0.49 * RATE)));
    expect(second(changed)).to.be.below(second(gravel) - 12);
  });

  it("takes one step on its sample, at its velocity, on a surface of its own", () => {
    const take = (config, step) =>
      walker(config)
        .send({ ...STEP, ...step }, 0.01)
        .render(0.5).left;
    const snow = take({ surface: "snow" }, {});
    expect(firstSound(snow)).to.equal(441);
    expect(take({}, { surface: "snow" })).to.eql(snow);
    expect(levelDb(take({ surface: "snow" }, { velocity: 0.5 })) - levelDb(snow)).to.be.closeTo(-6, 0.5);
    expect(peak(take({}, { velocity: 0 }))).to.equal(0);
  });

  it("lets the last step finish after a stop, or fades it", () => {
    const take = (stop) => walker({ surface: "water" }).send(START).send(stop, 0.1).render(1.5).left;
    expect(errorDb(take(STOP), walker({ surface: "water" }).send(STEP).render(1.5).left)).to.be.below(-120);
    const faded = take({ ...STOP, fadeSeconds: 0.05 });
    expect(peak(faded, 0.12 * RATE)).to.be.above(0.001);
    expect(peak(faded, Math.round(0.151 * RATE))).to.equal(0);
  });

  it("makes one step of many at once, and hears a firm one after a faint one", () => {
    const crowded = walker();
    for (let i = 0; i < 500; i++) crowded.send(STEP, i / 20000);
    const one = walker().send(STEP).render(0.5).left;
    expect(errorDb(crowded.render(0.5).left, one)).to.be.below(-120);
    const both = walker()
      .send({ ...STEP, velocity: 0.05 })
      .send(STEP);
    expect(levelDb(both.render(0.5).left)).to.be.closeTo(levelDb(one), 5);
  });

  it("is brighter in harder shoes, and louder and deeper when heavier @long", () => {
    const brightness = (steps) => mean(steps.map((step) => brightnessDb(spectrumOf(step))));
    const [heel, boot, trainer] = ["heel", "boot", "trainer"].map((shoe) => brightness(singleSteps(6, { shoe })));
    expect(heel).to.be.above(boot + 4);
    expect(trainer).to.be.below(boot - 2);
    const [light, heavy] = [30, 120].map((weight) => singleSteps(6, {}, { weight }));
    expect(levelDb(heavy[0])).to.be.above(levelDb(light[0]) + 3);
    expect(brightness(heavy)).to.be.below(brightness(light) - 2);
  });

  it("comes from its place", () => {
    const take = (place) => walker({ surface: "gravel" }, {}, { place }).send(STEP).render(0.4);
    expect(balanceDb(take({ at: [1, 0, 0] }))).to.be.above(5);
    expect(stereoDb(take({ at: [0, 0, -4] })) - stereoDb(take({ at: [0, 0, -1] }))).to.be.closeTo(-12, 1);
  });

  it("names a bad surface, shoe or velocity", () => {
    expect(() => walker({ surface: "lava" })).to.throw(/surface.*"gravel".*"lava"/);
    expect(() => walker().send({ type: "change", shoe: "clog" })).to.throw(/shoe.*"boot".*"clog"/);
    expect(() => walker().send({ ...STEP, velocity: NaN })).to.throw(/velocity.*NaN/);
  });

  it("stays under full scale, ends, and ignores the block size, whatever it is asked @long", () => {
    const surface = fc.constantFrom(...SURFACE_NAMES);
    const event = fc.oneof(
      fc.constantFrom(START, STOP, { ...STOP, fadeSeconds: 0.02 }),
      fc.record({ type: fc.constant("step"), surface, velocity: fc.constantFrom(0.01, 0.3, 1, 50) }),
      fc.record({ type: fc.constant("change"), surface, shoe: fc.constantFrom(...SHOE_NAMES) }),
    );
    const signals = fc.record({
      speed: fc.constantFrom(0, 0.06, 1.4, 4, 1000),
      weight: fc.constantFrom(0, 1, 75, 100000),
    });
    const events = fc.array(fc.tuple(event, fc.nat(500)), { maxLength: 60, size: "max" });
    const property = fc.property(events, signals, fc.constantFrom(8000, 48000), (score, values, sampleRate) => {
      const [whole, cut] = [0, 1].map(() => walker({}, values, { sampleRate }));
      for (const renderer of [whole, cut]) {
        for (const [sent, millis] of score) renderer.send(sent, millis / 1000);
        renderer.send(STOP, 0.5);
      }
      const { left } = whole.render(0.6 + MAX_STEP_SECONDS);
      expect(left.every((sample) => Math.abs(sample) < 1)).to.equal(true);
      expect(levelDb(left, 0, sampleRate / 2)).to.be.below(-14);
      expect(peak(left, (0.5 + MAX_STEP_SECONDS) * sampleRate)).to.equal(0);
      const pieces = Array.from({ length: 80 }, () => [...cut.render(0.007).left]).flat();
      expect(pieces.findIndex((sample, i) => sample !== left[i])).to.equal(-1);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  for (const surface of SURFACE_NAMES) {
    it(`on ${surface}, is about as loud as a wooden strike, never repeats, and is shorter in a run @long`, () => {
      const steps = singleSteps(12, { surface });
      const strike = new Renderer(IMPACT_ENGINE, { seed: 1 }).send({ type: "strike", material: "wood" }).render(2);
      expect(mean(steps.map((step) => levelDb(step)))).to.be.closeTo(levelDb(strike.left), 3);
      const heads = steps.map((step) => step.subarray(0, RATE / 4));
      const likeness = heads.flatMap((a, i) => heads.slice(0, i).map((b) => Math.abs(correlation(a, b))));
      expect(Math.max(...likeness)).to.be.below(0.9);
      const spectra = steps.map(spectrumOf);
      const spreads = [250, 500, 1000, 2000, 4000].map((hz) =>
        deviation(spectra.map((power) => bandDb(power, RATE, hz / Math.SQRT2, hz * Math.SQRT2))),
      );
      expect(mean(spreads)).to.be.within(1, 3.6);
      const lengthAt = (speed) => mean(singleSteps(12, { surface }, { speed }).map((step) => shapeOf(step).length));
      expect(lengthAt(3.5)).to.be.below(0.7 * lengthAt(1.4));
    });
  }
});
