import { expect } from "chai";
import { checkShape } from "../../../../src/engine/spectrum/shapes.js";
import { analyzeSpectrum } from "../../../../src/index.js";
import { RATE, harmonics, sound, withNoise } from "../signals.js";

/** Two-pole resonators in series, as in a vocal tract. */
const POLES = [
  [700, 130],
  [1900, 200],
  [3100, 300],
].map(([hz, width]) => {
  const radius = Math.exp((-Math.PI * width) / RATE);
  return [2 * radius * Math.cos((2 * Math.PI * hz) / RATE), -(radius ** 2)];
});
function trueDb(hz) {
  const angle = (2 * Math.PI * hz) / RATE;
  const size = ([a, b]) =>
    Math.hypot(1 - a * Math.cos(angle) - b * Math.cos(2 * angle), a * Math.sin(angle) + b * Math.sin(2 * angle));
  return POLES.reduce((db, pole) => db - 20 * Math.log10(size(pole)), -90);
}
const filtered = (input) =>
  POLES.reduce((samples, [a, b]) => {
    for (let i = 2; i < samples.length; i++) samples[i] = 0.03 * samples[i] + a * samples[i - 1] + b * samples[i - 2];
    return samples;
  }, input);

/** The RMS distance from the true envelope over the formants, whatever the level. */
function distanceDb({ points }, truth = trueDb) {
  const errors = points.filter(([hz]) => hz > 200 && hz < 4000).map(([hz, db]) => db - truth(hz));
  const mean = errors.reduce((a, b) => a + b) / errors.length;
  return Math.sqrt(errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / errors.length);
}

for (const method of ["cepstrum", "lpc"]) {
  describe(`analyzeSpectrum by ${method}`, () => {
    const noise = withNoise(new Float32Array(3 * RATE), 0.1);

    it("finds the filter of a noise, and none in white noise", () => {
      expect(distanceDb(analyzeSpectrum(filtered(noise.slice()), RATE, { method }))).to.be.below(1);
      expect(distanceDb(analyzeSpectrum(noise, RATE, { method }), () => 0)).to.be.below(0.6);
    });

    for (const pitch of [100, 220]) {
      it(`passes through the harmonics of ${pitch} Hz, not the gaps`, () => {
        const note = sound(0.7, (time) =>
          harmonics(pitch * time, 6000 / pitch, (number) => 10 ** (trueDb(number * pitch) / 20)),
        );
        const shape = analyzeSpectrum(note, RATE, { method });
        expect(distanceDb(shape)).to.be.below(1);
        expect(Math.max(...shape.points.map(([, db]) => db))).to.equal(0);
      });
    }

    it("gives a valid shape for anything, and a flat one for silence or an offset", () => {
      for (const samples of [new Float32Array(0), new Float32Array(9000), new Float32Array(9000).fill(0.5)]) {
        expect(analyzeSpectrum(samples, RATE, { method })).to.deep.equal({ points: [[1000, 0]] });
      }
      for (const rate of [3000, 192000]) {
        for (const samples of [Float32Array.of(0, 1, 0), sound(0.2, (time) => harmonics(1400 * time, 1), rate)]) {
          const shape = analyzeSpectrum(samples, rate, { method, order: 200 });
          expect(checkShape("shape", shape)).to.deep.equal(shape);
        }
      }
      expect(() => analyzeSpectrum(noise, RATE, { method: "fft" })).to.throw(/method must be one of/);
    });
  });
}
