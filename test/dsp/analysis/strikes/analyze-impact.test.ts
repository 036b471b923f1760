import { expect } from "chai";
import { Renderer, analyzeImpact, impactConfig, IMPACT_ENGINE, impactStrike } from "../../../../src/index.js";
import { bandDb, octaveBands, peak, powerSpectrum } from "../../../support/meters.js";
import { describeWithShared, listRecordings, readRecording } from "../../../support/recordings.js";
import { RATE, ringing, sound, withNoise } from "../signals.js";

const STRIKES = {
  "a bar": [
    [220, 0.3, 1.5],
    [606.4, 0.2, 0.6],
    [1188.9, 0.1, 0.25],
    [1965.3, 0.1, 0.1],
    [9000, 0.1, 0.08],
  ],
  "close pairs": [
    [500, 0.2, 2],
    [502, 0.15, 1.6],
    [1400, 0.1, 1],
    [1405, 0.2, 0.7],
    [4000, 0.1, 0.4],
    [4015, 0.1, 0.3],
  ],
  "pairs in any phase": [
    [86, 0.2, 2, 0.1],
    [88, 0.2, 1.8, 0.7],
    [3000, 0.1, 1, 0.3],
    [3004, 0.1, 0.8, 0.5],
  ],
  "a ring longer than the recording": [
    [330, 0.3, 12],
    [900, 0.1, 6],
  ],
};

function expectModes(found, truth) {
  const largest = Math.max(...truth.map(([, gain]) => gain));
  const audible = found.filter(({ gain }) => gain > 0.1);
  expect(audible).to.have.length(truth.length);
  truth.forEach(([hz, gain, decay], index) => {
    expect(audible[index].frequency / hz).to.be.closeTo(1, 0.001);
    expect(audible[index].decay / decay).to.be.closeTo(1, 0.1);
    expect(audible[index].gain / (gain / largest)).to.be.closeTo(1, 0.15);
  });
}

describe("analyzeImpact", () => {
  for (const [name, modes] of Object.entries(STRIKES)) {
    it(`finds the onset and the modes of ${name}, in noise 40 dB under the peak`, () => {
      const clean = sound(2, (time) => ringing(modes, time - 0.2371));
      expectModes(analyzeImpact(withNoise(clean, 0.01 * peak(clean)), RATE).modes, modes);
    });
  }

  const pair = [
    [440, 0.3, 0.8],
    [1250, 0.2, 0.3],
  ];
  for (const sampleRate of [8000, 192000]) {
    it(`takes the first of two strikes, over an offset, at ${sampleRate} Hz`, () => {
      const samples = sound(1, (time) => 0.1 + ringing(pair, time) + ringing([[700, 0.5, 1]], time - 0.5), sampleRate);
      expectModes(analyzeImpact(samples, sampleRate).modes, pair);
    });
  }

  it("keeps the strongest when modes are limited", () => {
    const { modes } = analyzeImpact(
      sound(1, (time) => ringing(pair, time)),
      RATE,
      { maxModes: 1 },
    );
    expectModes(modes, pair.slice(0, 1));
  });

  it("says why there is nothing to find", () => {
    expect(() => analyzeImpact(new Float32Array(RATE), RATE)).to.throw(/silent/);
    expect(() => analyzeImpact(new Float32Array(RATE).fill(0.5), RATE)).to.throw(/silent/);
    expect(() => analyzeImpact(Float32Array.of(0, 1, -1), RATE)).to.throw(/too short/);
    expect(() => analyzeImpact(withNoise(new Float32Array(RATE), 0.1), RATE)).to.throw(/nothing rings/);
    expect(() => analyzeImpact(new Float32Array(9), RATE, { maxModes: 0 })).to.throw(/maxModes/);
  });
});

describeWithShared("analyzeImpact on real strikes", () => {
  const SIZE = 2 ** 19;
  const spectrumOf = (samples) => powerSpectrum(samples, SIZE, () => 1);
  const hzOf = (bin) => (bin * RATE) / SIZE;

  it("has a mode at the tallest peak, and plays back with its strong octaves within 9 dB", function () {
    for (const name of listRecordings("impacts")) {
      const { samples } = readRecording(name);
      const { modes, noise } = analyzeImpact(samples, RATE);
      const renderer = new Renderer(IMPACT_ENGINE, { config: impactConfig(), signals: { noise } });
      const played = spectrumOf(renderer.send(impactStrike({ modes })).render(samples.length / RATE).left);
      const recorded = spectrumOf(samples);

      const tallest = hzOf(
        recorded.reduce((best, power, bin) => (hzOf(bin) > 30 && power > recorded[best] ? bin : best), 400),
      );
      const height = ({ gain, decay }) => gain * decay;
      const { frequency, decay } = modes.reduce((best, mode) => (height(mode) > height(best) ? mode : best));
      // What dies within a tenth of a second has a peak far wider than 15 cents.
      if (decay < 0.1) expect(frequency, name).to.be.closeTo(tallest, 2.2 / decay);
      else expect(1200 * Math.log2(frequency / tallest), name).to.be.closeTo(0, 15);

      const [ours, theirs] = [played, recorded].map((power) =>
        octaveBands(125, 8000, 1).map(
          ({ low, high }) => bandDb(power, RATE, low, high) - bandDb(power, RATE, 80, 16000),
        ),
      );
      const errors = theirs.flatMap((db, band) => (db > -20 ? [Math.abs(ours[band] - db)] : []));
      expect(Math.max(...errors), name).to.be.below(9);
    }
  });
});
