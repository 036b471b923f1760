import type { Task } from "../../math/task.js";
import { PARTIALS, PITCH, type PackedSample, strideOf } from "./packed-sample.js";

/** Frames either way. What moves faster is mostly noise that the analysis took for pitch, and transposing magnifies it. */
const JITTER_REACH: number = 4;
/** Wide enough to pass over a vibrato. */
const DRIFT_REACH: number = 70;

/** A weighted mean about each place, through a raised cosine. */
function smooth(values: Float64Array, reach: number, weights?: Float64Array): Float64Array {
  const window = Float64Array.from(
    { length: 2 * reach + 1 },
    (_, i) => 1 + Math.cos((Math.PI * (i - reach)) / (reach + 1)),
  );
  return values.map((value, centre) => {
    let [sum, total] = [0, 0];
    for (let i = Math.max(0, centre - reach); i <= centre + reach && i < values.length; i++) {
      const weight = window[i - centre + reach] * (weights?.[i] ?? 1);
      sum += weight * values[i];
      total += weight;
    }
    return total > 0 ? sum / total : value;
  });
}

function columnOf(sample: PackedSample, at: number): Float64Array {
  const stride = strideOf(sample);
  return new Float64Array(sample.frames.length / stride).map((_, frame) => sample.frames[frame * stride + at]);
}

/** Calms the pitch and each harmonic's tuning, and finds how far the harmonic lies from its exact place. */
export function* settleTunings(sample: PackedSample): Task<void> {
  const { frames, harmonics, stretches } = sample;
  const stride = strideOf(sample);
  const pitch = smooth(columnOf(sample, PITCH), JITTER_REACH);
  pitch.forEach((ratio, frame) => (frames[frame * stride + PITCH] = ratio));
  for (let k = 0, at = PARTIALS; k < harmonics; k++, at += 2, yield 0) {
    const powers = columnOf(sample, at).map((amplitude) => amplitude ** 2 + 1e-20);
    const tunings = smooth(columnOf(sample, at + 1), JITTER_REACH, powers);
    tunings.forEach((tuning, frame) => (frames[frame * stride + at + 1] = tuning));
    const stretch = tunings.reduce((sum, tuning, frame) => sum + (powers[frame] * tuning) / pitch[frame], 0);
    stretches[k] = stretch / powers.reduce((sum, power) => sum + power);
  }
}

/** How far the pitch strays between two frames, in cents RMS, once its quickest movements are left out. */
export function wanderOf(sample: PackedSample, from: number, to: number): number {
  const cents = smooth(columnOf(sample, PITCH).subarray(from, to + 1), 4 * JITTER_REACH).map(
    (ratio) => 1200 * Math.log2(ratio),
  );
  const mean = cents.reduce((sum, value) => sum + value, 0) / cents.length;
  return Math.sqrt(cents.reduce((sum, value) => sum + (value - mean) ** 2, 0) / cents.length);
}

/** Takes the slow drift out of the steady part, so that it is in tune wherever it is held. */
export function* holdInTune(sample: PackedSample): Task<void> {
  const { frames, harmonics, steadyFrom, steadyTo } = sample;
  const stride = strideOf(sample);
  const drift = smooth(columnOf(sample, PITCH).subarray(steadyFrom, steadyTo + 1), DRIFT_REACH);
  for (let frame = 0; frame * stride < frames.length; frame++, yield 0) {
    const ratio = drift[Math.max(0, Math.min(drift.length - 1, frame - steadyFrom))];
    frames[frame * stride + PITCH] /= ratio;
    for (let k = 0; k < harmonics; k++) frames[frame * stride + PARTIALS + 2 * k + 1] /= ratio;
  }
}
