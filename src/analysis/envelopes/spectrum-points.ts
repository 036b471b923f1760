// The long-term average spectrum (Welch's method), reduced to the points that a spectral envelope should pass through.
import { Fourier } from "../../math/fourier.js";
import { erbToHz, hzToErb, nextPowerOfTwo } from "../../math/scalars.js";
import { blackmanHarris, sampleWindow } from "../../math/windows.js";
import { estimateF0 } from "../peaks/harmonic-tracker.js";
import { WindowChooser } from "../peaks/window-chooser.js";
import { type Task, stage } from "../../math/task.js";

const LOWEST_HZ: number = 30;
const HIGHEST_HZ: number = 20000;
const WINDOW_SECONDS: number = 0.16;
const PITCH_PROBES: number = 48;
const BANDS_PER_ERB: number = 4;

/** An abrupt start or end would leak over the whole spectrum. */
const FADE_SECONDS: number = 0.002;

export interface SpectrumPoint {
  hz: number;
  /** Power per hertz, on any scale. */
  density: number;
}

export interface SpectrumPoints {
  points: SpectrumPoint[];
  topHz: number;
}

/** The mean spectrum of a sound, with one point for each harmonic if it has a pitch, so that the gaps do not count. */
export function* spectrumPoints(samples: Float32Array, sampleRate: number): Task<SpectrumPoints> {
  const pitchHz = yield* stage(typicalPitch(samples, sampleRate), 0, 0.1);
  const powers = yield* stage(meanPowers(samples, sampleRate), 0.1, 1);
  const binHz = sampleRate / 2 / (powers.length - 1);
  const topHz = Math.min(HIGHEST_HZ, 0.49 * sampleRate);
  const points: SpectrumPoint[] = [];
  for (let low = pitchHz / 2 || LOWEST_HZ, high; ; low = high) {
    high = pitchHz > 0 ? low + pitchHz : erbToHz(hzToErb(low) + 1 / BANDS_PER_ERB);
    if (high > topHz) break;
    let power = 0;
    for (let bin = Math.round(low / binHz); bin <= Math.round(high / binHz); bin++) {
      power += powers[bin] * (Math.min(bin + 0.5, high / binHz) - Math.max(bin - 0.5, low / binHz));
    }
    points.push({ hz: (low + high) / 2, density: power / (high - low) });
  }
  return { points, topHz };
}

/** The median pitch of the loud moments, or 0 if most of the sound has none. */
function* typicalPitch(samples: Float32Array, sampleRate: number): Task<number> {
  const finder = yield* stage(new WindowChooser(samples, sampleRate).choose(0, samples.length), 0, 0.5);
  const probes: { hz: number; power: number }[] = [];
  for (let probe = 0.5; probe < PITCH_PROBES; probe++) {
    const peaks = finder.find(samples, Math.round((probe / PITCH_PROBES) * samples.length));
    probes.push({ hz: estimateF0(peaks, finder), power: finder.power });
    yield 0.5 + probe / PITCH_PROBES / 2;
  }
  const total = probes.reduce((sum, { power }) => sum + power, 0);
  const pitched = probes.filter(({ hz }) => hz > 0).sort((a, b) => a.hz - b.hz);
  let remaining = pitched.reduce((sum, { power }) => sum + power, 0) / 2;
  return remaining < total / 4 ? 0 : (pitched.find(({ power }) => (remaining -= power) <= 0)?.hz ?? 0);
}

/** Welch's estimate, with frames that reach past both ends so that a strike at the very start counts in full. */
function* meanPowers(samples: Float32Array, sampleRate: number): Task<Float64Array> {
  const length = Math.round(WINDOW_SECONDS * sampleRate);
  const window = sampleWindow(blackmanHarris, length);
  const fourier = new Fourier(nextPowerOfTwo(length));
  const spectrum = fourier.createSpectrum();
  const frame = new Float64Array(length);
  const powers = new Float64Array(fourier.size / 2 + 1);
  const hop = Math.round(length / 4);
  for (let start = hop - length; start < samples.length; start += hop) {
    const [from, to] = [Math.max(0, start), Math.min(samples.length, start + length)];
    let sum = 0;
    let weight = 1e-30;
    for (let i = from; i < to; i++) {
      sum += window[i - start] * samples[i];
      weight += window[i - start];
    }
    frame.fill(0);
    for (let i = from; i < to; i++) {
      const fade = Math.min(1, Math.min(i + 1, samples.length - i) / (FADE_SECONDS * sampleRate));
      frame[i - start] = fade * fade * (3 - 2 * fade) * (samples[i] - sum / weight);
    }
    fourier.forwardReal(spectrum, frame, 0, window);
    for (let bin = 0; bin < powers.length; bin++) powers[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    yield from / samples.length || 0;
  }
  return powers;
}
