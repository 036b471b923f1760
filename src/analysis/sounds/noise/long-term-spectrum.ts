// The bands of the noise model, and the long-term average power in each (Welch's method).
import { erbToHz, hzToErb, nearestPowerOfTwo } from "../../../math/scalars.js";
import { hann } from "../../../math/windows.js";
import type { Task } from "../../../math/task.js";
import { BandMeter } from "../../stft/band-meter.js";

const LOWEST_HZ: number = 12;
const NARROWEST_HZ: number = 7;
/** Low bands are a sixth of an octave wide, and high ones a fraction of an ERB. */
const WIDTH_PER_HZ: number = 0.12;
const WIDTH_ERBS: number = 0.7;

/** This is long enough to resolve the narrowest band. */
const WINDOW_SECONDS: number = 0.37;
/** The squares of Hann windows sum to a constant at this overlap. */
const HOPS_PER_WINDOW: number = 3;
/** The sound is faded at both ends: an abrupt cut would leak low frequencies into all bands. */
const FADE_SECONDS: number = 0.023;
const FADE_SHARE: number = 0.25;

export function noiseEdges(sampleRate: number): Float32Array {
  const edges = [LOWEST_HZ];
  for (let hz = LOWEST_HZ; hz < sampleRate / 2;) {
    const width = Math.min(Math.max(NARROWEST_HZ, WIDTH_PER_HZ * hz), erbToHz(hzToErb(hz) + WIDTH_ERBS) - hz);
    hz = hz + 1.5 * width < sampleRate / 2 ? hz + width : sampleRate / 2;
    edges.push(hz);
  }
  return Float32Array.from(edges);
}

export function* longTermPowers(samples: Float32Array, sampleRate: number, edges: Float32Array): Task<Float64Array> {
  const { length } = samples;
  const size = nearestPowerOfTwo(WINDOW_SECONDS * sampleRate);
  const hop = Math.round(size / HOPS_PER_WINDOW);
  const edgeBins = Array.from(edges, (hz) => (hz * size) / sampleRate);
  const meter = new BandMeter(size, edgeBins);
  const fade = Math.min(FADE_SECONDS * sampleRate, FADE_SHARE * length);
  const weights = new Float32Array(size);
  const powers = new Float32Array(edges.length - 1);
  const totals = new Float64Array(powers.length);
  let weightSquares = 0;
  yield 0;
  for (let start = hop - size; start < length; start += hop) {
    const isWhole = start >= fade && start + size <= length - fade;
    if (isWhole) weightSquares += meter.windowSquares;
    for (let i = 0; i < size && !isWhole; i++) {
      const inside = Math.min(start + i + 0.5, length - start - i - 0.5);
      weights[i] = inside < 0 ? 0 : meter.window[i] * (inside < fade ? hann(inside / (2 * fade)) : 1);
      weightSquares += weights[i] * weights[i];
    }
    meter.measureWithoutMean(samples, start, isWhole ? meter.window : weights, powers, 0);
    for (let band = 0; band < totals.length; band++) totals[band] += powers[band];
    yield Math.max(0, start / length);
  }
  return totals.map((total) => (total * meter.windowSquares) / weightSquares || 0);
}
