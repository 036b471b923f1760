// The figures of real sounds that the ready recipes match. docs/ready-recipes.md names the recordings.
import { expect } from "chai";
import { applause, stones, train, underwater, windChimes } from "../../../../src/textures/recipes/index.js";
import { bandDb, meanSquare, powerSpectrum } from "../../../support/meters.js";
import { median, textureStatistics } from "../../../support/texture-statistics.js";
import { againstAudible, oneOff } from "../../../support/textures.js";
import { RATE, eventsOfType, monoOf, started, stopped } from "./play.js";

const OCTAVES_HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000];

const statisticsOf = (recipe, options = {}) => textureStatistics(monoOf(started(recipe, options).render(20)), RATE);

/** `real` has the lowest and highest level of some octaves among the recordings, in dB against all above 177 Hz. */
function expectOctaves({ octaveLevels }, real) {
  const levels = againstAudible(octaveLevels);
  for (const [hz, [low, high = low]] of Object.entries(real))
    expect(levels[OCTAVES_HZ.indexOf(Number(hz))], `${hz} Hz`).to.be.within(low - 3.5, high + 3.5);
}

/** The median, over 21 seeds, of the milliseconds that hold 5 to 95% of a hit's energy. */
function hitMillis({ signals }, { burst, rings }) {
  const recipe = { version: 2, signals, oneOff: { seconds: 0.1, opening: [{ level: -20, burst, rings }] } };
  const lengths = Array.from({ length: 21 }, (_, seed) => {
    const { left } = stopped(recipe, { seed }).send(oneOff()).render(0.3);
    let sum = 0;
    const shares = left.map((sample) => (sum += sample * sample)).map((energy) => energy / sum);
    return shares.findIndex((share) => share > 0.95) - shares.findIndex((share) => share > 0.05);
  });
  return (1000 * median(lengths)) / RATE;
}

describe("the ready recipes beside real sounds @long", () => {
  it("give the train the colour and the peaks of two real ones", () => {
    const statistics = statisticsOf(train);
    // prettier-ignore
    expectOctaves(statistics, { 63: [-13, -7], 125: [-11, -5], 250: [-4, -2], 500: [-7, -3], 1000: [-11, -9], 2000: [-15, -10], 4000: [-17, -12] });
    expect(statistics.kurtosis).to.be.within(6.5, 18.3);
  });

  it("give the bubbles the colour of real ones above the swell", () => {
    expectOctaves(statisticsOf(underwater), { 500: [-1], 1000: [-8], 2000: [-24], 4000: [-32] });
  });

  it("give applause the colour of a real clap and a real crowd", () => {
    expectOctaves(statisticsOf(applause), { 500: [-16, -8], 1000: [-3], 2000: [-6, -5], 4000: [-9] });
  });

  it("make a clap as long as a real one", () => {
    expect(hitMillis(applause, applause.callers[0].hit)).to.be.within(18, 23);
  });

  it("make each person clap steadily, about four times a second", () => {
    const claps = eventsOfType(applause, "clap", 20, { near: 0.3 });
    for (const pan of [...new Set(claps.map((clap) => clap.pan))].slice(0, 3)) {
      const frames = claps.filter((clap) => clap.pan === pan).map(({ frame }) => frame);
      const gaps = frames.slice(1).map((frame, index) => frame - frames[index]);
      expect(RATE / median(gaps)).to.be.within(3, 5);
      expect(Math.min(...gaps) / median(gaps)).to.be.above(0.8);
    }
  });

  it("make a knock as short as a real stone's, with its energy from 1 to 4 kHz", () => {
    expect(hitMillis(stones, stones.oneOff.showers[1])).to.be.within(2, 2.8);
    const { octaveLevels } = statisticsOf(stones);
    expect(OCTAVES_HZ[octaveLevels.indexOf(0)]).to.be.within(1000, 4000);
  });

  it("give each chime the modes of a free bar, and move them with detune", () => {
    for (const detune of [0, -700]) {
      // The second tube is not struck until a second has passed.
      const sound = monoOf(stopped(windChimes, { signals: { detune } }).send(oneOff(1, 6)).render(0.9));
      const power = powerSpectrum(sound, 32768);
      const lowestHz = 440 * 2 ** ((300 + detune) / 1200);
      const near = (hz) => bandDb(power, RATE, hz - 4, hz + 4);
      for (const ratio of [1, 2.757, 5.404])
        expect(near(ratio * lowestHz) - near(ratio * lowestHz * 1.03), `${ratio}`).to.be.above(25);
      expect(meanSquare(sound, 0.8 * RATE) / meanSquare(sound, 0, 0.1 * RATE)).to.be.above(0.02);
    }
  });
});
