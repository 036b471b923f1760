// How far a played note is from a recorded one: the RMS difference of their third-octave spectrograms, in dB.
import { Fourier } from "../../src/math/fourier.js";

const RATE = 44100;
const [SIZE, HOP, BANDS, LOWEST_HZ] = [2048, 512, 24, 63];
const fourier = new Fourier(SIZE);
const spectrum = fourier.createSpectrum();
const window = Float64Array.from({ length: SIZE }, (_, i) => Math.sin((Math.PI * i) / (SIZE - 1)) ** 2);
const bandOfBin = Array.from({ length: SIZE / 2 }, (_, bin) =>
  Math.floor(3 * Math.log2((bin * RATE) / SIZE / LOWEST_HZ)),
);

function firstReaching(samples, share) {
  const level = share * samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return samples.findIndex((sample) => Math.abs(sample) >= level);
}

/** The time from 5% to 50% of the peak, at 44.1 kHz. */
export const riseMs = (samples) => (1000 * (firstReaching(samples, 0.5) - firstReaching(samples, 0.05))) / RATE;

/** The energy of each band of each frame from the onset on, in dB of the whole. */
function spectrogram(samples, length) {
  const onset = Math.max(0, firstReaching(samples, 0.05) - 40);
  const note = samples.subarray(onset, onset + length);
  const frames = Math.floor((length + SIZE / 2) / HOP) + 1;
  const energies = new Float64Array(frames * BANDS);
  for (let frame = 0; frame < frames; frame++) {
    fourier.forwardReal(spectrum, note, frame * HOP - SIZE / 2, window);
    bandOfBin.forEach((band, bin) => {
      if (band >= 0 && band < BANDS)
        energies[frame * BANDS + band] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    });
  }
  const total = energies.reduce((sum, energy) => sum + energy);
  return energies.map((energy) => 10 * Math.log10(energy / total + 1e-14));
}

/** Over the first second of two mono notes at 44.1 kHz. Cells that are 45 dB down in both are left out. */
export function noteErrorDb(real, played) {
  const length = Math.min(RATE, real.length - RATE / 10);
  const [wanted, heard] = [spectrogram(real, length), spectrogram(played, length)];
  const top = wanted.reduce((most, db) => Math.max(most, db));
  let [sum, count] = [0, 0];
  wanted.forEach((db, cell) => {
    if (Math.max(db, heard[cell]) <= top - 45) return;
    sum += (Math.max(db, top - 50) - Math.max(heard[cell], top - 50)) ** 2;
    count++;
  });
  return Math.sqrt(sum / count);
}
