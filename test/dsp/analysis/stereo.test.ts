import { expect } from "chai";
import { analyze, decodeModel, encodeModel } from "../../../src/index.js";
import { bandDb, correlation, octaveBands, peak, powerDb, powerSpectrum } from "../../support/meters.js";
import { startedPlayer, startedTexture, syntheticFire, whiteNoise } from "../../support/recorded.js";
import { describeWithShared, readRecording } from "../../support/recordings.js";
import { highPass } from "../../support/texture-statistics.js";
import { RATE, cycle, harmonics, sound } from "./signals.js";

const saved = (channels) => decodeModel(encodeModel(analyze(channels, RATE)));
const delayed = (samples, by) => samples.map((_, i) => samples[i - by] ?? 0);
const blend = (a, aGain, b, bGain) => a.map((sample, i) => aGain * sample + bGain * b[i]);
const play = (model) => Object.values(startedPlayer(model).render(model.duration));
const wander = (model, signals = {}) => Object.values(startedTexture(model, { signals }).render(8 * model.duration));

/** Faded and padded, so that an attack counts in full and a cut does not. */
function whole(samples) {
  const padded = new Float32Array(samples.length + 16384);
  padded.set(
    samples.map(
      (sample, i) => sample * Math.sin((Math.PI / 2) * Math.min(1, i / 400, (samples.length - i) / 400)) ** 2,
    ),
    8192,
  );
  return padded;
}

function balancesDb(channels, lowHz, highHz) {
  const [left, right] = channels.map((channel) => powerSpectrum(whole(channel), 8192));
  return octaveBands(lowHz, highHz, 1).map(
    ({ low, high }) => bandDb(right, RATE, low, high) - bandDb(left, RATE, low, high),
  );
}

function expectBalance(channels, lowHz, highHz) {
  const [model, wanted] = [saved(channels), balancesDb(channels, lowHz, highHz)];
  for (const played of [play, wander]) {
    const errors = balancesDb(played(model), lowHz, highHz).map((balance, octave) => balance - wanted[octave]);
    expect(peak(errors), `${played.name}: ${errors.map((error) => error.toFixed(1))}`).to.be.below(1.5);
  }
}

/** The second channel is the first, 1.13 ms later: their sum has nothing at 442 Hz and its odd multiples. */
function expectSpacedHarmonics(samples, pitch) {
  const channels = [samples, delayed(samples, 50)];
  const wanted = powerSpectrum(samples, 8192);
  const model = saved(channels);
  // Without its image, a model is the one channel that was analysed.
  for (const heard of [play(model), play({ ...model, image: undefined })]) {
    const spectra = heard.map((channel) => powerSpectrum(channel, 8192));
    for (let hz = pitch; hz <= 10 * pitch; hz += pitch) {
      const level = (power) => bandDb(power, RATE, 0.97 * hz, 1.03 * hz);
      const mean = powerDb((10 ** (level(spectra[0]) / 10) + 10 ** (level(spectra[1]) / 10)) / 2);
      expect(mean, `${hz} Hz`).to.be.closeTo(level(wanted), 1.5);
    }
  }
}

describe("a stereo recording", () => {
  const [a, b] = [1, 2].map((seed) => whiteNoise(3 * RATE, seed));

  it("keeps every harmonic that spaced microphones caught", () => {
    expectSpacedHarmonics(
      sound(1.5, (time) => harmonics(221 * time + 0.05 * cycle(5 * time), 12)),
      221,
    );
  });

  it("keeps each octave's balance, for noise, crackles and partials", () => {
    const bright = Float32Array.from(highPass(b, RATE, 1500));
    expectBalance([blend(a, 1, bright, 0.5), blend(a, 0.3, bright, 3)], 62, 16000);
    const [near, far] = [1, 2].map((seed) => syntheticFire(3, RATE, 30, seed));
    expectBalance([blend(near, 1, far, 0.1), blend(near, 0.4, far, 0.3)], 62, 16000);
    const note = (gain) => sound(2, (time) => harmonics(125 * time, 40, (number) => (0.1 * gain(number)) / number));
    expectBalance([note(() => 1), note((number) => 2 ** Math.sin(2 * Math.log2(number)))], 125, 4000);
  });

  it("stays as wide as it was, and on one side if it was there", () => {
    for (const wanted of [0.9, 0.5, 0, -0.6]) {
      const model = saved([a, blend(a, wanted, b, Math.sqrt(1 - wanted ** 2))]);
      expect(correlation(...play(model))).to.be.closeTo(wanted, 0.05);
      expect(correlation(...wander(model))).to.be.below(wanted + 0.05);
      expect(correlation(...wander(model, { width: 0 }))).to.be.above(0.999);
    }
    const oneSided = saved([new Float32Array(a.length), syntheticFire(3, RATE)]);
    for (const [left, right] of [play(oneSided), wander(oneSided)]) expect(peak(left)).to.be.below(1e-2 * peak(right));
  });

  it("is mono if its channels are the same", () => {
    const short = a.subarray(0, 9000);
    expect(analyze([short, short], RATE)).to.eql(analyze(short, RATE));
  });
});

describeWithShared("real stereo recordings", () => {
  it("keep a flute's harmonics from spaced microphones", () => {
    const samples = readRecording("notes/flute_A4").samples.subarray(0, 1.5 * RATE);
    expectSpacedHarmonics(samples, 443);
  });

  it("keep a piano's balance and width", () => {
    const channels = [0, 1].map((channel) => readRecording("piano_A3_stereo", channel).samples);
    // The octave below the note holds only the skirts of its attack, which go where the note does.
    expectBalance(channels, 250, 16000);
    expect(correlation(...play(saved(channels)))).to.be.closeTo(correlation(...channels), 0.1);
  });
});
