// Estimates the infrasound and DC offset of a sound, by decimation and a windowed-sinc low-pass filter.
import type { Task } from "../../../math/task.js";
import { hann } from "../../../math/windows.js";

/** The approximate sample rate after decimation. */
const POINTS_PER_SECOND: number = 200;
const CUTOFF_HZ: number = 14;
const REACH_POINTS: number = 20;
const POINTS_PER_PAUSE: number = 512;

export class Infrasound {
  private readonly step: number;
  private readonly points: Float32Array;

  constructor(
    private readonly samples: Float32Array,
    private readonly sampleRate: number,
  ) {
    this.step = Math.round(sampleRate / POINTS_PER_SECOND);
    this.points = new Float32Array(Math.ceil(samples.length / this.step) + 1);
  }

  *measure(): Task<void> {
    const { points, step } = this;
    const [sums, weights] = [points.slice(), points.slice()];
    for (let point = 0; point + 1 < points.length; point++) {
      this.decimate(point, sums, weights);
      if (point % POINTS_PER_PAUSE === 0) yield point / points.length;
    }
    const kernel = new Float64Array(2 * REACH_POINTS + 1).map((_, tap) => {
      const angle = (2 * Math.PI * CUTOFF_HZ * (tap - REACH_POINTS) * step) / this.sampleRate;
      return hann(tap / (2 * REACH_POINTS)) * (Math.sin(angle) / angle || 1);
    });
    for (let point = 0; point < points.length; point++) {
      let sum = 0;
      let weight = 0;
      for (let at = Math.max(0, point - REACH_POINTS); at < points.length && at <= point + REACH_POINTS; at++) {
        sum += kernel[at - point + REACH_POINTS] * sums[at];
        weight += kernel[at - point + REACH_POINTS] * weights[at];
      }
      points[point] = sum / weight || 0;
      if (point % (16 * POINTS_PER_PAUSE) === 0) yield 1;
    }
  }

  /** Adds it to the samples that it was measured in. */
  *add(gain: number): Task<void> {
    for (let point = 0; point + 1 < this.points.length; point++) {
      this.interpolate(point, gain);
      if (point % POINTS_PER_PAUSE === 0) yield point / this.points.length;
    }
  }

  private decimate(point: number, sums: Float32Array, weights: Float32Array): void {
    const { samples, step } = this;
    const count = Math.min(step, samples.length - point * step);
    let sum = 0;
    let rising = 0;
    for (let i = 0, at = point * step; i < count; i++, at++) {
      sum += samples[at];
      rising += i * samples[at];
    }
    const risingWeight = (count * (count - 1)) / 2 / step;
    sums[point] += sum - rising / step;
    sums[point + 1] += rising / step;
    weights[point] += count - risingWeight;
    weights[point + 1] += risingWeight;
  }

  private interpolate(point: number, gain: number): void {
    const { points, samples, step } = this;
    const end = Math.min(samples.length, (point + 1) * step);
    const slope = (gain * (points[point + 1] - points[point])) / step;
    for (let at = point * step, value = gain * points[point]; at < end; at++, value += slope) samples[at] += value;
  }
}
