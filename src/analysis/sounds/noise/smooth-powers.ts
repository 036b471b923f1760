import { clamp, lerp } from "../../../math/scalars.js";
import { type Task, stage } from "../../../math/task.js";
import { type Blurs, type Resolution, detailVariance } from "./estimator-variance.js";
import { FaintChanges } from "./weak-modulation.js";

/** Evidence is pooled over this many bands, and frames, on either side. */
const POOLED_BANDS: number = 3;
const POOLED_FRAMES: number = 2;
/** Changes count as chance up to the first multiple of the expected variance, and as real from the second. */
const DOUBTED: number = 2;
const TRUSTED: number = 3.5;
/** Faint changes are judged from about this many frames. */
const SURVEYED_FRAMES: number = 1000;
const TINY_POWER: number = 1e-30;
const TINY_ROOT: number = 1e-15;
const FRAMES_PER_PAUSE: number = 256;

/**
 * Takes the chance out of measured powers, in place, and keeps the real changes. Fresh noise brings fluctuations of its
 * own; measured ones on top would be heard as a slow gurgle when stretched, and as resonances when frozen.
 *
 * Each level of a pyramid over time is its smoothed self times a detail, and a detail is kept only as far as it is larger
 * than steady noise would give. Each band then gets its power from `means`.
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
  const scales = means.map((mean, band) => (mean * frames) / totals[band]);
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
export function steadyMeans(means: Float64Array, resolutions: Resolution[], seconds: number): Float64Array {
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

  const blurs: Blurs = [blur, blur + 2 * interval ** 2];
  const weights = Float64Array.from(resolutions, (resolution) => 1 / detailVariance(resolution, blurs));
  const rows = 2 * POOLED_FRAMES + 1;
  // Rings of the rows around the frame in hand: each power's change from its smoothed self, and how unlikely that is.
  const [changes, surprises] = [0, 1].map(() => new Float64Array(rows * bands));
  const [pooled, smooth, kept] = [0, 1, 2].map(() => new Float64Array(bands));
  const measure = (frame: number, row: number): void => {
    interpolate(coarse, frame, smooth);
    // The square root makes a power's distribution nearly normal.
    for (let band = 0; band < bands; band++)
      changes[row + band] =
        2 * Math.sqrt((powers[frame * bands + band] + TINY_POWER) / (smooth[band] + TINY_POWER)) - 2;
  };

  const faint = new FaintChanges(resolutions, blurs);
  for (let frame = 0; frame < frames; frame += 1 + 2 * Math.floor(frames / SURVEYED_FRAMES / 2)) {
    measure(frame, 0);
    faint.learn(changes, 0);
  }
  const hasFaint = faint.decide();
  yield 0.5;

  const steadyFrame = (frame: number): void => {
    const ahead = frame + POOLED_FRAMES;
    const row = (ahead % rows) * bands;
    if (ahead < frames) measure(ahead, row);
    for (let band = 0; band < bands; band++) {
      const surprise = ahead < frames ? changes[row + band] * changes[row + band] * weights[band] : 0;
      pooled[band] += surprise - surprises[row + band];
      surprises[row + band] = surprise;
    }
    if (frame < 0) return;

    const rowCount = Math.min(frames - 1, ahead) - Math.max(0, frame - POOLED_FRAMES) + 1;
    const own = (frame % rows) * bands;
    interpolate(steady, frame, smooth);
    if (hasFaint) faint.keep(changes, own, kept);
    for (let band = -POOLED_BANDS, sum = 0; band < bands; band++) {
      if (band + POOLED_BANDS < bands) sum += pooled[band + POOLED_BANDS];
      if (band > POOLED_BANDS) sum -= pooled[band - POOLED_BANDS - 1];
      if (band < 0) continue;
      const count = Math.min(bands - 1, band + POOLED_BANDS) - Math.max(0, band - POOLED_BANDS) + 1;
      const surprise = sum / (rowCount * count);
      const change = changes[own + band];
      let root = Math.max(1 + Math.max(Math.min(-1, change), kept[band]) / 2, TINY_ROOT);
      if (surprise > DOUBTED) root *= Math.exp(keptShare(surprise) * Math.log((1 + change / 2 + TINY_ROOT) / root));
      powers[frame * bands + band] = smooth[band] * root * root;
    }
  };
  for (let frame = -POOLED_FRAMES; frame < frames; frame++) {
    steadyFrame(frame);
    if (frame % FRAMES_PER_PAUSE === 0) yield 0.5 + (0.5 * frame) / frames;
  }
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
