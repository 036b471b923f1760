// Removes estimation noise from band powers, by shrinking the details of a Laplacian pyramid over time. Resynthesis
// adds its own fluctuations, and measured ones on top would warble when stretched and ring when frozen.
import { clamp, lerp } from "../../../math/scalars.js";
import { type Task, stage } from "../../../math/task.js";
import { type Resolution, type Smoothings, detailVariance } from "./estimator-variance.js";
import { WeakModulation } from "./weak-modulation.js";

/** Variances are pooled over this many bands, and frames, on either side. */
const POOLED_BANDS: number = 3;
const POOLED_FRAMES: number = 2;
/** Changes count as noise up to the first multiple of the expected variance, and as signal from the second. */
const NOISE_RATIO: number = 2;
const SIGNAL_RATIO: number = 3.5;
/** Weak modulation is estimated from about this many frames. */
const SURVEYED_FRAMES: number = 1000;
const TINY_POWER: number = 1e-30;
const TINY_ROOT: number = 1e-15;
const FRAMES_PER_PAUSE: number = 256;

/** Works in place. A detail is kept as far as it exceeds stationary noise. Bands get their mean power from `means`. */
export function* smoothPowers(
  powers: Float32Array,
  means: Float64Array,
  resolutions: Resolution[],
  interval: number,
): Task<void> {
  const bands = resolutions.length;
  const frames = powers.length / bands;
  yield* stage(smoothLevel(powers, resolutions, interval, 0), 0, 0.9);
  const totals = yield* stage(bandTotals(powers, bands), 0.9, 0.95);
  const scales = means.map((mean, band) => (mean * frames) / totals[band]);
  for (let at = 0; at < powers.length; at += bands) {
    for (let band = 0; band < bands; band++) powers[at + band] *= scales[band];
    if (at % (bands * FRAMES_PER_PAUSE) === 0) yield 0.95;
  }
}

/** The gain for a detail, given its variance over that of stationary noise. */
function shrinkageGain(varianceRatio: number): number {
  return (1 - 1 / varianceRatio) * clamp((varianceRatio - NOISE_RATIO) / (SIGNAL_RATIO - NOISE_RATIO), 0, 1) || 0;
}

/** A narrow band of a short recording has an uncertain mean, so it is shrunk towards its neighbours. */
export function smoothMeans(means: Float64Array, resolutions: Resolution[], seconds: number): Float64Array {
  const sumAround = (band: number, value: (other: number) => number): number => {
    let sum = 0;
    const last = Math.min(means.length - 1, band + POOLED_BANDS);
    for (let other = Math.max(0, band - POOLED_BANDS); other <= last; other++) sum += value(other);
    return sum;
  };
  const width = (band: number): number => resolutions[band].widthHz;
  const smooth = means.map(
    (_, band) => TINY_POWER + (width(band) * sumAround(band, (other) => means[other])) / sumAround(band, width),
  );
  const varianceRatio = (band: number): number =>
    (2 * (Math.sqrt(means[band] / smooth[band]) - 1)) ** 2 * width(band) * seconds;
  // An empty band beside a loud one is never estimation noise, however short the sound.
  return means.map((mean, band) =>
    mean < smooth[band] / 4 || mean > 3 * smooth[band]
      ? mean
      : lerp(smooth[band], mean, shrinkageGain(sumAround(band, varianceRatio) / sumAround(band, () => 1))),
  );
}

function* bandTotals(powers: Float32Array, bands: number): Task<Float64Array> {
  const totals = new Float64Array(bands).fill(TINY_POWER);
  for (let at = 0; at < powers.length; at += bands) {
    for (let band = 0; band < bands; band++) totals[band] += powers[at + band];
    if (at % (bands * FRAMES_PER_PAUSE) === 0) yield at / powers.length;
  }
  return totals;
}

