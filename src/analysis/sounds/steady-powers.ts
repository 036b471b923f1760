import { clamp, lerp } from "../../math/scalars.js";
import { type Task, stage } from "../../math/task.js";

/** How a band was measured, which decides how far its power strays by chance. */
export interface Resolution {
  widthHz: number;
  /** The window's equivalent length. Its equivalent bandwidth is the reciprocal. */
  seconds: number;
}

/** Evidence is pooled over this many bands, and frames, on either side. */
const POOLED_BANDS: number = 3;
const POOLED_FRAMES: number = 2;
/** Changes count as chance up to the first multiple of the expected variance, and as real from the second. */
const DOUBTED: number = 2;
const TRUSTED: number = 3.5;
const TINY_POWER: number = 1e-30;
const FRAMES_PER_PAUSE: number = 256;

/**
 * Takes the chance out of measured powers, in place, and keeps the real changes. Fresh noise brings fluctuations of its
 * own; measured ones on top would be heard as a slow gurgle when stretched, and as resonances when frozen.
 *
 * Each level of a pyramid over time is its smoothed self times a detail, and a detail is kept only as far as it is larger
 * than steady noise would give. Each band then gets its power from `means`, steadied in the same way across bands.
 */
export function* steadyPowers(
  powers: Float32Array,
  means: Float64Array,
  resolutions: Resolution[],
  interval: number,
): Task<void> {
  const bands = resolutions.length;
  const frames = powers.length / bands;
  yield* stage(steadyLevel(powers, resolutions, interval, 0), 0, 0.9);
  const totals = yield* stage(bandTotals(powers, bands), 0.9, 0.95);
  const scales = steadyMeans(means, resolutions, frames * interval).map((mean, band) => (mean * frames) / totals[band]);
  for (let at = 0; at < powers.length; at += bands) {
    for (let band = 0; band < bands; band++) powers[at + band] *= scales[band];
    if (at % (bands * FRAMES_PER_PAUSE) === 0) yield 0.95;
  }
}

/** The share of a detail to keep, where details are `surprise` times as large in variance as chance would make them. */
function keptShare(surprise: number): number {
  return (1 - 1 / surprise) * clamp((surprise - DOUBTED) / (TRUSTED - DOUBTED), 0, 1) || 0;
}

/** A narrow band of a short recording has had few cycles to show its level, so it leans on its neighbours. */
function steadyMeans(means: Float64Array, resolutions: Resolution[], seconds: number): Float64Array {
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
  const surprise = (band: number): number =>
    (2 * (Math.sqrt(means[band] / smooth[band]) - 1)) ** 2 * width(band) * seconds;
  // An empty band beside a loud one is never a matter of chance, however short the sound.
  return means.map((mean, band) =>
    mean < smooth[band] / 4 || mean > 3 * smooth[band]
      ? mean
      : lerp(smooth[band], mean, keptShare(sumAround(band, surprise) / sumAround(band, () => 1))),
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

/** `blur` is the variance, in seconds squared, of the smoothing that `powers` has had. */
function* steadyLevel(powers: Float32Array, resolutions: Resolution[], interval: number, blur: number): Task<void> {
  const bands = resolutions.length;
  const frames = powers.length / bands;
  if (frames === 1) return;
  const coarse = yield* stage(halve(powers, bands), 0, 0.1);
  const steady = coarse.slice();
  yield* stage(steadyLevel(steady, resolutions, 2 * interval, blur + interval ** 2), 0.1, 0.5);

  const variances = resolutions.map((resolution) => detailVariance(resolution, blur, blur + 2 * interval ** 2));
  const rows = 2 * POOLED_FRAMES + 1;
  // Rings of the rows around the frame in hand: each power over its smoothed self, and how unlikely that is.
  const details = new Float64Array(rows * bands);
  const surprises = new Float64Array(rows * bands);
  const pooled = new Float64Array(bands);
  const smooth = new Float64Array(bands);
  for (let frame = -POOLED_FRAMES; frame < frames; frame++) {
    const ahead = frame + POOLED_FRAMES;
    const row = (ahead % rows) * bands;
    if (ahead < frames) {
      interpolate(coarse, ahead, smooth);
      for (let band = 0; band < bands; band++) {
        const detail = (details[row + band] =
          (powers[ahead * bands + band] + TINY_POWER) / (smooth[band] + TINY_POWER));
        // The square root makes a power's distribution nearly normal.
        surprises[row + band] = (2 * (Math.sqrt(detail) - 1)) ** 2 / variances[band];
      }
    } else surprises.fill(0, row, row + bands);
    if (frame < 0) continue;

    pooled.fill(0);
    for (let at = 0; at < surprises.length; at += bands)
      for (let band = 0; band < bands; band++) pooled[band] += surprises[at + band];
    const rowCount = Math.min(frames - 1, ahead) - Math.max(0, frame - POOLED_FRAMES) + 1;
    interpolate(steady, frame, smooth);
    for (let band = 0; band < bands; band++) {
      const low = Math.max(0, band - POOLED_BANDS);
      const high = Math.min(bands - 1, band + POOLED_BANDS);
      let surprise = 0;
      for (let other = low; other <= high; other++) surprise += pooled[other];
      surprise /= rowCount * (high - low + 1);
      let power = smooth[band];
      if (surprise > DOUBTED) power *= Math.exp(keptShare(surprise) * Math.log(details[(frame % rows) * bands + band]));
      powers[frame * bands + band] = power;
    }
    if (frame % FRAMES_PER_PAUSE === 0) yield 0.5 + (0.5 * frame) / frames;
  }
}

/** Of the relative difference between two smoothings of steady noise, taking windows and kernels as Gaussian. */
function detailVariance({ widthHz, seconds }: Resolution, fineBlur: number, coarseBlur: number): number {
  const bandwidthHz = Math.hypot(widthHz, 1 / seconds);
  const variance = (blur: number): number => 1 / (bandwidthHz * Math.sqrt(seconds ** 2 + 4 * Math.PI * blur));
  return variance(fineBlur) + variance(coarseBlur) - 2 * variance((fineBlur + coarseBlur) / 2);
}

/** Every second frame, after smoothing by 1, 4, 6, 4, 1. */
function* halve(powers: Float32Array, bands: number): Task<Float32Array> {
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

/** One frame of what `halve` was given, as far as its result can tell. */
function interpolate(coarse: Float32Array, frame: number, row: Float64Array): void {
  const bands = row.length;
  const at = (frame >> 1) * bands;
  const before = Math.max(0, at - bands);
  const after = Math.min(coarse.length - bands, at + bands);
  const [weightBefore, weightAt, weightAfter] = frame % 2 === 0 ? [0.125, 0.75, 0.125] : [0, 0.5, 0.5];
  for (let band = 0; band < bands; band++)
    row[band] =
      weightBefore * coarse[before + band] + weightAt * coarse[at + band] + weightAfter * coarse[after + band];
}
