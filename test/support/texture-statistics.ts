// What tells one texture from another, and from noise with the same spectrum. They run in Node and in browsers.
import { Fourier } from "../../src/math/fourier.js";
import { Random } from "../../src/math/random.js";
import { TWO_PI, erbToHz, hzToErb, lerp, nextPowerOfTwo } from "../../src/math/scalars.js";
import { bandDb, correlation, kurtosis, meanSquare, octaveBands, powerDb, powerSpectrum } from "./meters.js";

/** A high shelf and a high-pass, as b0, b1, b2, a1 and a2. */
const K_WEIGHTING = [
  [1.530841, -2.65098, 1.169079, -1.663655, 0.712595],
  [1, -2, 1, -1.98917, 0.989199],
];

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const median = (values) => Float64Array.from(values).sort()[values.length >> 1];
export const deviation = (values) => Math.sqrt(meanSquare(values) - mean(values) ** 2);

/** Fourth-order Butterworth: a low-pass if `sign` is 1, and a high-pass if it is -1. */
function butterworth(samples, sampleRate, cutoffHz, sign) {
  const output = Float64Array.from(samples);
  const k = Math.tan((Math.PI * cutoffHz) / sampleRate);
  for (const damping of [2 * Math.cos(Math.PI / 8), 2 * Math.cos((3 * Math.PI) / 8)]) {
    const scale = 1 / (1 + damping * k + k * k);
    const [b0, a1, a2] = [sign > 0 ? k * k : 1, 2 * (k * k - 1), 1 - damping * k + k * k].map((value) => value * scale);
    for (let i = 0, z1 = 0, z2 = 0; i < output.length; i++) {
      const input = b0 * output[i];
      output[i] = input + z1;
      z1 = z2 + 2 * sign * input - a1 * output[i];
      z2 = input - a2 * output[i];
    }
  }
  return output;
}

export const highPass = (samples, sampleRate, cutoffHz = 1000) => butterworth(samples, sampleRate, cutoffHz, -1);

const blockPowers = (samples, length) =>
  Float64Array.from({ length: samples.length / length }, (_, i) => meanSquare(samples, i * length, (i + 1) * length));
const around = (values, index, reach) => values.subarray(Math.max(0, index - reach), index + reach + 1);
const isLargestNearby = (powers, block) => around(powers, block, 14).every((power) => power <= powers[block]);

/** The first sample of each 1 ms block whose power is 12 dB over the median and the largest within 14 ms on either side. */
export function findEvents(highPassed, sampleRate) {
  const length = Math.round(sampleRate / 1000);
  const powers = blockPowers(highPassed, length);
  const threshold = median(powers) * 10 ** 1.2;
  const isEvent = (block) => powers[block] > threshold && isLargestNearby(powers, block);
  return [...powers.keys()].filter(isEvent).map((block) => block * length);
}

/**
 * Small events in a sound whose level moves, such as splashes and the ticks of leaves. Each is a 1 ms block above 2 kHz that
 * is `heightDb` over the median of the 100 ms about it, and the largest within 14 ms on either side.
 */
export function ticksPerSecond(samples, sampleRate, heightDb) {
  const powers = blockPowers(highPass(samples, sampleRate, 2000), Math.round(sampleRate / 1000));
  const isTick = (power, block) =>
    isLargestNearby(powers, block) && powerDb(power / median(around(powers, block, 50))) > heightDb;
  return (powers.filter(isTick).length * sampleRate) / samples.length;
}

/**
 * How distinct the claps of a peal are: the standard deviation, in dB, of the level from 100 Hz to 2 kHz in 20 ms frames
 * about its running median of 220 ms. Only the frames where that median is within 20 dB of its highest count.
 */
export function clapDeviation(samples, sampleRate) {
  const band = butterworth(highPass(samples, sampleRate, 100), sampleRate, 2000, 1);
  const levels = blockPowers(band, Math.round(sampleRate / 50)).map(powerDb);
  const medians = levels.map((_, frame) => median(around(levels, frame, 5)));
  const floor = Math.max(...medians) - 20;
  return deviation(levels.map((level, frame) => level - medians[frame]).filter((_, frame) => medians[frame] > floor));
}

/** The frequency that splits the power above 25 Hz in two. */
export function medianHz(samples, sampleRate) {
  const power = powerSpectrum(samples);
  let hz = 50;
  while (bandDb(power, sampleRate, 25, hz) < bandDb(power, sampleRate, 25, sampleRate / 2) - 3) hz *= 1.03;
  return hz;
}

