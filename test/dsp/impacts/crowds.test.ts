import { expect } from "chai";
import { ImpactEngine } from "../../../src/impacts/impact-engine.js";
import { IMPACT_ENGINE, Renderer, impactConfig, impactDamp, impactRelease, impactStrike } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { bandDb, errorDb, octaveBands, peak, powerSpectrum } from "../../support/meters.js";
import { NO_BURST, RATE, create, oneMode, probe } from "./support.js";

const FULL_ENGINE = { ...IMPACT_ENGINE, create: (setup, config) => new ImpactEngine(setup, config, false) };
const NOTES = [523.25, 659.26, 783.99, 1046.5];
const MATERIALS = ["glass", "metal", "wood", "ceramic", "stone", "plastic"];

/** `settings` takes the strike's number and a source of random numbers. */
function play(engine, { perSecond, seconds, settings, isRandom = false, ...crowd }, options = {}) {
  const config = impactConfig({ maxPolyphony: crowd.maxPolyphony });
  const renderer = new Renderer(engine, { config, seed: 1, signals: crowd.signals, ...options });
  const random = new Random(5);
  for (let i = 0, time = 0; time < seconds; i++, time += (isRandom ? random.exponential() : 1) / perSecond)
    renderer.send(impactStrike(settings(i, random)), time);
  return renderer;
}

/** The largest difference in any third octave that is within 50 dB of the loudest. */
function worstThirdDb(samples, reference) {
  const [ours, full] = [samples, reference].map((channel) => {
    const power = powerSpectrum(channel, 8192);
    return octaveBands(50, 16000).map(({ low, high }) => bandDb(power, RATE, low, high));
  });
  const floor = Math.max(...full) - 50;
  return Math.max(...full.map((db, band) => (db > floor ? Math.abs(ours[band] - db) : 0)));
}

const metalNotes = (i) => ({ material: "metal", frequency: NOTES[i % 4] });
const CROWDS = {
  "8 metal strikes a second": { perSecond: 8, seconds: 4, settings: metalNotes },
  "metal, detuned and blurred": {
    perSecond: 8,
    seconds: 4,
    settings: metalNotes,
    signals: { detune: -250, blur: 0.4 },
  },
  "1,000 metal strikes a second": { perSecond: 1000, seconds: 4, settings: () => ({ material: "metal" }) },
  "a hail of uneven strikes": {
    perSecond: 400,
    seconds: 3,
    isRandom: true,
    maxPolyphony: 32,
    settings: (_, random) => ({ material: "metal", velocity: random.between(0.2, 1), hardness: random.uniform() }),
  },
  "1,000 strikes a second on stone": { perSecond: 1000, seconds: 2, settings: () => ({ material: "stone" }) },
  "a roll on a cymbal": { perSecond: 40, seconds: 1.5, maxPolyphony: 16, settings: () => ({ preset: "crash" }) },
  "six materials all round": {
    perSecond: 32,
    seconds: 3,
    settings: (i, random) => ({
      material: MATERIALS[i % 6],
      frequency: 300 + 37 * (i % 40),
      pan: random.between(-1, 1),
    }),
  },
  "16 guitar notes": {
    perSecond: 8,
    seconds: 4,
    settings: (i) => ({ preset: "guitar", frequency: 82.41 * 2 ** ((i % 16) / 6) }),
  },
};

