import { expect } from "chai";
import { Renderer } from "../../../src/engine/renderer.js";
import { WIND_INFO } from "../../../src/textures/protocol.js";
import { TextureEngine } from "../../../src/textures/texture-engine.js";
import { bandDb, levelDb, meanSquare, powerDb, powerSpectrum } from "../../support/meters.js";
import { START, oneOff } from "../../support/textures.js";

const RATE = 44100;
// prettier-ignore
const PINK = [[500, 0], [8000, 0]];

function play(seconds, steady, opening = [], signals = {}) {
  const definition = { info: WIND_INFO, create: (setup, recipe) => new TextureEngine(setup, recipe) };
  const config = { steady, oneOff: { seconds: { value: 0.01 }, opening } };
  return new Renderer(definition, { config, signals }).send(START).send(oneOff()).render(seconds);
}

describe("texture parts", () => {
  it("a bed has its level, colour, pitch and place", () => {
    const bed = {
      colour: PINK,
      pitch: { intensity: -2 },
      level: { db: -30, by: { intensity: 20 } },
      pan: { intensity: 1 },
    };
    const { left, right } = play(3, { beds: [bed] }, [], { intensity: 1, width: 1 });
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

  it("a bubble of 3 mm rings at 1 kHz, and rises and decays as van den Doel has it", () => {
    const rings = [{ count: 1, hz: [1000, 1000], db: 0, dbPerOctave: 0, q: "bubble" }];
    const { left } = play(0.06, {}, [{ level: { db: 0 }, rangeDb: 0, scatter: 0, rings }]);
    const decay = 0.13 / 0.003 + 0.0072 * 0.003 ** -1.5;
    const crossings = left.subarray(1, 0.05 * RATE).filter((sample, i) => sample * left[i] < 0).length;
    expect(crossings / 2).to.be.closeTo(1000 * (0.05 + (0.1 * decay * 0.05 ** 2) / 2), 1);
    expect(Math.log(meanSquare(left, 0, 441) / meanSquare(left, 1323, 1764)) / (2 * 0.03)).to.be.closeTo(decay, 2);
  });

  it("names a control that a recipe lacks", () => {
    expect(() => play(0, { beds: [{ colour: PINK, level: { db: 0, by: { gusto: 1 } } }] })).to.throw(/"gusto"/);
  });
});
