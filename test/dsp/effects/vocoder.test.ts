import { expect } from "chai";
import { Renderer, VOCODER_ENGINE } from "../../../src/index.js";
import { bandDb, correlation, errorDb, levelDb, octaveBands, peak, powerSpectrum } from "../../support/meters.js";
import { describeWithShared, readRecording } from "../../support/recordings.js";
import { centroidHz } from "../impacts/support.js";
import { RATE, between, buzz, noise, sound, through } from "./support.js";

const create = (signals = {}, options = {}) => new Renderer(VOCODER_ENGINE, { signals, ...options });
const CHORD = [130.81, 196, 329.63];
const thirds = (samples, low = 125, high = 13000, sampleRate = RATE) => {
  const power = powerSpectrum(samples);
  return octaveBands(low, high).map(({ low, high }) => bandDb(power, sampleRate, low, high));
};
const vowel = (pitch, formantHz) => buzz([pitch], 1, (hz) => 0.05 / (1 + ((hz - formantHz) / 200) ** 2));

/** The share of the power below 3 kHz that lies on the harmonics of some pitches. */
function harmonicShare(samples, pitches) {
  const power = powerSpectrum(samples, 16384).subarray(0, 1115);
  const isOn = (hz) => pitches.some((pitch) => Math.abs(hz - pitch * Math.round(hz / pitch)) < 12);
  return (
    power.reduce((sum, value, bin) => sum + (isOn((bin * RATE) / 16384) ? value : 0), 0) / power.reduce((a, b) => a + b)
  );
}

