// The compass of each real instrument, and a tuner.
import { noteHz } from "../../src/math/notes.js";
import { hann } from "../../src/math/windows.js";

export const INSTRUMENT_RANGES = {
  guitar: ["E2", "C6"],
  nylonGuitar: ["E2", "B5"],
  harp: ["C1", "G7"],
  pluckedBass: ["E1", "G4"],
  kalimba: ["G3", "E6"],
  musicBox: ["C4", "G7"],
  handpan: ["C3", "F5"],
  vibraphone: ["F3", "F6"],
  xylophone: ["F4", "C8"],
  glockenspiel: ["G5", "C8"],
};

/** Every semitone of an instrument's range, in Hz. */
export function pitchesOf(preset) {
  const [lowest, highest] = INSTRUMENT_RANGES[preset].map(noteHz);
  return Array.from({ length: Math.round(12 * Math.log2(highest / lowest)) + 1 }, (_, i) => lowest * 2 ** (i / 12));
}

/** The cents from `hz` to the tallest peak of the spectrum within a semitone of it. */
export function centsFrom(samples, hz, sampleRate) {
  // The signal is shifted down by `hz` and summed in short blocks, which makes each trial frequency cheap.
  const block = 32;
  const [re, im] = [0, 1].map(() => new Float64Array(Math.ceil(samples.length / block)));
  samples.forEach((sample, i) => {
    const [value, angle] = [sample * hann(i / samples.length), (2 * Math.PI * hz * i) / sampleRate];
    re[Math.floor(i / block)] += value * Math.cos(angle);
    im[Math.floor(i / block)] -= value * Math.sin(angle);
  });
  function power(cents) {
    const step = (2 * Math.PI * hz * (2 ** (cents / 1200) - 1) * block) / sampleRate;
    let [x, y] = [0, 0];
    for (let i = 0; i < re.length; i++) {
      const [cos, sin] = [Math.cos(step * i), Math.sin(step * i)];
      x += re[i] * cos + im[i] * sin;
      y += im[i] * cos - re[i] * sin;
    }
    return x * x + y * y;
  }
  function tallest(centre, step, count) {
    const trials = Array.from({ length: 2 * count + 1 }, (_, i) => centre + (i - count) * step);
    const powers = trials.map(power);
    return trials[powers.indexOf(Math.max(...powers))];
  }
  return tallest(tallest(0, 1, 100), 0.05, 20);
}
