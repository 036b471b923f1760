// Smooths and detrends a note's pitch and harmonic frequencies with Hann-weighted moving averages.
import type { Task } from "../../math/task.js";
import { PARTIALS, PITCH, type PackedSample, strideOf } from "./packed-sample.js";

/** In frames. Faster movement is mostly analysis noise, which transposition would magnify. */
const JITTER_RADIUS: number = 4;
/** Wide enough to average out a vibrato. */
const DRIFT_RADIUS: number = 70;

function smooth(values: Float64Array, radius: number, weights?: Float64Array): Float64Array {
  const window = Float64Array.from(
    { length: 2 * radius + 1 },
    (_, i) => 1 + Math.cos((Math.PI * (i - radius)) / (radius + 1)),
  );
  return values.map((value, centre) => {
    let [sum, total] = [0, 0];
    for (let i = Math.max(0, centre - radius); i <= centre + radius && i < values.length; i++) {
      const weight = window[i - centre + radius] * (weights?.[i] ?? 1);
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

/** Smooths the pitch and each harmonic's tuning, and measures each harmonic's mean deviation from its ideal frequency. */
export function* smoothTunings(sample: PackedSample): Task<void> {
  const { frames, harmonics, stretches } = sample;
  const stride = strideOf(sample);
  const pitch = smooth(columnOf(sample, PITCH), JITTER_RADIUS);
  pitch.forEach((ratio, frame) => (frames[frame * stride + PITCH] = ratio));
  for (let k = 0, at = PARTIALS; k < harmonics; k++, at += 2, yield 0) {
    const powers = columnOf(sample, at).map((amplitude) => amplitude ** 2 + 1e-20);
    const tunings = smooth(columnOf(sample, at + 1), JITTER_RADIUS, powers);
    tunings.forEach((tuning, frame) => (frames[frame * stride + at + 1] = tuning));
    const stretch = tunings.reduce((sum, tuning, frame) => sum + (powers[frame] * tuning) / pitch[frame], 0);
    stretches[k] = stretch / powers.reduce((sum, power) => sum + power);
  }
}

/** The RMS deviation of the smoothed pitch between two frames, in cents. */
export function pitchDeviationOf(sample: PackedSample, from: number, to: number): number {
  const cents = smooth(columnOf(sample, PITCH).subarray(from, to + 1), 4 * JITTER_RADIUS).map(
    (ratio) => 1200 * Math.log2(ratio),
  );
  const mean = cents.reduce((sum, value) => sum + value, 0) / cents.length;
  return Math.sqrt(cents.reduce((sum, value) => sum + (value - mean) ** 2, 0) / cents.length);
}

/** Takes the slow drift out of the steady part, so that it is in tune wherever it is held. */
export function* removePitchDrift(sample: PackedSample): Task<void> {
  const { frames, harmonics, steadyFrom, steadyTo } = sample;
  const stride = strideOf(sample);
  const drift = smooth(columnOf(sample, PITCH).subarray(steadyFrom, steadyTo + 1), DRIFT_RADIUS);
  const drifts = (sample.drifts = new Float32Array(frames.length / stride));
  for (let frame = 0; frame < drifts.length; frame++, yield 0) {
    const ratio = (drifts[frame] = drift[Math.max(0, Math.min(drift.length - 1, frame - steadyFrom))]);
    frames[frame * stride + PITCH] /= ratio;
    for (let k = 0; k < harmonics; k++) frames[frame * stride + PARTIALS + 2 * k + 1] /= ratio;
  }
}