describe("the vocoder", () => {
  it("gives noise the input's spectrum, at most 25 ms late, at any rate", () => {
    for (const sampleRate of [8000, 16000, 22050, 44100, 48000, 96000, 192000]) {
      let low = 0;
      const input = noise(3, 1, sampleRate).map((sample) => (low += (sample - low) * (2000 / sampleRate)));
      const renderer = create({}, { sampleRate });
      const [theirs, ours] = [input, through(renderer, input).left].map((samples) =>
        thirds(samples, 125, Math.min(16000, 0.4 * sampleRate), sampleRate),
      );
      expect(renderer.latency).to.be.at.most(0.025);
      ours.forEach((level, band) => expect(level, `${sampleRate} Hz, band ${band}`).to.be.closeTo(theirs[band], 2));
    }
  });

  it("rises to a click within 10 ms, on time", () => {
    const clicks = Float32Array.from({ length: 64 * 8837 }, (_, i) => Number(i % 8837 === 4410));
    const { left } = through(create(), clicks);
    const millis = Array.from({ length: 200 }, (_, ms) => {
      let sum = 0;
      for (let click = 0; click < 64; click++)
        sum += 10 ** (levelDb(left, click * 8837 + 44 * ms, click * 8837 + 44 * ms + 44) / 10);
      return Math.sqrt(sum);
    });
    const reaches = (share) => millis.findIndex((level) => level >= share * Math.max(...millis));
    expect(reaches(0.9) - reaches(0.1)).to.be.at.most(10);
    expect(reaches(1)).to.be.closeTo(100, 4);
  });

  it("follows its attack and release", () => {
    const { left } = through(create({ attack: 0.4, release: 0.1 }), noise(2), 2.5);
    const at = (time) => levelDb(between(left, time - 0.02, time + 0.02));
    expect(at(0.1) - at(1.9)).to.be.closeTo(10 * Math.log10(1 - Math.exp(-0.5)), 1.5);
    expect(at(2.1) - at(2.3)).to.be.closeTo(2 * 8.686, 1);
  });

  it("evens out a carrier's tilt and level", () => {
    const input = noise(1);
    for (const gainAt of [
      (_, number) => 0.1 / number,
      (_, number) => 0.02 / Math.sqrt(number),
      (_, number) => 0.5 / number ** 1.5,
    ]) {
      const { left } = through(create({ noise: 0 }).feed(buzz(CHORD, 1, gainAt), 1), input);
      const power = powerSpectrum(left);
      for (const { low, high } of octaveBands(250, 8000, 1))
        expect(bandDb(power, RATE, low, high), `${low} Hz`).to.be.closeTo(
          -20 + 10 * Math.log10((high - low) / 22050),
          3,
        );
    }
  });

  it("gives a chord the vowel and not the voice's pitch, and moves the vowel alone with formant", () => {
    const takes = [0, 700, -500].map(
      (formant) => through(create({ formant }).feed(buzz(CHORD, 1), 1), vowel(233, 1000)).left,
    );
    for (const take of takes) {
      expect(harmonicShare(between(take, 0.1, 0.9), CHORD)).to.be.above(0.9);
      expect(levelDb(take)).to.be.closeTo(levelDb(vowel(233, 1000)), 3);
    }
    [0, 700, -500].forEach((cents, i) =>
      expect(1200 * Math.log2(centroidHz(takes[i]) / 1000)).to.be.closeTo(cents, 120),
    );
  });

  it("is as loud as its input with a carrier that lies above most of it", () => {
    const input = buzz([110], 1);
    for (const pitches of [[523, 659, 784], [523], [262, 330, 392]]) {
      const { left } = through(create().feed(buzz(pitches, 1), 1), input);
      expect(levelDb(between(left, 0.1, 0.9)), `${pitches}`).to.be.closeTo(levelDb(input), 1);
    }
  });

  it("passes sibilants through a carrier that has no treble, and is silent without input or without carrier", () => {
    const hiss = noise(1).map((sample, i, all) => sample - 2 * (all[i - 1] ?? 0) + (all[i - 2] ?? 0));
    const dull = buzz(CHORD, 1, (hz, number) => (hz < 1500 ? 0.1 / number : 0));
    const [theirs, ours] = [hiss, through(create().feed(dull, 1), hiss).left].map((samples) => thirds(samples, 5000));
    ours.forEach((level, band) => expect(level).to.be.closeTo(theirs[band], 2));
    expect(peak(create().feed(dull, 1).render(1).left)).to.equal(0);
    expect(peak(through(create({ noise: 0 }), hiss).left)).to.equal(0);
  });

  it("lets go of a carrier's level over 30 ms, so that a dip in the carrier is heard", () => {
    const carrier = buzz([400], 1).map((sample, i) => sample * (i < RATE / 2 ? 3 : 0.3));
    const { left } = through(create({ noise: 0 }).feed(carrier, 1), buzz([100], 1));
    const at = (time) => levelDb(between(left, time - 0.005, time + 0.005)) - levelDb(between(left, 0.3, 0.4));
    // The carrier falls to a hundredth of its power, and the level that it is divided by follows as an exponential.
    for (const seconds of [0.04, 0.07, 0.1])
      expect(at(0.5 + seconds), `${seconds} s`).to.be.closeTo(-10 * Math.log10(1 + 99 * Math.exp(-seconds / 0.03)), 2);
    expect(at(0.9)).to.be.closeTo(0, 1);
  });

  it("makes nothing of DC at either input @long", () => {
    const offset = (samples) => samples.map((sample) => sample + 0.5);
    const take = (speech, carrier) => between(through(create().feed(carrier, 1), speech).left, 0.8, 1.2);
    const [speech, carrier] = [buzz([100], 1.5), buzz([200], 1.5)];
    expect(errorDb(take(speech, offset(carrier)), take(speech, carrier))).to.be.below(-60);
    expect(errorDb(take(offset(speech), carrier), take(speech, carrier))).to.be.below(-60);
    expect(
      peak(
        take(
          sound(1.5, () => 0.5),
          carrier,
        ),
      ),
    ).to.be.below(1e-5);
  });

  it("keeps the balance and the width of its input", () => {
    const [a, b] = [noise(2, 1), noise(2, 2)];
    const panned = { left: a, right: a.map((sample) => sample / 4) };
    for (const renderer of [create(), create().feed(buzz(CHORD, 2), 1)]) {
      const { left, right } = through(renderer, panned);
      expect(levelDb(left) - levelDb(right)).to.be.closeTo(12, 0.5);
      expect(correlation(left, right)).to.be.above(0.95);
    }
    const wide = through(create(), { left: a, right: b });
    expect(correlation(wide.left, wide.right)).to.be.closeTo(0, 0.1);
    expect(peak(through(create(), { left: a, right: sound(2, () => 0) }).right)).to.equal(0);
  });
});

describeWithShared("the vocoder on recorded speech", () => {
  const speech = () => readRecording("textures/speech_female_voiced_and_unvoiced").samples;

  it("has its third octaves within 3 dB", () => {
    // Eight times over, since the lowest bands hold too little of one reading for noise to show its level.
    const { length } = speech();
    const readings = new Float32Array(8 * length);
    for (let turn = 0; turn < 8; turn++) readings.set(speech(), turn * length);
    const [theirs, ours] = [readings, through(create(), readings).left].map((samples) => thirds(samples));
    expect(ours.map((level, band) => +(level - theirs[band]).toFixed(1)).filter((error) => Math.abs(error) > 3)).to.eql(
      [],
    );
  });

  it("makes a chord follow it from moment to moment, sibilants too", () => {
    const { left } = through(create().feed(buzz(CHORD, 5), 1), speech());
    for (const [low, high] of [
      [200, 800],
      [800, 3000],
      [5000, 12000],
    ]) {
      const [theirs, ours] = [speech(), left].map((samples) => {
        const levels = Array.from({ length: 75 }, (_, i) =>
          bandDb(powerSpectrum(between(samples, i / 20, (i + 1) / 20), 512), RATE, low, high),
        );
        const floored = levels.map((level) => Math.max(level, Math.max(...levels) - 40));
        return floored.map((level) => level - floored.reduce((a, b) => a + b) / 75);
      });
      expect(correlation(ours, theirs), `${low} Hz`).to.be.above(0.9);
    }
  });
});
