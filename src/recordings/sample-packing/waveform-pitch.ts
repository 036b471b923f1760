// Quick measures of a waveform's pitch, which spare a struck note its analysis: spectral peaks, and the instantaneous
// frequency of one of them by complex demodulation.
import { Fourier } from "../../math/fourier.js";
import { TWO_PI, clamp, nearestPowerOfTwo } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { hann, sampleWindow } from "../../math/windows.js";
import type { SpectralPeak } from "./waveform.js";

const WINDOW_SECONDS: number = 0.37;
const MAX_PEAKS: number = 24;
/** The bins on each side of a peak that hold its power. */
const LOBE_BINS: number = 3;
/** A recording that is within this many octaves of its key, in any octave, is tuned to it. */
export const TUNING_TOLERANCE: number = 0.06;
/** Under 12 cents is left: a plucked string begins that sharp, and a piano's octaves are stretched on purpose. */
const IN_TUNE: number = 12 / 1200;
const TUNING_HARMONICS: number = 8;
/** A recording with less of its power in the harmonics of its key is taken for a drum, and is not tuned. */
const LEAST_HARMONIC_SHARE: number = 0.3;
const PROBES: number = 15;
const PROBE_SECONDS: number = 0.06;
const PROBE_CYCLES: number = 24;

const transforms: Map<number, Fourier> = /* @__PURE__ */ new Map();

function addPowers(spectrum: Float64Array, powers: Float64Array): void {
  for (let bin = 0; bin < powers.length; bin++) powers[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
}

/** The bins that are the highest within `reach` of them, each at the centre of that lobe's power. */
function pickPeaks(powers: Float64Array, reach: number, binHz: number): SpectralPeak[] {
  const total = powers.reduce((sum, power) => sum + power);
  const peaks: SpectralPeak[] = [];
  for (let bin = 1; bin < powers.length - 1; bin++) {
    if (!(powers[bin] > 1e-5 * total) || powers[bin] < Math.max(powers[bin - 1], powers[bin + 1])) continue;
    const first = Math.max(0, bin - reach);
    const lobe = powers.subarray(first, bin + reach + 1);
    if (lobe.some((power) => power > powers[bin])) continue;
    const power = lobe.reduce((sum, each) => sum + each);
    const centre = lobe.reduce((sum, each, i) => sum + each * (first + i), 0) / power;
    peaks.push({ hz: centre * binHz, share: power / total });
  }
  return peaks;
}

/** The strongest peaks in the spectrum of the first `length` samples, or of as many as a window holds. */
export function* findPeaks(channels: Float32Array[], sampleRate: number, length: number): Task<SpectralPeak[]> {
  const size = nearestPowerOfTwo(Math.max(64, WINDOW_SECONDS * sampleRate));
  const fourier = transforms.get(size) ?? new Fourier(size);
  transforms.set(size, fourier);
  yield 0;
  const window = sampleWindow(hann, clamp(length, 1, size), 0.5);
  const [spectrum, powers] = [fourier.createSpectrum(), new Float64Array(size / 2)];
  for (const samples of channels) {
    yield 0;
    fourier.forwardReal(spectrum, samples, 0, window);
    addPowers(spectrum, powers);
  }
  yield 0;
  const peaks = pickPeaks(powers, Math.ceil((LOBE_BINS * size) / window.length), sampleRate / size);
  return peaks.sort((a, b) => b.share - a.share).slice(0, MAX_PEAKS);
}

/** The note that plays a waveform untransposed: its key, corrected by the peaks that lie near the key's harmonics. */
export function tunedRoot(peaks: SpectralPeak[], keyHz: number): number {
  let [share, sum, weight] = [0, 0, 0];
  for (const peak of peaks) {
    const number = Math.max(1, Math.round(peak.hz / keyHz));
    const octaves = Math.log2(peak.hz / (number * keyHz));
    if (number > TUNING_HARMONICS || Math.abs(octaves) > TUNING_TOLERANCE) continue;
    share += peak.share;
    // A stiff string's upper partials lie sharp, so they count for less.
    sum += (octaves * peak.share) / number ** 2;
    weight += peak.share / number ** 2;
  }
  return share > LEAST_HARMONIC_SHARE && Math.abs(sum / weight) > IN_TUNE ? keyHz * 2 ** (sum / weight) : keyHz;
}

/** The phase at `start` of the sinusoid near `step` radians a sample. */
function phaseAt(samples: Float32Array, start: number, step: number, window: Float64Array): number {
  const [stepRe, stepIm] = [Math.cos(step), -Math.sin(step)];
  let [re, im, turnRe, turnIm] = [0, 0, 1, 0];
  for (let i = 0; i < window.length && start + i < samples.length; i++) {
    re += window[i] * samples[start + i] * turnRe;
    im += window[i] * samples[start + i] * turnIm;
    const next = turnRe * stepRe - turnIm * stepIm;
    turnIm = turnRe * stepIm + turnIm * stepRe;
    turnRe = next;
  }
  return Math.atan2(im, re);
}

/** How far the partial near `hz` wanders in the first `length` samples, in cents. The median passes over beats. */
export function wanderCents(samples: Float32Array, sampleRate: number, hz: number, length: number): number {
  const step = (TWO_PI * hz) / sampleRate;
  const size = Math.ceil(Math.min(length / 2, Math.max(PROBE_SECONDS, PROBE_CYCLES / hz) * sampleRate));
  const [window, lag] = [sampleWindow(hann, size), Math.ceil(size / 8)];
  const cents = Float64Array.from({ length: PROBES }, (_, probe) => {
    const start = Math.round(((probe + 0.5) / PROBES) * Math.max(0, length - size - lag));
    const turns =
      (phaseAt(samples, start + lag, step, window) - phaseAt(samples, start, step, window) - step * lag) / TWO_PI;
    return ((1200 / Math.LN2) * TWO_PI * (turns - Math.round(turns))) / (step * lag);
  }).sort();
  // For a normal distribution, the RMS deviation is 1.48 times the median one.
  return 1.48 * cents.map((value) => Math.abs(value - cents[PROBES >> 1])).sort()[PROBES >> 1];
}
