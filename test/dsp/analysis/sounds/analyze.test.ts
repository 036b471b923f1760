import { expect } from "chai";
import { analyze, decodeModel, encodeModel } from "../../../../src/index.js";
import { correlation, errorDb, levelDb, peak, repetition } from "../../../support/meters.js";
import {
  spectrumErrorDb,
  startedPlayer,
  startedTexture,
  syntheticFire,
  whiteNoise,
} from "../../../support/recorded.js";
import { NOTES, TEXTURES, describeWithShared, readRecording } from "../../../support/recordings.js";
import { highPass, textureStatistics } from "../../../support/texture-statistics.js";

const RATE = 44100;

/** Analyses, saves and opens a recording, and holds its texture to the recording's statistics. */
function expectTexture(samples, sampleRate, seconds) {
  const bytes = encodeModel(analyze(samples, sampleRate));
  expect(bytes.length).to.be.at.most((2 * samples.length) / 10);
  const model = decodeModel(bytes);
  const { left } = startedTexture(model, { sampleRate }).render(seconds);
  const [ours, theirs] = [left, samples].map((signal) => textureStatistics(signal, sampleRate));
  expect(ours.kurtosis).to.be.within(theirs.kurtosis / 3, 3 * theirs.kurtosis);
  // Where the recording has no events, one in the same length of time is as near as it can tell.
  const tolerance = 0.4 * theirs.eventsPerSecond || sampleRate / samples.length;
  expect(ours.eventsPerSecond).to.be.closeTo(theirs.eventsPerSecond, tolerance);
  expect(spectrumErrorDb(left, samples, sampleRate)).to.be.below(2);
  return model;
}

function slowErrorDb(model, samples, sampleRate) {
  const { left } = startedPlayer(model, { sampleRate, signals: { playbackRate: 1 / 8 } }).render(8 * model.duration);
  return spectrumErrorDb(left, samples, sampleRate);
}

describe("sound analysis", () => {
  it("tells a tone, noise and clicks apart", () => {
    const samples = whiteNoise(2 * RATE, 2, 0.01).map((sample, i) => sample + 0.2 * Math.sin(i / 10));
    const times = [0.3, 0.9, 1.5];
    for (const time of times) samples[time * RATE] += 0.9;
    const model = analyze(samples, RATE);
    const part = (signals) =>
      startedPlayer(model, { signals: { tonal: 0, noise: 0, transients: 0, ...signals } }).render(2).left;
    expect(
      errorDb(
        part({ tonal: 1 }),
        samples.map((_, i) => 0.2 * Math.sin(i / 10)),
      ),
    ).to.be.below(-25);
    expect(levelDb(part({ noise: 1 }))).to.be.closeTo(-40, 0.3);
    const clicks = part({ transients: 1 });
    for (const time of times) expect(clicks[time * RATE]).to.be.closeTo(0.9, 0.15);
    expect(model.transients).to.have.length.within(3, 5);

    const noiseOnly = analyze(samples, RATE, { partials: false, transients: false });
    expect([noiseOnly.tracks, noiseOnly.transients]).to.eql([[], []]);
    expect(levelDb(startedPlayer(noiseOnly).render(2).left)).to.be.closeTo(levelDb(samples), 1);
    expect(analyze(samples, RATE, { noise: false, partials: false }).noise).to.equal(undefined);
  });

  it("keeps the spectrum and the pauses of a whisper at 1/8 speed", () => {
    const noise = whiteNoise(2 * RATE);
    const samples = new Float32Array(noise.length);
    for (const formants of [
      [700, 300],
      [1200, 2300],
      [2600, 3000],
    ]) {
      for (let i = 0, y1 = 0, y2 = 0; i < noise.length; i++) {
        const angle = (2 * Math.PI * formants[Math.floor(i / RATE)]) / RATE;
        [y1, y2] = [0.1 * noise[i] + 1.98 * Math.cos(angle) * y1 - 0.9801 * y2, y1];
        samples[i] += (y1 - y2) * Math.max(0, Math.sin((2 * Math.PI * i) / RATE));
      }
    }
    const model = analyze(samples, RATE);
    expect(slowErrorDb(model, samples, RATE)).to.be.below(1.5);
    const pause = startedPlayer(model, { offset: 0.6 }).render(0.3).left;
    expect(levelDb(pause)).to.be.below(levelDb(samples) - 30);
  });

  it("gives a model that saves and plays for silence, DC and a few samples", () => {
    const sounds = [1, 2, 5, 300].map((length) => whiteNoise(length));
    for (const samples of [new Float32Array(9000), new Float32Array(9000).fill(0.5), ...sounds]) {
      const model = decodeModel(encodeModel(analyze(samples, RATE)));
      for (const start of [startedPlayer, startedTexture])
        expect(peak(start(model).render(0.3).left)).to.be.below(samples.length === 9000 ? 1e-4 : 1);
    }
  });
});

describe("a recorded texture", () => {
  for (const [sampleRate, perSecond] of [
    [8000, 5],
    [22050, 40],
    [96000, 12],
  ]) {
    it(`keeps the statistics of ${perSecond} crackles a second at ${sampleRate} Hz in a tenth of the size`, () => {
      expectTexture(syntheticFire(3, sampleRate, perSecond), sampleRate, 20);
    });
  }

  const sampleRate = 16000;
  let model;
  before(() => (model = analyze(syntheticFire(4, sampleRate), sampleRate)));
  const render = (seconds, signals = {}, seed = 0) =>
    startedTexture(model, { sampleRate, signals, seed }).render(seconds);

  it("does not repeat in five minutes, even in its crackles", () => {
    expect(repetition(highPass(render(300).left, sampleRate), 10 * sampleRate, 2 * sampleRate)).to.be.below(0.4);
    expect(Math.abs(correlation(render(5).left, render(5, {}, 1).left))).to.be.below(0.1);
  });

  it("follows eventRate, intensity and width", () => {
    const events = (eventRate) => textureStatistics(render(30, { eventRate }).left, sampleRate).eventsPerSecond;
    expect(events(0)).to.be.below(0.1 * events(1));
    expect(events(0.25) / events(0.5)).to.be.closeTo(0.5, 0.15);
    const level = (signals) => levelDb(render(10, { eventRate: 0, ...signals }).left);
    expect(level({ intensity: 0 }) - level({})).to.be.closeTo(-12, 0.1);
    expect(level({ width: 0 })).to.be.closeTo(level({ width: 1 }), 0.5);
    const likeness = (width) => correlation(...Object.values(render(10, { width })));
    expect(likeness(0)).to.be.closeTo(1, 1e-6);
    expect(Math.abs(likeness(1))).to.be.below(0.2);
  });
});

describeWithShared("real recordings", () => {
  for (const name of TEXTURES) {
    it(`${name} keeps its statistics as a texture${name.includes("fire") ? "" : ", and its spectrum at 1/8 speed"}`, () => {
      const { samples, sampleRate } = readRecording(name);
      const model = expectTexture(samples, sampleRate, (10 * samples.length) / sampleRate);
      if (!name.includes("fire")) expect(slowErrorDb(model, samples, sampleRate)).to.be.below(1.5);
    });
  }

  for (const name of NOTES) {
    it(`${name} comes back as its waveform`, () => {
      const { samples, sampleRate } = readRecording(name);
      const model = decodeModel(encodeModel(analyze(samples, sampleRate)));
      const { left } = startedPlayer(model, { sampleRate, signals: { noise: 0 } }).render(model.duration);
      expect(errorDb(left, samples)).to.be.below(-20);
    });
  }
});