/** The mean, over all pairs, of the RMS difference between two lists of octave levels, each less its own mean. */
export function shapeDifference(shapes) {
  return mean(
    shapes.flatMap((a, i) => shapes.slice(0, i).map((b) => deviation(a.map((db, octave) => db - b[octave])))),
  );
}

/** The eight octaves from 63 Hz to 8 kHz, in dB below the strongest. */
export function octaveLevels(samples, sampleRate) {
  const power = powerSpectrum(samples, 8192);
  const levels = octaveBands(62, 8000, 1).map(({ low, high }) => bandDb(power, sampleRate, low, high));
  return levels.map((level) => level - Math.max(...levels));
}

/** Kurtosis and events are taken above 1 kHz. */
export function textureStatistics(samples, sampleRate) {
  const high = highPass(samples, sampleRate);
  return {
    kurtosis: kurtosis(high),
    eventsPerSecond: (findEvents(high, sampleRate).length * sampleRate) / samples.length,
    octaveLevels: octaveLevels(samples, sampleRate),
  };
}

/** The correlation of the channels in the octave about each frequency, from the spectra of their sum and difference. */
export function octaveCorrelations({ left, right }, sampleRate, centresHz) {
  const [sum, difference] = [1, -1].map((sign) => left.map((sample, i) => sample + sign * right[i]));
  const spectra = [sum, difference, left, right].map((samples) => powerSpectrum(samples));
  return centresHz.map((hz) => {
    const powers = spectra.map((power) => 10 ** (bandDb(power, sampleRate, hz / Math.SQRT2, hz * Math.SQRT2) / 10));
    return (powers[0] - powers[1]) / (4 * Math.sqrt(powers[2] * powers[3]));
  });
}

/** The power of each 100 ms after the K-weighting of ITU-R BS.1770, summed over the channels. It needs 44.1 kHz. */
function weightedPowers({ left, right }) {
  const channels = [left, right].map((samples) => {
    const output = Float64Array.from(samples);
    for (const [b0, b1, b2, a1, a2] of K_WEIGHTING) {
      for (let i = 0, z1 = 0, z2 = 0; i < output.length; i++) {
        const input = output[i];
        output[i] = b0 * input + z1;
        z1 = z2 + b1 * input - a1 * output[i];
        z2 = b2 * input - a2 * output[i];
      }
    }
    return output;
  });
  return Array.from({ length: left.length / 4410 }, (_, i) =>
    channels.reduce((sum, samples) => sum + meanSquare(samples, 4410 * i, 4410 * (i + 1)), 0),
  );
}

/** In LUFS, with no gate. */
export const loudness = (sound) => powerDb(mean(weightedPowers(sound))) - 0.691;

/** In LUFS, of the loudest 400 ms: the maximum momentary loudness of EBU Tech 3341. */
export function maxMomentaryLoudness(sound) {
  const powers = weightedPowers(sound);
  return powerDb(Math.max(...powers.slice(3).map((_, i) => mean(powers.slice(i, i + 4))))) - 0.691;
}

/** In LU, from the 10th to the 95th percentile of the loudness of 3 s, as in EBU Tech 3342. */
export function loudnessRange(sound) {
  const powers = weightedPowers(sound);
  const sorted = Float64Array.from(powers.slice(29), (_, i) => mean(powers.slice(i, i + 30))).sort();
  return powerDb(sorted[Math.round(0.95 * (sorted.length - 1))] / sorted[Math.round(0.1 * (sorted.length - 1))]);
}

function wholeSpectrum(samples) {
  const fourier = new Fourier(nextPowerOfTwo(samples.length));
  const spectrum = fourier.createSpectrum();
  fourier.forwardReal(spectrum, samples);
  return { fourier, spectrum };
}

/** Gaussian noise with the length, level and long-term spectrum of `samples`: the control that a texture must beat. */
export function spectrumMatchedNoise(samples, seed = 0) {
  const { fourier, spectrum } = wholeSpectrum(samples);
  const random = new Random(seed);
  for (let i = 2; i < fourier.size; i += 2) {
    const [magnitude, phase] = [Math.hypot(spectrum[i], spectrum[i + 1]), TWO_PI * random.uniform()];
    spectrum[i] = magnitude * Math.cos(phase);
    spectrum[i + 1] = magnitude * Math.sin(phase);
  }
  const noise = new Float32Array(fourier.size);
  fourier.inverseReal(noise, spectrum);
  const scale = Math.sqrt(fourier.size / samples.length);
  return noise.slice(0, samples.length).map((sample) => sample * scale);
}

