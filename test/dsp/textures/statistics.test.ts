import { expect } from "chai";
import { Random } from "../../../src/math/random.js";
import { levelDb } from "../../support/meters.js";
import { describeWithShared, readRecording } from "../../support/recordings.js";
import {
  clapDeviation,
  envelopeStatistics,
  loudness,
  loudnessRange,
  mean,
  octaveCorrelations,
  shapeDifference,
  spectrumMatchedNoise,
  textureStatistics,
  ticksPerSecond,
} from "../../support/texture-statistics.js";

const RATE = 44100;

function noise(envelope: (seconds: number) => number = () => 1) {
  const random = new Random(1);
  return Float32Array.from({ length: 2 ** 17 }, (_, i) => random.gaussian() * envelope(i / RATE));
}

describe("texture statistics", () => {
  it("finds white noise Gaussian, eventless and 3 dB stronger in each octave", () => {
    const { kurtosis, eventsPerSecond, octaveLevels } = textureStatistics(noise(), RATE);
    expect(kurtosis).to.be.closeTo(3, 0.05);
    expect(eventsPerSecond).to.equal(0);
    octaveLevels.forEach((level, octave) => expect(level).to.be.closeTo(3.01 * (octave - 7), 1));
  });

  it("counts clicks, and spectrum-matched noise has none", () => {
    const clicks = noise((seconds) => ((seconds + 0.05) % 0.1 < 0.002 ? 20 : 1));
    const matched = spectrumMatchedNoise(clicks);
    expect(textureStatistics(clicks, RATE).eventsPerSecond).to.be.closeTo(10, 0.2);
    expect(textureStatistics(matched, RATE).eventsPerSecond).to.equal(0);
    expect(levelDb(matched)).to.be.closeTo(levelDb(clicks), 0.01);
  });

  it("counts ticks through a swell of 20 dB, and almost none in noise", () => {
    const swell = (seconds) => 10 ** (seconds / 3);
    const ticks = noise((seconds) => swell(seconds) * ((seconds + 0.05) % 0.1 < 0.002 ? 3 : 1));
    expect(ticksPerSecond(ticks, RATE, 5)).to.be.closeTo(10, 0.5);
    expect(ticksPerSecond(noise(swell), RATE, 5)).to.be.below(0.5);
  });

  it("finds the deviation of a level that jumps in each frame", () => {
    const random = new Random(2);
    const gains = Array.from({ length: 150 }, () => 10 ** ((3 * random.gaussian()) / 20));
    const jumping = noise((seconds) => gains[Math.floor(50 * seconds)]);
    expect(clapDeviation(jumping, RATE)).to.be.closeTo(3, 0.4);
    expect(clapDeviation(noise(), RATE)).to.be.below(0.8);
  });

  it("reads a full-scale sine of 997 Hz in one channel as -3.01 LUFS, and a step of 6 dB as a range of 6 LU", () => {
    const left = Float32Array.from({ length: 8 * RATE }, (_, i) => Math.sin((2 * Math.PI * 997 * i) / RATE));
    expect(loudness({ left, right: left.map(() => 0) })).to.be.closeTo(-3.01, 0.05);
    const stepped = left.map((sample, i) => (i < 4 * RATE ? sample : sample / 2));
    expect(loudnessRange({ left: stepped, right: stepped })).to.be.closeTo(6.02, 0.05);
  });

  it("finds the correlation of a known mix, and a difference of shape whatever the level", () => {
    const [left, other] = [noise(), noise().reverse()];
    const right = left.map((sample, i) => 0.3 * sample + 0.4 * other[i]);
    expect(octaveCorrelations({ left, right }, RATE, [4000])[0]).to.be.closeTo(0.6, 0.02);
    // prettier-ignore
    expect(shapeDifference([[0, 0, 0, 0], [12, 8, 12, 8]])).to.equal(2);
  });

  it("finds a tremolo at its rate and depth, in all bands together", () => {
    const steady = envelopeStatistics(noise(), RATE);
    const tremolo = envelopeStatistics(
      noise((seconds) => (1 + 0.5 * Math.sin(2 * Math.PI * 6 * seconds)) ** (1 / 0.3)),
      RATE,
    );
    expect(tremolo.modulation.slice(-9)[3]).to.be.closeTo(0.5 / Math.SQRT2, 0.02);
    expect(mean(tremolo.correlation)).to.be.above(0.7);
    expect(mean(steady.correlation)).to.be.below(0.05);
  });
});

describeWithShared("texture statistics of recordings", () => {
  const published = {
    fire_adam_n: [144, 8.6, [-4, 0, -11, -17, -20, -28, -20, -10]],
    fire_crackling_kingsrow: [623, 17.4, [0, 0, -4, -6, -14, -16, -16, -8]],
    fire_loop_readeonly: [28, 6.2, [0, -3, -11, -20, -22, -25, -22, -25]],
    rain_heavy: [3.8, 0, [0, -4, -3, -5, -2, 0, -1, -5]],
    rain_smstools: [3.9, 0, [-21, -15, -6, -4, -5, -3, 0, -5]],
    stream_yuval: [13, 4.5, [-55, -49, -18, -4, -1, 0, -1, -1]],
    waves_ocean_smstools: [6, 1.1, [-6, -3, -4, 0, -1, -4, -9, -14]],
    wind_felix_blume_a: [9, 1.2, [0, -6, -13, -15, -20, -27, -33, -39]],
  };
  for (const [name, [kurtosis, events, levels]] of Object.entries(published)) {
    it(`agrees with an independent measurement of ${name}`, () => {
      const { samples, sampleRate } = readRecording(`textures/${name}`);
      const measured = textureStatistics(samples, sampleRate);
      expect(measured.kurtosis / kurtosis).to.be.closeTo(1, 0.02);
      expect(measured.eventsPerSecond).to.be.closeTo(events, 0.21);
      measured.octaveLevels.forEach((level, octave) => expect(level).to.be.closeTo(levels[octave], 1));
    });
  }
});