/** `spread` is the variance, in seconds squared, of the smoothing that `powers` has had. */
function* smoothLevel(powers: Float32Array, resolutions: Resolution[], interval: number, spread: number): Task<void> {
  const bands = resolutions.length;
  const frames = powers.length / bands;
  if (frames === 1) return;
  const coarse = yield* stage(downsample(powers, bands), 0, 0.1);
  const smoothedCoarse = coarse.slice();
  yield* stage(smoothLevel(smoothedCoarse, resolutions, 2 * interval, spread + interval ** 2), 0.1, 0.5);

  const smoothings: Smoothings = [spread, spread + 2 * interval ** 2];
  const weights = Float64Array.from(resolutions, (resolution) => 1 / detailVariance(resolution, smoothings));
  const rows = 2 * POOLED_FRAMES + 1;
  // Ring buffers around the current frame: each power's change from its smoothed value, and its variance ratio.
  const [changes, varianceRatios] = [0, 1].map(() => new Float64Array(rows * bands));
  const [pooled, smooth, kept] = [0, 1, 2].map(() => new Float64Array(bands));
  const measure = (frame: number, row: number): void => {
    upsample(coarse, frame, smooth);
    // The square root makes a power's distribution nearly normal.
    for (let band = 0; band < bands; band++)
      changes[row + band] =
        2 * Math.sqrt((powers[frame * bands + band] + TINY_POWER) / (smooth[band] + TINY_POWER)) - 2;
  };

  const weak = new WeakModulation(resolutions, smoothings);
  for (let frame = 0; frame < frames; frame += 1 + 2 * Math.floor(frames / SURVEYED_FRAMES / 2)) {
    measure(frame, 0);
    weak.accumulate(changes, 0);
  }
  const hasWeak = weak.computeGains();
  yield 0.5;

  const smoothFrame = (frame: number): void => {
    const ahead = frame + POOLED_FRAMES;
    const row = (ahead % rows) * bands;
    if (ahead < frames) measure(ahead, row);
    for (let band = 0; band < bands; band++) {
      const varianceRatio = ahead < frames ? changes[row + band] * changes[row + band] * weights[band] : 0;
      pooled[band] += varianceRatio - varianceRatios[row + band];
      varianceRatios[row + band] = varianceRatio;
    }
    if (frame < 0) return;

    const rowCount = Math.min(frames - 1, ahead) - Math.max(0, frame - POOLED_FRAMES) + 1;
    const own = (frame % rows) * bands;
    upsample(smoothedCoarse, frame, smooth);
    if (hasWeak) weak.apply(changes, own, kept);
    for (let band = -POOLED_BANDS, sum = 0; band < bands; band++) {
      if (band + POOLED_BANDS < bands) sum += pooled[band + POOLED_BANDS];
      if (band > POOLED_BANDS) sum -= pooled[band - POOLED_BANDS - 1];
      if (band < 0) continue;
      const count = Math.min(bands - 1, band + POOLED_BANDS) - Math.max(0, band - POOLED_BANDS) + 1;
      const varianceRatio = sum / (rowCount * count);
      const change = changes[own + band];
      let root = Math.max(1 + Math.max(Math.min(-1, change), kept[band]) / 2, TINY_ROOT);
      if (varianceRatio > NOISE_RATIO)
        root *= Math.exp(shrinkageGain(varianceRatio) * Math.log((1 + change / 2 + TINY_ROOT) / root));
      powers[frame * bands + band] = smooth[band] * root * root;
    }
  };
  for (let frame = -POOLED_FRAMES; frame < frames; frame++) {
    smoothFrame(frame);
    if (frame % FRAMES_PER_PAUSE === 0) yield 0.5 + (0.5 * frame) / frames;
  }
}

/** Every second frame, after smoothing by 1, 4, 6, 4, 1. */
function* downsample(powers: Float32Array, bands: number): Task<Float32Array> {
  const frames = powers.length / bands;
  const coarse = new Float32Array(Math.ceil(frames / 2) * bands);
  const weights = [1, 4, 6, 4, 1];
  for (let frame = 0; frame < frames; frame += 2) {
    const first = Math.max(0, frame - 2);
    const last = Math.min(frames - 1, frame + 2);
    let total = 0;
    for (let other = first; other <= last; other++) total += weights[other - frame + 2];
    for (let other = first; other <= last; other++) {
      const weight = weights[other - frame + 2] / total;
      for (let band = 0; band < bands; band++)
        coarse[(frame / 2) * bands + band] += weight * powers[other * bands + band];
    }
    if (frame % FRAMES_PER_PAUSE === 0) yield frame / frames;
  }
  return coarse;
}

/** Interpolates one frame at the original rate from the result of `downsample`. */
function upsample(coarse: Float32Array, frame: number, row: Float64Array): void {
  const bands = row.length;
  const at = (frame >> 1) * bands;
  const before = Math.max(0, at - bands);
  const after = Math.min(coarse.length - bands, at + bands);
  const [weightBefore, weightAt, weightAfter] = frame % 2 === 0 ? [0.125, 0.75, 0.125] : [0, 0.5, 0.5];
  for (let band = 0; band < bands; band++)
    row[band] =
      weightBefore * coarse[before + band] + weightAt * coarse[at + band] + weightAfter * coarse[after + band];
}
