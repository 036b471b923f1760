import { expect } from "chai";
import { impactPresetNames } from "../../../src/impacts/presets/index.js";
import { Random } from "../../../src/math/random.js";
import { RESONATOR_ENGINE, Renderer } from "../../../src/index.js";
import { errorDb, levelDb, peak } from "../../support/meters.js";
import { strikeErrorDb } from "../../support/strike-error.js";
import { NO_BURST, RATE, db, measureMode, probe, struck } from "./support.js";

const IMPULSE = Float32Array.of(1);
const create = (options = {}) => new Renderer(RESONATOR_ENGINE, options);
const sine = (hz, seconds) =>
  Float32Array.from({ length: seconds * RATE }, (_, i) => Math.sin((2 * Math.PI * hz * i) / RATE));
function noise(seconds, seed = 1) {
  const random = new Random(seed);
  return Float32Array.from({ length: seconds * RATE }, () => random.between(-0.1, 0.1));
}

describe("the resonator", () => {
  const modes = [
    { frequency: 110, gain: 0.4, decay: 30 },
    { frequency: 987, gain: 0.2, decay: 2 },
    { frequency: 3500, gain: 0.1, decay: 0.6 },
  ];

  it("answers an impulse with each mode's pitch, decay and gain, at any rate", () => {
    for (const sampleRate of [8000, 44100, 192000]) {
      const { left } = create({ config: { modes }, sampleRate }).feed(IMPULSE).render(0.6);
      const start = ({ frequency, decay }) => db(probe(left, frequency, 0.1, 0.05, sampleRate).amplitude) + 6 / decay;
      for (const mode of modes) {
        const { cents, decay } = measureMode(left, mode.frequency, 0.1, 0.4, 0.1, sampleRate);
        expect(cents).to.be.closeTo(0, 0.1);
        expect(decay / mode.decay).to.be.closeTo(1, 0.005);
        expect(start(mode) - start(modes[0])).to.be.closeTo(db(mode.gain / 0.4), 0.2);
      }
    }
  });

  it("answers an impulse as the struck object sounds, residual and all", () => {
    for (const preset of ["wineGlass", "churchBell", "tile", "snare", "crash"]) {
      const rung = create({ preset }).feed(IMPULSE).render(2).left;
      expect(strikeErrorDb(struck({ preset, noise: 0, hardness: 0.5 }, {}, 2), rung, RATE), preset).to.be.below(3.5);
    }
  });

  it("follows damping, detune and position as a strike does", () => {
    const signals = { damping: 0.2, detune: 700, position: 0.155 };
    const rung = create({ config: { modes }, signals }).feed(IMPULSE).render(0.5).left;
    const hit = struck({ modes }, { signals: { ...NO_BURST.signals, ...signals } });
    const hz = modes.map(({ frequency }) => frequency * 2 ** (7 / 12));
    const balance = (samples) => db(probe(samples, hz[1], 0.1).amplitude / probe(samples, hz[0], 0.1).amplitude);
    expect(measureMode(rung, hz[1], 0.1, 0.3).decay).to.be.closeTo(1, 0.01);
    expect(balance(rung)).to.be.closeTo(balance(hit), 0.1);
  });

  it("holds a full-scale sine on a mode within full scale, undistorted, and works afterwards", () => {
    const renderer = create({ config: { modes } });
    const loud = renderer.feed(sine(987, 3)).render(3).left;
    expect(peak(loud)).to.be.within(0.3, 1);
    expect(db(probe(loud, 3 * 987, 2.5).amplitude / probe(loud, 987, 2.5).amplitude)).to.be.below(-60);
    renderer.setSignal("damping", 1).render(3);
    renderer.setSignal("damping", 0).render(0.1);
    const after = renderer.feed(IMPULSE).render(0.2).left;
    expect(errorDb(after, create({ config: { modes } }).feed(IMPULSE).render(0.2).left)).to.be.below(-30);
  });

  it("takes NaN and infinity for silence, and outlives any overload", () => {
    const wild = noise(0.2).map((sample, i) => [NaN, Infinity, -Infinity][i % 50] ?? sample);
    const tame = wild.map((sample) => (Number.isFinite(sample) ? sample : 0));
    const [a, b] = [wild, tame].map(
      (input) =>
        create({ signals: { wet: 0.5 } })
          .feed(input)
          .render(0.3).left,
    );
    expect(a).to.eql(b);
    const renderer = create().feed(noise(0.2).map((sample) => sample * 3e38));
    expect(peak(renderer.render(8).left)).to.be.at.most(1);
    expect(peak(renderer.render(0.1).left)).to.equal(0);
  });

  it("rings each side with its own input, and gives the input back when dry", () => {
    const [left, right] = [noise(0.3, 1), noise(0.3, 2)];
    const both = create().feed({ left, right }).render(0.3);
    expect(errorDb(both.right, create().feed(right).render(0.3).left)).to.be.below(-60);
    expect(
      create({ signals: { wet: 0 } })
        .feed([left, right])
        .render(0.3),
    ).to.eql({ left, right });
  });

  it("passes pink noise about 3 dB down, in any object", () => {
    const poles = [20, 80, 320, 1280, 5120, 20480].map((hz) => ({
      kept: Math.exp((-2 * Math.PI * hz) / RATE),
      hz,
      state: 0,
    }));
    const pink = noise(12).map((white) =>
      poles.reduce(
        (sum, pole) => sum + (pole.state = pole.kept * pole.state + white * (1 - pole.kept)) * Math.sqrt(20 / pole.hz),
        0,
      ),
    );
    for (const preset of ["wineGlass", "gong", "woodBlock", "snare", "crash"])
      expect(levelDb(create({ preset }).feed(pink).render(12).left) - levelDb(pink), preset).to.be.closeTo(-3, 3);
  });

  it("lets no DC through any object, on either side, but leaves it in the dry sound", () => {
    const sampleRate = 8000;
    const offset = { left: new Float32Array(sampleRate).fill(0.5), right: new Float32Array(sampleRate).fill(-0.2) };
    const end = (options) => {
      const { left, right } = create({ sampleRate, ...options })
        .feed(offset)
        .render(1);
      return [left, right].map((side) => side.subarray(0.9 * sampleRate));
    };
    // Damped, so that the ring of the step has died away. At 20 Hz and under, a mode's skirt reaches furthest into DC.
    const low = { config: { modes: [{ frequency: 9, gain: 1, decay: 0.1 }] } };
    for (const object of [low, ...impactPresetNames().map((preset) => ({ preset }))]) {
      for (const side of end({ ...object, signals: { damping: 1 } }))
        expect(peak(side), object.preset).to.be.below(1e-5);
    }
    expect(end({ preset: "bucket", signals: { wet: 0.5 } })[0].at(-1)).to.be.closeTo(0.25, 1e-5);
  });

  it("is the same without SIMD", () => {
    const take = (simd) =>
      create({ preset: "snare", simd }).setSignal("position", 0.7, 0.05).feed(noise(0.1)).render(0.2).left;
    expect(errorDb(take(false), take(true))).to.be.below(-80);
  });

  it("refuses a bad object or input by name", () => {
    expect(() => create({ config: { material: "cheese" } })).to.throw(/material.*"rubber".*"cheese"/);
    expect(() => create().feed([[1]])).to.throw(/audio\[0\].*Float32Array/);
    expect(() => create().feed(IMPULSE, 1)).to.throw(/input.*0 to 0.*1/);
  });
});
