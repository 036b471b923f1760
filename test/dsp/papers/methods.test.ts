import { expect } from "chai";
import fc from "fast-check";
import { EXPERIMENTS } from "../../../bench/papers/experiments.js";
import { Random } from "../../../src/math/random.js";
import { SubbandFilter, designSubbandModel, renderBands, renderBroadenedLine } from "../../../src/papers/index.js";
import { bandDb, errorDb, levelDb, powerSpectrum } from "../../support/meters.js";

describe("the papers' experiments, in short @long", () => {
  for (const [name, run] of Object.entries(EXPERIMENTS)) {
    it(name, () => {
      const judged = run(true).rows.filter(({ rule }) => rule);
      expect(judged).to.not.be.empty;
      expect(judged.filter(({ passed }) => !passed)).to.eql([]);
    });
  }
});

describe("a subband model", () => {
  const ring = Float64Array.from({ length: 600 }, (_, i) => Math.exp(-i / 100) * Math.sin(i / 7));
  const random = new Random(1);
  const input = new Float32Array(8000).map(() => random.gaussian());
  const progress = [];
  let model;
  before(() => (model = designSubbandModel(ring, { errorDb: -35, onprogress: (fraction) => progress.push(fraction) })));

  it("filters as convolution does, within the error that it was asked for", () => {
    const filter = new SubbandFilter(JSON.parse(JSON.stringify(model)));
    const exact = input
      .subarray(0, 6000)
      .map((_, at) => ring.reduce((sum, tap, i) => sum + tap * (input[at - i] ?? 0), 0));
    expect(model.errorDb).to.be.within(-38, -35);
    expect(errorDb(filter.process(input).subarray(filter.latencySamples), exact)).to.be.below(-33);
    expect(progress)
      .to.eql([...progress].sort((a, b) => a - b))
      .and.include(1);
  });

  it("streams the same samples in blocks of any length", () => {
    const whole = new SubbandFilter(model).process(input.subarray(0, 1500));
    const property = fc.property(fc.integer({ min: 1, max: 400 }), (block) => {
      const filter = new SubbandFilter(model);
      const pieces = [];
      for (let at = 0; at < 1500; at += block)
        pieces.push(...filter.process(input.subarray(at, Math.min(1500, at + block))));
      expect(Float32Array.from(pieces)).to.eql(whole);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it("refuses bad input by name", () => {
    expect(() => designSubbandModel([0, NaN])).to.throw(/impulseResponse\[1\].*NaN/);
    expect(() => designSubbandModel([0, 0])).to.throw(/must not be silent/);
    expect(() => designSubbandModel([1], { size: 100 })).to.throw(/size.*100/);
    expect(() => renderBroadenedLine({ frequency: 1e6, bandwidth: 1, duration: 1 })).to.throw(/frequency.*22050/);
  });
});

describe("renderBands", () => {
  for (const method of ["subband", "unified", "ifft", "time"]) {
    it(`has the level of NoiseBandSynth, and follows its gains, by the ${method} method`, () => {
      const passBand = (hz) => Number(hz > 3000 && hz < 6000);
      const samples = renderBands({
        method,
        gains: [passBand, passBand, passBand, passBand, 0],
        frameInterval: 0.25,
        duration: 1.2,
      });
      const power = powerSpectrum(samples.subarray(0, 33000), 1024);
      // -18 dBFS across 20 kHz is -28 across 2 kHz.
      expect(bandDb(power, 44100, 3500, 5500)).to.be.closeTo(-28, 0.5);
      expect(bandDb(power, 44100, 8000, 10000)).to.be.below(-63);
      expect(levelDb(samples, 47000)).to.be.below(-65);
    });
  }

  it("refuses bad input by name", () => {
    expect(() => renderBands({ gains: [1, [1]], frameInterval: 1 })).to.throw(/gains\[1\].*134/);
    expect(() => renderBands({ gains: [1], duration: 1, method: "magic" })).to.throw(/method.*"subband".*"magic"/);
    expect(() => renderBands({ gains: [1], duration: 1e6 })).to.throw(/duration/);
  });
});