describe("a crowd of strikes", () => {
  for (const [name, crowd] of Object.entries(CROWDS)) {
    it(`is within 1 dB of its full rendering in every third octave, as it plays and dies: ${name} @long`, () => {
      // The tail of a dense run is one draw of its random phases, and too short to compare.
      const spans = [[0, crowd.seconds], ...(crowd.perSecond < 100 ? [[crowd.seconds, crowd.seconds + 1.5]] : [])];
      const [ours, full] = [IMPACT_ENGINE, FULL_ENGINE].map((engine) => play(engine, crowd).render(spans.at(-1)[1]));
      expect(errorDb(ours.left, full.left), "a shortcut was taken").to.be.above(-90);
      for (const side of ["left", "right"]) {
        for (const [from, to] of spans) {
          const [a, b] = [ours, full].map((sound) => sound[side].subarray(from * RATE, to * RATE));
          expect(worstThirdDb(a, b), `${side} from ${from} s`).to.be.below(1);
        }
      }
    });
  }

  it("on one mode is the sum of its damped sinusoids, of which a release takes out one", () => {
    const [hz, decay] = [1234.5, 2];
    const frames = [0, 301, 1000, 1777, 2048];
    const renderer = create(NO_BURST);
    const modes = [{ frequency: hz, gain: 1, decay, phase: 90 }];
    frames.forEach((frame, i) => renderer.send(impactStrike({ modes, id: i + 1 }), frame / RATE));
    const { left } = renderer.send(impactRelease(0.005, 2), 0.1).render(0.3);
    const sum = (starts, from, to) =>
      Float32Array.from({ length: to - from }, (_, i) =>
        starts.reduce((total, start) => {
          const age = from + i - start;
          return total + 0.5 * 1000 ** (-age / RATE / decay) * Math.cos((2 * Math.PI * hz * (age + 0.5)) / RATE);
        }, 0),
      );
    expect(errorDb(left.subarray(2100, 4400), sum(frames, 2100, 4400))).to.be.below(-70);
    expect(errorDb(left.subarray(6000), sum(frames.toSpliced(1, 1), 6000, left.length))).to.be.below(-70);
  });

  /** A faint mode at 1,050 Hz under a loud one at 950 Hz, among enough other strikes to make a crowd. */
  function faintUnderLoud(faintPan = 0, loudPan = 0) {
    const renderer = create(NO_BURST);
    for (const hz of [100, 200, 300, 400]) renderer.send(impactStrike(oneMode(hz, 1000, 0.01)));
    renderer.send(impactStrike({ ...oneMode(1050, 2, 0.01), pan: faintPan }));
    return renderer.send(impactStrike({ ...oneMode(950), pan: loudPan }));
  }
  const faintAt = (time) => 0.005 * 1000 ** (-time / 2);

  it("drops a masked mode, which is back within 20 ms of its masker's release, as if it had rung on", () => {
    const { left } = faintUnderLoud().send(impactDamp(950, 0.005), 0.3).render(0.5);
    expect(probe(left, 1050, 0.2, 0.1).amplitude).to.be.below(0.05 * faintAt(0.2));
    expect(probe(left, 1050, 0.33, 0.02).amplitude / faintAt(0.33)).to.be.closeTo(1, 0.02);
    const alone = faintUnderLoud().send(impactDamp(950, 0.005)).render(0.5).left;
    expect(errorDb(left.subarray(0.34 * RATE), alone.subarray(0.34 * RATE))).to.be.below(-80);
  });

  it("keeps a faint mode whose masker is in the other ear", () => {
    const { right } = faintUnderLoud(1, -1).render(0.3);
    expect(probe(right, 1050, 0.2, 0.1).amplitude / faintAt(0.2)).to.be.closeTo(Math.SQRT2, 0.02);
  });

  const dense = {
    perSecond: 300,
    seconds: 0.1,
    maxPolyphony: 24,
    settings: () => ({ material: "metal", frequency: 1500 }),
  };

  it("gives the same samples at any block size, and with either kernel @long", () => {
    const whole = play(IMPACT_ENGINE, dense).render(0.25).left;
    const renderer = play(IMPACT_ENGINE, dense);
    const [left, right] = [new Float32Array(whole.length), new Float32Array(whole.length)];
    for (let at = 0; at < left.length; at += 37) renderer.fill(left.subarray(at, at + 37), right.subarray(at, at + 37));
    expect(left.every((sample, i) => sample === whole[i])).to.equal(true);
    expect(errorDb(play(IMPACT_ENGINE, dense, { simd: false }).render(0.25).left, whole)).to.be.below(-75);
  });

  it("ends in exact silence after a release", () => {
    const { left } = play(IMPACT_ENGINE, dense).send(impactRelease(0.05), 0.15).render(0.3);
    expect(peak(left, 0.25 * RATE)).to.equal(0);
  });
});
