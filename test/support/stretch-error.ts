// How well music keeps its spectrogram, its onsets and its peak at another speed. Sounds are mono, at 44.1 kHz.
import { Fourier } from "../../src/math/fourier.js";
import { hann, sampleWindow } from "../../src/math/windows.js";
import { meanSquare, peak, powerDb } from "./meters.js";

const RATE = 44100;
const SIZE = 4096;
const MILLISECOND = 44;
const WINDOW = sampleWindow(hann, SIZE);
const fourier = new Fourier(SIZE);
const spectrum = fourier.createSpectrum();

export const mono = (channels) =>
  channels[0].map((_, i) => channels.reduce((sum, samples) => sum + samples[i], 0) / channels.length);

function magnitudes(samples, centre) {
  fourier.forwardReal(spectrum, samples, Math.floor(centre) - SIZE / 2, WINDOW);
  const values = new Float32Array(SIZE / 2 + 1);
  for (let bin = 0; bin < values.length; bin++)
    values[bin] = Math.sqrt(spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
  return values;
}

/** The power of the difference in magnitudes, in dB of the original's, at the best delay within `reach` times 5 ms. */
export function spectrogramErrorDb(original, played, rate, reach = 6) {
  const errors = new Float64Array(2 * reach + 1);
  let power = 0;
  for (let centre = RATE / 5; centre < original.length - RATE / 5; centre += SIZE / 4) {
    const wanted = magnitudes(original, centre);
    for (const value of wanted) power += value ** 2;
    for (let step = -reach; step <= reach; step++) {
      const found = magnitudes(played, centre / rate + (step * RATE) / 200);
      for (let bin = 0; bin < found.length; bin++) errors[step + reach] += (found[bin] - wanted[bin]) ** 2;
    }
  }
  return powerDb(Math.min(...errors) / power);
}

/** For each millisecond, the level of the next 10 ms over that of 25 to 3 ms before. */
function risesDb(samples) {
  const powers = Float64Array.from(
    { length: samples.length / MILLISECOND },
    (_, i) => meanSquare(samples, i * MILLISECOND, (i + 1) * MILLISECOND) + 1e-9,
  );
  const mean = (from, to) => powers.subarray(from, to).reduce((sum, value) => sum + value, 0) / (to - from);
  return powers.map((_, i) => (i > 30 && i < powers.length - 10 ? powerDb(mean(i, i + 10) / mean(i - 25, i - 3)) : 0));
}

/** The mean rise at the original's sharp onsets, in each of the two. With fewer than three it is NaN. */
export function onsetRisesDb(original, played, rate) {
  const [before, after] = [original, played].map(risesDb);
  const highest = (rises, at, reach) => Math.max(0, ...rises.subarray(Math.max(0, at - reach), at + reach));
  const onsets = [...before.keys()].filter((at) => before[at] > 12 && before[at] === highest(before, at, 60));
  const mean = (riseAt) => (onsets.length < 3 ? NaN : onsets.reduce((sum, at) => sum + riseAt(at), 0) / onsets.length);
  return { original: mean((at) => before[at]), played: mean((at) => highest(after, Math.floor(at / rate), 30)) };
}

export const peakChangeDb = (original, played) => 2 * powerDb(peak(played) / peak(original));
