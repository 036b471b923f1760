import { expect } from "chai";
import fc from "fast-check";
import { impactPresetNames } from "../../../src/impacts/presets/index.js";
import { MATERIAL_NAMES } from "../../../src/impacts/protocol.js";
import { CONTACT_ENGINE, Renderer } from "../../../src/index.js";
import { bandDb, errorDb, firstSound, kurtosis, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { RATE, centroidHz, db, measureMode, probe } from "./support.js";

const started = (config, signals = {}, options = {}) =>
  new Renderer(CONTACT_ENGINE, { config, signals, seed: 1, ...options }).send({ type: "start" });
const play = (config, signals = {}, seconds = 3) => started(config, signals).render(seconds).left;
const GLASS_HZ = 1046.5;

describe("rolling and scraping", () => {
  for (const action of ["roll", "scrape"]) {
    it(`${action}: is silent at rest, and gains 3 to 10 dB for each doubling of the speed`, () => {
      expect(peak(play({ action }, { speed: 0 }, 0.5))).to.equal(0);
      for (const material of ["glass", "wood", "stone"]) {
        const levels = [0.25, 0.5, 1, 2, 4].map((speed) => levelDb(play({ action, material }, { speed }, 6)));
        levels.slice(1).forEach((level, i) => expect(level - levels[i], `${material} ${i}`).to.be.within(3, 10));
      }
    });

    it(`${action}: follows the steps of a 60 Hz loop with no 60 Hz in its level`, () => {
      const renderer = started({ action, material: "stone" }, { roughness: 0 });
      for (let frame = 0; frame < 3600; frame++) renderer.setSignal("speed", frame % 2 ? 0.8 : 1.2, frame / 60);
      const power = renderer.render(60).left.map((sample) => sample * sample);
      const mean = power.reduce((sum, value) => sum + value) / power.length;
      // Unsmoothed, these steps would swing the power by 38% at 30 Hz, and by 13% at 90.
      for (const hz of [30, 60, 90]) expect(probe(power, hz, 30, 59.9).amplitude / mean, `${hz} Hz`).to.be.below(0.1);
    });
  }

  it("brightens a scrape with its speed, while the modes stay put", () => {
    const takes = [0.5, 1, 2].map((speed) => play({ action: "scrape" }, { speed }, 6));
    for (const i of [1, 2]) expect(centroidHz(takes[i]) / centroidHz(takes[i - 1])).to.be.above(1.3);
    for (const take of takes) {
      const power = powerSpectrum(take, 16384);
      for (const hz of [GLASS_HZ, 2.32 * GLASS_HZ]) {
        const [low, high] = [0.8, 1.2].map((ratio) => Math.round((ratio * hz * 16384) / RATE));
        expect((power.indexOf(Math.max(...power.subarray(low, high))) * RATE) / 16384).to.be.closeTo(hz, 6);
      }
    }
  });

  it("catches and slips in a scrape, unless the surface is polished", () => {
    /** How often in a second the level leaps by 8 dB within 10 ms. A recorded stick does so 12 times. */
    function slips(roughness) {
      const samples = play({ action: "scrape", material: "wood" }, { roughness }, 6);
      const treble = samples.map((sample, i) => sample - (samples[i - 1] ?? 0));
      const levels = Array.from({ length: 1200 }, (_, i) => levelDb(treble, 220 * i, 220 * (i + 1)));
      const leaps = (i) => levels[i] - levels[i - 2] > 8;
      return levels.filter((_, i) => leaps(i) && !leaps(i - 1)).length / 6;
    }
    expect(slips(0.5)).to.be.within(5, 20);
    expect(slips(0)).to.be.below(1);
  });

  it("is darker and spikier when rolling", () => {
    for (const material of ["glass", "wood"]) {
      const [roll, scrape] = ["roll", "scrape"].map((action) => play({ action, material }));
      const sharpened = (samples) => samples.map((sample, i) => sample - (samples[i - 1] ?? 0));
      expect(centroidHz(roll), material).to.be.below(0.7 * centroidHz(scrape));
      expect(kurtosis(sharpened(roll)), material).to.be.above(1.3 * kurtosis(sharpened(scrape)));
    }
  });

  it("wobbles once in each turn of a ball of 4 cm times its size", () => {
    for (const [speed, size] of [
      [1, 1],
      [2, 1],
      [1, 2],
    ]) {
      const power = play({ material: "stone", size }, { speed }, 16).map((sample) => sample * sample);
      const depth = (hz) => probe(power, hz, 8, 15.9).amplitude;
      const turnHz = speed / (2 * Math.PI * 0.04 * size);
      for (const other of [0.6, 1.5]) expect(depth(turnHz)).to.be.above(2.5 * depth(other * turnHz));
    }
  });
});

describe("rubbing", () => {
  const rub = (signals, seconds = 3) => play({ action: "rub" }, { speed: 0.07, ...signals }, seconds);
  const near = (samples, ratio) =>
    bandDb(powerSpectrum(samples.subarray(RATE), 16384), RATE, ratio * GLASS_HZ - 15, ratio * GLASS_HZ + 15);

  it("makes a glass sing its note, with true harmonics and without its struck overtone", () => {
    const samples = rub({});
    expect(measureMode(samples, GLASS_HZ, 1.2, 1.3).cents).to.be.closeTo(0, 1);
    expect(near(samples, 1)).to.be.within(-44, -34);
    expect(near(samples, 2) - near(samples, 1)).to.be.within(-42, -30);
    expect(near(samples, 3) - near(samples, 1)).to.be.within(-55, -42);
    expect(near(samples, 2.32) - near(samples, 1)).to.be.below(-70);
  });

  it("sings only once friction outgrows the mode's own loss", () => {
    // Growth is N |mu'| / 2m, with N / m = 48 force^2 and |mu'| = 5.1 s/m, against a loss of 3.87 a second.
    const threshold = Math.sqrt((2 * 3.87) / 5.1 / 48);
    const late = (force, damping = 0) => levelDb(rub({ force, damping }, 8), 7 * RATE);
    expect(late(0.9 * threshold)).to.be.below(-70);
    expect(late(1.25 * threshold)).to.be.above(-48);
    expect(late(1.25 * threshold, 0.2)).to.be.below(-70);
  });

  it("sings at the default speed too, and pulses 15 dB deep, with swells that vary by about 7 dB", () => {
    const samples = rub({ speed: 1 }, 5.3);
    const levels = Array.from({ length: 400 }, (_, i) => db(probe(samples, GLASS_HZ, 1.2 + i / 100, 0.01).amplitude));
    const extremes = (pick) =>
      levels.filter((level, i) => i > 7 && i < 392 && level === pick(...levels.slice(i - 8, i + 9)));
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    const [swells, troughs] = [Math.max, Math.min].map(extremes);
    expect(mean(swells)).to.be.within(-29, -21);
    expect(mean(swells) - mean(troughs)).to.be.closeTo(15, 1);
    expect(Math.max(...swells) - Math.min(...swells)).to.be.within(5, 9);
  });

  it("hisses between its harmonics, in step with the roughness", () => {
    const hiss = (roughness) => {
      const samples = rub({ roughness });
      return (
        bandDb(powerSpectrum(samples.subarray(RATE), 16384), RATE, 3.2 * GLASS_HZ, 3.8 * GLASS_HZ) - near(samples, 1)
      );
    };
    expect(hiss(1) - hiss(0.5)).to.be.closeTo(6, 0.5);
    expect(hiss(0.5)).to.be.within(-70, -40);
    expect(hiss(0)).to.be.below(hiss(0.5) - 20);
  });

  it("rings down at the glass's own rate when let go", () => {
    const samples = started({ action: "rub" }, { speed: 0.07 }).send({ type: "stop" }, 1).render(3).left;
    expect(measureMode(samples, GLASS_HZ, 1.8, 2.3).decay).to.be.closeTo(Math.log(1000) / 3.87, 0.1);
  });
});

describe("a change of action", () => {
  const ACTIONS = ["roll", "scrape", "rub"];
  function spreadDb(object, signals, preset = undefined) {
    const take = (action) => started({ ...object, action }, signals, { preset }).render(4).left;
    const levels = ACTIONS.map((action) => levelDb(take(action), 1.5 * RATE));
    return Math.max(...levels) - Math.min(...levels);
  }

  it("keeps the level within 6 dB, in an object that sings and in one that does not", () => {
    for (const material of ["glass", "wood"]) expect(spreadDb({ material }, {}), material).to.be.below(6);
  });

  it("keeps it so in every material and preset, from 0.25 to 4 m/s @long", () => {
    for (const speed of [0.25, 1, 4]) {
      for (const material of MATERIAL_NAMES)
        expect(spreadDb({ material }, { speed }), `${material} ${speed}`).to.be.below(6);
      for (const preset of impactPresetNames())
        expect(spreadDb({}, { speed }, preset), `${preset} ${speed}`).to.be.below(6);
    }
  });

  it("keeps it so with other forces and roughnesses @long", () => {
    for (const material of ["glass", "metal", "wood", "stone"]) {
      for (const signals of [{ force: 0.35 }, { force: 1 }, { roughness: 0 }, { roughness: 1 }])
        expect(spreadDb({ material }, signals), `${material} ${JSON.stringify(signals)}`).to.be.below(6);
    }
  });

  it("does not make what is ringing jump", () => {
    for (const [from, to] of [
      ["rub", "scrape"],
      ["scrape", "rub"],
    ]) {
      const take = () => started({ action: from }).send({ type: "stop" }, 1);
      const changed = take().send({ type: "change", config: { action: to } }, 1.5);
      const [ours, plain] = [changed, take()].map(
        (renderer) => probe(renderer.render(2).left, GLASS_HZ, 1.7).amplitude,
      );
      expect(db(ours / plain), from).to.be.closeTo(0, 1);
    }
  });
});

describe("the contact engine", () => {
  it("gives no DC", () => {
    for (const action of ["roll", "scrape", "rub"]) {
      for (const preset of ["kick", "bucket"]) {
        const samples = started({ action }, { force: 1 }, { preset }).render(4).left;
        expect(db(probe(samples, 0, 2.5, 3).amplitude / 2) - levelDb(samples), `${action} ${preset}`).to.be.below(-45);
      }
    }
  });

  it("starts on its sample, and is the same without SIMD and in any blocks", () => {
    for (const action of ["roll", "scrape", "rub"]) {
      const create = (simd) =>
        new Renderer(CONTACT_ENGINE, { config: { action, material: "metal" }, simd }).send(
          { type: "start" },
          1001 / RATE,
        );
      const whole = create(true).render(0.3).left;
      expect(firstSound(whole), action).to.be.within(1001, 1002);
      expect(errorDb(create(false).render(0.3).left, whole), action).to.be.below(-60);
      const pieces = create(true);
      const joined = Float32Array.from(Array.from({ length: 135 }, () => [...pieces.render(98 / RATE).left]).flat());
      expect(errorDb(joined, whole), action).to.be.below(-100);
    }
  });

  it("pans with equal power", () => {
    const [centre, side] = [0, -1].map((pan) => started({}, { pan }).render(0.2));
    expect(peak(side.right)).to.equal(0);
    expect(levelDb(side.left) - levelDb(centre.left)).to.be.closeTo(3.01, 0.01);
  });

  it("changes its object in mid-sound without a burst", () => {
    for (const [from, to] of [
      ["metal", "stone"],
      ["stone", "metal"],
      ["glass", "rubber"],
    ]) {
      const renderer = started({ material: from }).send({ type: "change", config: { material: to } }, 1);
      expect(peak(renderer.render(2).left), `${from} to ${to}`).to.be.below(0.4);
    }
  });

  it("stays within full scale, and falls silent, whatever it is given", () => {
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const config = fc.record({
      action: fc.constantFrom("roll", "scrape", "rub"),
      material: fc.constantFrom("glass", "metal", "wood", "rubber"),
      frequency: fc.constantFrom(1, 30, 440, 15000, 96000),
      size: fc.constantFrom(0.01, 1, 100),
      modes: fc.constantFrom(
        undefined,
        [{ frequency: 100, gain: 0, decay: 1 }],
        [{ frequency: 9, gain: 1000, decay: 1000 }],
      ),
    });
    const signals = fc.record({
      speed: fc.constantFrom(0, 1e-9, 0.07, 3, 1000),
      force: share,
      roughness: share,
      damping: share,
      detune: fc.constantFrom(-9600, 0, 9600),
    });
    fc.assert(
      fc.property(config, config, signals, fc.constantFrom(8000, 48000), (first, second, values, sampleRate) => {
        const renderer = started(first, values, { sampleRate }).send({ type: "change", config: second }, 0.05);
        expect(peak(renderer.send({ type: "stop", release: 0.01 }, 0.1).render(0.25).left)).to.be.at.most(1);
        expect(peak(renderer.render(0.05).left)).to.equal(0);
      }),
      { seed: 14, numRuns: 200 },
    );
  });
});
