import { expect } from "chai";
import { Renderer, analyzeImpact, IMPACT_ENGINE, impactStrike } from "../../../../src/index.js";
import { peak, powerSpectrum } from "../../../support/meters.js";
import { strikeErrorDb } from "../../../support/strike-error.js";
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

  const play = (analysed, frequency = undefined, seconds = 2) =>
    new Renderer(IMPACT_ENGINE).send(impactStrike({ ...analysed, frequency })).render(seconds).left;

  it("plays a close pair back in the phases in which it was struck", () => {
    const opposed = [
      [1000, 0.3, 0.5, 0],
      [1004, 0.3, 0.5, 0.5],
      [3000, 0.1, 0.5],
    ];
    const recording = sound(2, (time) => ringing(opposed, time));
    expect(strikeErrorDb(recording, play(analyzeImpact(recording, RATE)), RATE)).to.be.below(1.5);
  });

  it("gives decaying noise to the residual", () => {
    const hiss = withNoise(new Float32Array(2 * RATE), 0.1);
    const recording = sound(2, (time) => ringing([[500, 0.3, 1]], time)).map(
      (sample, i) => sample + hiss[i] * 1000 ** (-i / RATE / 0.8),
    );
    const analysed = analyzeImpact(recording, RATE);
    const high = analysed.residual.filter(
      ({ frequency, gain }) => frequency > 4000 && frequency < 16000 && gain > 0.03,
    );
    expect(high).to.have.length.above(4);
    for (const { decay } of high) expect(decay).to.be.within(0.6, 1.1);
    expect(strikeErrorDb(recording, play(analysed), RATE)).to.be.below(3.5);
  });

  it("takes the pitch that is heard, over rumble, and leaves out a tone that was there before", () => {
    const bell = [
      [31, 0.2, 3],
      [880, 0.2, 2],
      [2400, 0.1, 1],
    ];
    const hummed = sound(2.5, (time) => ringing(bell, time - 0.5) + 0.02 * Math.sin(2 * Math.PI * 50 * time));
    const { modes, pitch } = analyzeImpact(hummed, RATE);
    expect(pitch).to.be.closeTo(880, 1);
    expect(modes.filter(({ frequency }) => Math.abs(frequency - 50) < 2)).to.eql([]);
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

  const tallestHz = (samples) => {
    const power = spectrumOf(samples);
    return hzOf(power.reduce((best, value, bin) => (hzOf(bin) > 30 && value > power[best] ? bin : best), 400));
  };

  it("plays each back within 6 dB, and the median within 3.5, with a ringing one's tallest peak in place", () => {
    const errors = listRecordings("impacts").map((name) => {
      const { samples } = readRecording(name);
      const strike = impactStrike(analyzeImpact(samples, RATE));
      const played = new Renderer(IMPACT_ENGINE).send(strike).render(samples.length / RATE).left;
      if (!/wood|stone/.test(name))
        expect(1200 * Math.log2(tallestHz(played) / tallestHz(samples)), name).to.be.closeTo(0, 15);
      return strikeErrorDb(samples, played, RATE);
    });
    expect(Math.max(...errors)).to.be.below(6);
    expect(errors.sort((a, b) => a - b)[errors.length >> 1]).to.be.below(3.5);
  });

  it("finds one pitch in a glass, with silence before it or without", () => {
    const { samples } = readRecording("impacts/glass_wine_glass");
    const padded = new Float32Array(samples.length + RATE / 2);
    padded.set(samples, RATE / 2);
    for (const take of [samples, padded]) expect(analyzeImpact(take, RATE).pitch).to.be.closeTo(1639, 8);
  });

  it("leaves mains hum out of a wooden pole", () => {
    const { samples } = readRecording("impacts/wood_pole");
    const hummed = Float32Array.from(
      { length: samples.length + RATE / 2 },
      (_, i) => (samples[i - RATE / 2] ?? 0) + 0.03 * Math.sin((2 * Math.PI * 50 * i) / RATE),
    );
    const played = new Renderer(IMPACT_ENGINE).send(impactStrike(analyzeImpact(hummed, RATE))).render(5).left;
    expect(peak(played, 4 * RATE)).to.be.below(0.003 * peak(played));
  });
});
