// Measurements that tests and benchmarks share. They run in Node and in browsers.
import { Fourier } from "../../src/math/fourier.js";
import { nextPowerOfTwo } from "../../src/math/scalars.js";
import { hann, sampleWindow } from "../../src/math/windows.js";

export const powerDb = (power) => 10 * Math.log10(power);

export function meanSquare(samples, start = 0, end = samples.length) {
  let sum = 0;
  for (let i = start; i < end; i++) sum += samples[i] ** 2;
  return sum / (end - start);
}

export const levelDb = (samples, start = 0, end = samples.length) => powerDb(meanSquare(samples, start, end));

/** NaN if any sample is. */
export function peak(samples, start = 0, end = samples.length) {
  let largest = 0;
  for (let i = start; i < end; i++) largest = Math.max(largest, Math.abs(samples[i]));
  return largest;
}

/** The index of the first sample that is not 0, or -1. */
export const firstSound = (samples) => samples.findIndex((sample) => sample !== 0);

/** The power of the difference against that of the reference, in dB. */
export function errorDb(samples, reference) {
  let error = 0;
  for (let i = 0; i < reference.length; i++) error += (samples[i] - reference[i]) ** 2;
  return powerDb(error / reference.length / meanSquare(reference));
}

/** Of a signal with no offset: 3 for Gaussian noise. */
export function kurtosis(samples) {
  let sum = 0;
  for (const sample of samples) sum += sample ** 4;
  return sum / samples.length / meanSquare(samples) ** 2;
}

export function correlation(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum / a.length / Math.sqrt(meanSquare(a) * meanSquare(b));
}

/** Welch's estimate at half overlap: the power in each of `size / 2 + 1` bins, which add up to the mean square. */
export function powerSpectrum(samples, size = 4096, shape = hann) {
  const fourier = new Fourier(size);
  const spectrum = fourier.createSpectrum();
  const window = sampleWindow(shape, size);
  const power = new Float64Array(size / 2 + 1);
  let frames = 0;
  for (let start = 0; start === 0 || start + size <= samples.length; start += size / 2, frames++) {
    fourier.forwardReal(spectrum, samples, start, window);
    for (let bin = 0; bin < power.length; bin++) power[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  }
  const scale = 2 / (frames * size * size * meanSquare(window));
  return power.map((value, bin) => value * scale * (bin === 0 || bin === size / 2 ? 0.5 : 1));
}

/** The level between two frequencies of a `powerSpectrum`, counting parts of bins. */
export function bandDb(power, sampleRate, lowHz, highHz) {
  const binHz = sampleRate / 2 / (power.length - 1);
  let sum = 0;
  for (let bin = Math.round(lowHz / binHz); bin <= Math.round(highHz / binHz) && bin < power.length; bin++) {
    sum += power[bin] * (Math.min(bin + 0.5, highHz / binHz) - Math.max(bin - 0.5, lowHz / binHz));
  }
  return powerDb(sum);
}

/** Bands of `1 / perOctave` octaves about 1 kHz whose centres lie between two frequencies. */
export function octaveBands(lowHz, highHz, perOctave = 3) {
  const bands = [];
  for (let step = Math.ceil(perOctave * Math.log2(lowHz / 1000)); 1000 * 2 ** (step / perOctave) <= highHz; step++) {
    const [low, centre, high] = [-0.5, 0, 0.5].map((offset) => 1000 * 2 ** ((step + offset) / perOctave));
    bands.push({ low, centre, high });
  }
  return bands;
}

/** The largest normalised match of an excerpt with any other place in the signal: near 1 where it repeats. */
export function repetition(samples, excerptStart, excerptLength) {
  const size = nextPowerOfTwo(4 * excerptLength);
  const fourier = new Fourier(size);
  const excerpt = samples.subarray(excerptStart, excerptStart + excerptLength);
  const [pattern, spectrum] = [fourier.createSpectrum(), fourier.createSpectrum()];
  const matches = new Float64Array(size);
  const excerptEnergy = meanSquare(excerpt) * excerptLength;
  fourier.forwardReal(pattern, excerpt);
  let largest = 0;
  for (let start = 0; start + excerptLength <= samples.length; start += size - excerptLength) {
    fourier.forwardReal(spectrum, samples, start);
    for (let i = 0; i <= size; i += 2) {
      const [re, im] = [spectrum[i], spectrum[i + 1]];
      spectrum[i] = re * pattern[i] + im * pattern[i + 1];
      spectrum[i + 1] = im * pattern[i] - re * pattern[i + 1];
    }
    fourier.inverseReal(matches, spectrum);
    let energy = meanSquare(samples, start, start + excerptLength) * excerptLength;
    for (let at = start; at < start + size - excerptLength && at + excerptLength < samples.length; at++) {
      const isElsewhere = Math.abs(at - excerptStart) >= excerptLength;
      if (isElsewhere && energy > 0)
        largest = Math.max(largest, Math.abs(matches[at - start]) / Math.sqrt(energy * excerptEnergy));
      energy += samples[at + excerptLength] ** 2 - samples[at] ** 2;
    }
  }
  return largest;
}
