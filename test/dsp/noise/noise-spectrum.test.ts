import { expect } from "chai";
import fc from "fast-check";
import { layoutCentres } from "../../../src/engine/bands/layouts.js";
import { planComponents } from "../../../src/synthesis/band-noise/noise-components.js";
import { bandDb, correlation, kurtosis, levelDb, peak, powerDb, powerSpectrum } from "../../support/meters.js";
import { noise, onlyBand } from "../../support/noise.js";
import { departuresFromWhite, isolation, whiteDb } from "../../support/noise-meters.js";

const OCTAVES = [0, 125, 250, 500, 1000, 2000, 4000, 8000, 16000];

describe("band noise: spectrum", () => {
  for (const sampleRate of [8000, 22050, 96000, 192000]) {
    it(`is white at the same level at ${sampleRate} Hz`, () => {
      const { left } = noise({ sampleRate }).render(12);
      expect(peak(departuresFromWhite(left, sampleRate, 400, Math.min(17000, 0.42 * sampleRate)))).to.be.below(0.5);
    });
  }

  for (const [layout, highHz, toleranceDb] of [
    ["uniform", 17000, 0.5],
    [OCTAVES, 13000, 1],
    [[100, 1000, 10000], 8000, 1],
    [[100, 105, 10000], 8000, 1],
  ]) {
    it(`is white in the layout ${layout}`, () => {
      const { left } = noise({ layout }).render(20);
      expect(peak(departuresFromWhite(left, 44100, 200, highHz))).to.be.below(toleranceDb);
    });
  }

  for (const [layout, band, sampleRate, size] of [
    [[995, 1000, 1005], 1, 8000, 65536],
    [[100, 1000, 10000], 0, 44100, 4096],
    [[100, 1000, 10000], 1, 44100, 4096],
    [[100, 105, 10000], 1, 22050, 131072],
    [OCTAVES, 5, 48000, 4096],
    ["erb", 66, 8000, 4096],
    ["erb", 120, 192000, 16384],
    ["uniform", 333, 48000, 16384],
  ]) {
    it(`keeps band ${band} of ${layout} between its neighbours at ${sampleRate} Hz`, () => {
      const renderer = noise({ layout, sampleRate, gains: onlyBand(band) });
      const { left } = renderer.render(Math.max(8, (10 * size) / sampleRate));
      const { level, leak } = isolation(left, sampleRate, renderer.frequencies, band, size);
      expect(level).to.be.closeTo(0, 0.7);
      expect(leak).to.be.below(-50);
    });
  }

  it("gives narrow and wide bands a root raised cosine response", () => {
    for (const reach of [200, 4000]) {
      const layout = [6000 - reach, 6000, 6000 + reach];
      const power = powerSpectrum(noise({ layout, gains: [0, 1, 0] }).render(30).left, 8192);
      for (const offset of [-0.5, -0.25, 0, 0.25, 0.5]) {
        const [low, high] = [offset - 0.1, offset + 0.1].map((share) => 6000 + share * reach);
        const expected = powerDb((1 + Math.cos(Math.PI * offset)) / 2);
        expect(bandDb(power, 44100, low, high) - whiteDb(low, high)).to.be.closeTo(expected, 0.4);
      }
    }
  });

  it("makes a lone band about one critical band wide", () => {
    const power = powerSpectrum(noise({ layout: [1000] }).render(10).left, 8192);
    expect(bandDb(power, 44100, 850, 1150)).to.be.closeTo(whiteDb(0, 140), 0.5);
    expect(bandDb(power, 44100, 1200, 22050)).to.be.below(whiteDb(0, 140) - 45);
  });

  it("is Gaussian and unrelated from band to band, even in one narrow band", () => {
    const [first, second] = [20, 21].map((band) => noise({ sampleRate: 8000, gains: onlyBand(band) }).render(200).left);
    expect(kurtosis(first)).to.be.closeTo(3, 0.1);
    expect(correlation(first, second)).to.be.closeTo(0, 0.02);
  });

  it("is silent in bands above Nyquist", () => {
    expect(peak(noise({ sampleRate: 16000, gains: (hz) => Number(hz > 8000) }).render(0.1).left)).to.equal(0);
    expect(peak(noise({ layout: [30000, 40000] }).render(0.1).left)).to.equal(0);
  });

  it("follows a spectrum within wide bands", () => {
    const power = powerSpectrum(noise({ layout: [100, 1000, 10000], shapes: ["pink"] }).render(10).left);
    expect(bandDb(power, 44100, 1500, 3000) - bandDb(power, 44100, 4000, 8000)).to.be.closeTo(0, 0.5);
  });

  it("does not clip with rumble when brown or tilted", () => {
    for (const options of [{ shapes: ["brown"] }, { shapes: ["pink"] }, { signals: { "spectrum.tilt": -6 } }]) {
      const { left } = noise(options).render(10);
      expect(levelDb(left)).to.be.within(-26, -13.5);
      expect(peak(left)).to.be.below(1);
    }
  });

  it("gives each band of any layout its power, from components that stay inside it", () => {
    const gaps = fc.array(fc.oneof(fc.integer({ min: 5, max: 30 }), fc.integer({ min: 5, max: 3000 })), {
      minLength: 2,
      maxLength: 25,
    });
    const property = fc.property(gaps, fc.integer({ min: 90, max: 2300 }), (steps, maxHalfWidthHz) => {
      let hz = 3000;
      const centres = layoutCentres([hz, ...steps.map((step) => (hz += step))]);
      const components = planComponents(centres, 96000, maxHalfWidthHz);
      for (let band = 1; band < centres.length - 1; band++) {
        let powerHz = 0;
        for (const {
          lowerBand,
          upperBand,
          lowerShare,
          upperShare,
          centreHz,
          halfWidthHz,
          ...component
        } of components) {
          const share = (lowerBand === band ? lowerShare : 0) + (upperBand === band ? upperShare : 0);
          if (share === 0) continue;
          powerHz += share * component.powerHz;
          expect(halfWidthHz).to.be.at.most(maxHalfWidthHz + 1e-6);
          expect(centreHz - halfWidthHz).to.be.at.least(centres[band - 1] - 1e-6);
          expect(centreHz + halfWidthHz).to.be.at.most(centres[band + 1] + 1e-6);
        }
        expect(powerDb((2 * powerHz) / (centres[band + 1] - centres[band - 1]))).to.be.closeTo(0, 0.3);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