const COCHLEAR_BANDS = 24;
const ENVELOPE_RATE = 400;
const BAND_DISTANCES = [1, 2, 3, 5, 8, 11];
const MODULATION_EDGES_HZ = [0.5, 1, 2, 4, 8, 16, 32, 64, 128, 200];

/** The envelopes of half-cosine filters, evenly spaced in ERB from 50 Hz to 14 kHz, raised to the power 0.3. */
function cochlearEnvelopes(samples, sampleRate) {
  const { fourier, spectrum } = wholeSpectrum(samples);
  const binHz = sampleRate / fourier.size;
  const edge = (index) => lerp(hzToErb(50), hzToErb(14000), index / (COCHLEAR_BANDS + 1));
  const transforms = {};
  return Array.from({ length: COCHLEAR_BANDS }, (_, band) => {
    const [low, high] = [edge(band), edge(band + 2)];
    const [first, last] = [low, high].map((erb) => Math.round(erbToHz(erb) / binHz));
    // Moving a band down to 0 Hz keeps its envelope, and lets a short transform find it.
    const size = nextPowerOfTwo(Math.max(last - first, (4 * ENVELOPE_RATE) / binHz));
    const short = (transforms[size] ??= new Fourier(size));
    const [bins, analytic] = [short.createSpectrum(), short.createSpectrum()];
    for (let bin = first; bin < last; bin++) {
      const gain = size * Math.sin((Math.PI * (hzToErb(bin * binHz) - low)) / (high - low));
      bins[2 * (bin - first)] = gain * spectrum[2 * bin];
      bins[2 * (bin - first) + 1] = gain * spectrum[2 * bin + 1];
    }
    short.inverse(analytic, bins);
    const step = (size * binHz) / ENVELOPE_RATE;
    return Float64Array.from({ length: (samples.length / sampleRate) * ENVELOPE_RATE }, (_, frame) => {
      const [from, to] = [Math.floor(frame * step), Math.floor((frame + 1) * step)];
      let sum = 0;
      for (let i = from; i < to; i++) sum += (analytic[2 * i] ** 2 + analytic[2 * i + 1] ** 2) ** 0.15;
      return sum / (to - from);
    });
  });
}

function modulationDepths(deviations) {
  const { fourier, spectrum } = wholeSpectrum(deviations);
  const bins = MODULATION_EDGES_HZ.map((hz) => Math.ceil((hz * fourier.size) / ENVELOPE_RATE));
  const scale = 2 / (fourier.size * deviations.length);
  return bins.slice(1).map((end, octave) => {
    const part = spectrum.subarray(2 * bins[octave], 2 * end);
    return Math.sqrt(meanSquare(part) * part.length * scale);
  });
}

/**
 * McDermott and Simoncelli's statistics of cochlear envelopes, each class as one list. None depends on level: means are
 * relative to their average, and `variation` (the standard deviation) and `modulation` (its share in each octave of
 * rate) to the band's mean.
 */
export function envelopeStatistics(samples, sampleRate) {
  const envelopes = cochlearEnvelopes(samples, sampleRate);
  const means = envelopes.map(mean);
  const deviations = envelopes.map((envelope, band) => envelope.map((value) => value / means[band] - 1));
  return {
    mean: means.map((value) => value / mean(means)),
    variation: deviations.map((band) => Math.sqrt(meanSquare(band))),
    skew: deviations.map((band) => mean(band.map((value) => value ** 3)) / meanSquare(band) ** 1.5),
    correlation: BAND_DISTANCES.flatMap((distance) =>
      deviations.slice(distance).map((band, below) => correlation(band, deviations[below])),
    ),
    modulation: deviations.flatMap(modulationDepths),
  };
}

/** The root mean square difference between two `envelopeStatistics`, class by class. */
export function envelopeDistances(a, b) {
  const distance = (name) => Math.sqrt(meanSquare(a[name].map((value, i) => value - b[name][i])));
  return Object.fromEntries(Object.keys(a).map((name) => [name, distance(name)]));
}
