import { expect } from "chai";
import { Renderer } from "../../../src/engine/renderer.js";
import { NOISE_DELAY_SAMPLES } from "../../../src/synthesis/band-noise/band-noise.js";
import { textureEngine } from "../../../src/textures/index.js";
import { bandDb, errorDb, levelDb, meanSquare, powerDb, powerSpectrum } from "../../support/meters.js";
import { START, oneOff } from "../../support/textures.js";

const RATE = 44100;
// prettier-ignore
const PINK = [[500, 0], [8000, 0]];

function play(seconds, steady, opening = undefined, signals = {}) {
  const engine = textureEngine({ version: 1, steady, oneOff: opening && { seconds: { value: 0.01 }, opening } });
  return new Renderer(engine, { signals }).send(START).send(oneOff()).render(seconds);
}

describe("texture parts", () => {
  it("a bed has its level, colour, pitch and place", () => {
    const bed = {
      colour: PINK,
      pitch: { intensity: -2 },
      level: { db: -30, by: { intensity: 20 } },
      pan: { intensity: 1 },
    };
    const { left, right } = play(3, { beds: [bed] }, undefined, { intensity: 1, width: 1 });
    expect(levelDb(left)).to.be.closeTo(-20 + powerDb(0.5), 0.2);
    expect(levelDb(right)).to.be.closeTo(-20 + powerDb(1.5), 0.2);
    const power = powerSpectrum(left);
    for (const low of [250, 500, 1000, 2000])
      expect(bandDb(power, RATE, low, 2 * low) - levelDb(left)).to.be.closeTo(-6, 0.6);
    expect(bandDb(power, RATE, 4500, 20000) - levelDb(left)).to.be.below(-45);
  });

  it("a whistle has its level, and half of its power within its bandwidth", () => {
    const { left } = play(10, { whistles: [{ hz: { value: 3000 }, q: 30, level: { db: -20 } }] });
    expect(levelDb(left)).to.be.closeTo(-20, 0.3);
    expect(bandDb(powerSpectrum(left, 8192), RATE, 2950, 3050) - levelDb(left)).to.be.closeTo(-3, 0.4);
  });

  it("a shower has the power of its rate, level and decay", () => {
    const burst = { colour: PINK, octaves: 0, seconds: [0.002, 0.002], tail: [-10, 0.01] };
    const { left } = play(5, {
      showers: [{ perSecond: { value: 300 }, level: { db: -20 }, rangeDb: 0, scatter: 0, burst }],
    });
    expect(levelDb(left)).to.be.closeTo(-20 + powerDb((300 * (0.002 + 0.1 * 0.01)) / 2), 0.4);
  });

  /** Separate hits, one every `seconds`. */
  function hits(count, seconds, hit) {
    const renderer = new Renderer(textureEngine({ version: 2, oneOff: { seconds: 0.01, opening: [hit] } }), {
      seed: 1,
    });
    return Array.from({ length: count }, () => renderer.send(oneOff()).render(seconds).left);
  }
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

  it("a hit's level is normal in dB, about the level that is given", () => {
    const hit = { level: -30, rings: [{ hz: 2000, q: 5 }] };
    const usual = levelDb(hits(1, 0.01, hit)[0]);
    const levels = hits(600, 0.01, { ...hit, spreadDb: 7 }).map((take) => levelDb(take) - usual);
    expect(mean(levels)).to.be.closeTo(0, 0.7);
    expect(deviation(levels)).to.be.closeTo(7, 0.5);
    expect(mean(levels.map((db) => Number(Math.abs(db) < 7)))).to.be.closeTo(0.683, 0.04);
  });

  it("a burst's amplitude rises in a straight line, and then decays", () => {
    const takes = hits(20, 0.25, { level: -20, burst: { colour: PINK, seconds: 0.02, riseSeconds: 0.1 } });
    const dbAt = (seconds) => {
      const at = Math.round(seconds * RATE) + NOISE_DELAY_SAMPLES;
      return powerDb(mean(takes.map((take) => meanSquare(take, at - 110, at + 110))));
    };
    for (const [seconds, db] of Object.entries({ 0.025: -32, 0.05: -26, 0.09: -20.9, 0.12: -28.7 }))
      expect(dbAt(Number(seconds)), `${seconds} s`).to.be.closeTo(db, 1);
  });

  it("each burst has a ripple and a tilt of its own, at the same power @long", () => {
    const measure = (fields) => {
      const takes = hits(60, 0.6, { level: -20, burst: { colour: PINK, seconds: 0.1, riseSeconds: 0.1, ...fields } });
      const spectra = takes.map((take) => powerSpectrum(take));
      const third = (power, hz) => bandDb(power, RATE, hz / 1.1, hz * 1.1);
      const between = (low, high) => deviation(spectra.map((power) => third(power, high) - third(power, low)));
      return { levels: takes.map((take) => levelDb(take)), near: between(4000, 5040), far: between(1587, 6350) };
    };
    const [plain, rippled, tilted] = [{}, { rippleDb: 5 }, { tiltDb: 3 }].map(measure);
    expect(plain.far).to.be.below(1.2);
    for (const difference of [rippled.near, rippled.far]) expect(difference / Math.SQRT2).to.be.closeTo(5, 1);
    expect(tilted.far / 2).to.be.closeTo(3, 0.6);
    expect(tilted.near).to.be.below(1.5);
    for (const { levels } of [rippled, tilted]) {
      expect(mean(levels)).to.be.closeTo(mean(plain.levels), 0.3);
      expect(deviation(levels)).to.be.below(0.7);
    }
  });

  it("a plain number is a fixed level, pan, pitch or amount", () => {
    const { left, right } = play(3, { beds: [{ colour: PINK, pitch: -1, level: -30, pan: -1 }] }, undefined, {
      width: 1,
    });
    expect(levelDb(left)).to.be.closeTo(-27, 0.2);
    expect(levelDb(right)).to.be.below(-60);
    expect(bandDb(powerSpectrum(left), RATE, 250, 4000)).to.be.closeTo(-27, 0.3);
    const whistle = (hz) => play(0.1, { whistles: [{ hz, q: 30, level: -20 }] });
    expect(whistle(440)).to.eql(whistle({ value: 440 }));
  });

  it("a bubble of 3 mm rings at 1 kHz, and rises and decays as van den Doel has it", () => {
    const rings = [{ count: 1, hz: [1000, 1000], db: 0, dbPerOctave: 0, q: "bubble" }];
    const { left } = play(0.06, undefined, [{ level: { db: 0 }, rangeDb: 0, scatter: 0, rings }]);
    const decay = 0.13 / 0.003 + 0.0072 * 0.003 ** -1.5;
    const crossings = left.subarray(1, 0.05 * RATE).filter((sample, i) => sample * left[i] < 0).length;
    expect(crossings / 2).to.be.closeTo(1000 * (0.05 + (0.1 * decay * 0.05 ** 2) / 2), 1);
    expect(Math.log(meanSquare(left, 0, 441) / meanSquare(left, 1323, 1764)) / (2 * 0.03)).to.be.closeTo(decay, 2);
  });

  it("air takes off what ISO 9613-1 says, from beds, bursts, rings and whistles", () => {
    const air = { metres: { value: 1000 } };
    const loss = (steady, hz) => {
      const [through, near] = [{ ...steady, air }, steady].map((layer) => powerSpectrum(play(2, layer).left));
      return bandDb(near, RATE, 0.97 * hz, 1.03 * hz) - bandDb(through, RATE, 0.97 * hz, 1.03 * hz);
    };
    // prettier-ignore
    const colour = [[100, 0], [10000, 0]];
    const level = { db: -20 };
    const hit = { perSecond: { value: 100 }, level, rangeDb: 0, scatter: 0 };
    const burst = { colour, octaves: 0, seconds: [0.01, 0.01], tail: [-60, 0.01] };
    for (const [hz, db] of Object.entries({ 250: 1.1, 1000: 5, 2000: 9, 4000: 23 }).map((pair) => pair.map(Number))) {
      const rings = [{ count: 1, hz: [hz, hz], db: 0, dbPerOctave: 0, q: 30 }];
      const layers = [
        { beds: [{ colour, level }] },
        { showers: [{ ...hit, burst }] },
        { showers: [{ ...hit, rings }] },
        { whistles: [{ hz: { value: hz }, q: 30, level }] },
      ];
      for (const layer of layers) expect(loss(layer, hz), `${hz} Hz`).to.be.closeTo(db, 0.5);
    }
  });

  it("a level approaches its ceiling", () => {
    const level = (db) => levelDb(play(2, { beds: [{ colour: PINK, level: { db, maxDb: -30 } }] }).left);
    [-60, -33, -30].forEach((wanted, index) => expect(level([-60, -30, 0][index])).to.be.closeTo(wanted, 0.3));
  });

  it("a ring is the same on both kernels from any sample, as a damped sine", () => {
    const rings = [{ count: 1, hz: [700, 700], db: 0, dbPerOctave: 0, q: 40 }];
    const opening = [{ level: { db: -6 }, rangeDb: 0, scatter: 0, rings }];
    const engine = textureEngine({ version: 1, oneOff: { seconds: { value: 0.01 }, opening } });
    for (const simd of [true, false]) {
      for (const onset of [0, 1, 2, 3, 61, 62, 63]) {
        const { left } = new Renderer(engine, { simd }).send(oneOff(), onset / RATE).render(0.03);
        const exact = left.map((_, n) => {
          const seconds = Math.max(0, n + 1 - onset) / RATE;
          return (
            Math.sign(left[onset]) *
            10 ** (-6 / 20) *
            Math.exp((-Math.PI * 700 * seconds) / 40) *
            Math.sin(2 * Math.PI * 700 * seconds)
          );
        });
        expect(errorDb(left, exact)).to.be.below(-85);
      }
    }
  });
});
