import { expect } from "chai";
import { analyze } from "../../../src/index.js";
import { syntheticFire, whiteNoise } from "../../support/recorded.js";
import { describeWithShared, listRecordings, readRecording } from "../../support/recordings.js";
import { RATE, cycle, harmonics, sound, withNoise } from "./signals.js";

const cents = (hz, reference) => 1200 * Math.log2(hz / reference);
const pitchOf = (at) => analyze(withNoise(sound(1, at), 0.002), RATE).pitch;

/** The mean pitch by autocorrelation, near a note, over frames weighed by amplitude. */
function correlatedPitch(samples, sampleRate, nearHz) {
  const period = sampleRate / nearHz;
  let [sum, weight] = [0, 0];
  for (let start = 0; start + 3000 < samples.length; start += 512) {
    const gap = (lag) =>
      samples.subarray(start, start + 1024).reduce((total, x, i) => total + (x - samples[start + i + lag]) ** 2, 0);
    const lags = Array.from({ length: 0.24 * period }, (_, i) => Math.round(0.88 * period) + i);
    const gaps = lags.map(gap);
    const at = gaps.indexOf(Math.min(...gaps));
    if (at === 0 || at === lags.length - 1) continue;
    const lag = lags[at] + (gaps[at - 1] - gaps[at + 1]) / (2 * (gaps[at - 1] - 2 * gaps[at] + gaps[at + 1]));
    const amplitude = Math.hypot(...samples.subarray(start, start + 1024));
    sum += amplitude * Math.log(sampleRate / lag);
    weight += amplitude;
  }
  return Math.exp(sum / weight);
}

describe("a model's pitch", () => {
  it("is that of a note, with vibrato, without its fundamental, or alone", () => {
    for (const hz of [41.2, 196, 1760])
      expect(
        cents(
          pitchOf((time) => harmonics(hz * time, 8)),
          hz,
        ),
      ).to.be.closeTo(0, 3);
    expect(
      cents(
        pitchOf((time) => harmonics(330 * time + 0.4 * cycle(6 * time), 8)),
        330,
      ),
    ).to.be.closeTo(0, 3);
    const hollow = (time) => harmonics(110 * time, 9, (number) => (number < 3 ? 0 : 0.05));
    expect(cents(pitchOf(hollow), 110)).to.be.closeTo(0, 1);
    expect(
      cents(
        pitchOf((time) => 0.3 * cycle(523 * time)),
        523,
      ),
    ).to.be.closeTo(0, 1);
  });

  it("is that of the lowest mode of a struck bar, and not of a struck chord's lowest note", () => {
    const struck = (ratios) => (time) =>
      ratios.reduce((sum, ratio) => sum + 0.2 * Math.exp(-8 * time) * cycle(300 * ratio * time), 0);
    expect(cents(pitchOf(struck([1, 2.756, 5.404, 8.933])), 300)).to.be.closeTo(0, 5);
    expect(pitchOf(struck([1, 1.414, 1.888, 2.67]))).to.equal(undefined);
  });

  it("is missing from noise, silence and a tune", () => {
    const tune = sound(1.5, (time) => harmonics([220, 277, 330][Math.floor(2 * time)] * time, 6));
    for (const samples of [whiteNoise(RATE), syntheticFire(2, RATE), new Float32Array(RATE), tune])
      expect(analyze(samples, RATE)).not.to.have.property("pitch");
  });
});

describeWithShared("the pitch of real recordings", () => {
  for (const [name, hz] of Object.entries({
    "notes/flute_A4": 440,
    "notes/violin_B3_no_vibrato": 247,
    "notes/voice_male_aa_A2": 110,
    "notes/voice_soprano_E4_vibrato": 330,
    piano_A3_stereo: 220,
  })) {
    it(`is within 5 cents of autocorrelation for ${name}`, () => {
      const { samples, sampleRate } = readRecording(name);
      expect(cents(analyze(samples, sampleRate).pitch, correlatedPitch(samples, sampleRate, hz))).to.be.closeTo(0, 5);
    });
  }

  it("is missing from textures, speech and a phrase", () => {
    for (const name of [...listRecordings("textures"), "notes/piano_phrase"]) {
      const { samples, sampleRate } = readRecording(name);
      expect(analyze(samples, sampleRate).pitch, name).to.equal(undefined);
    }
  });
});
