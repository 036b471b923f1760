import { TWO_PI } from "../../../math/scalars.js";
import type { Glide } from "./chirp.kernel.js";
import type { PhasedTrack } from "./phased-track.js";

/**
 * A track between two breakpoints that lie on samples. The frequency moves in a straight line, plus the constant that
 * brings it to the next phase, as in Rodet and Depalle's "Phase and frequency".
 */
export class Segment implements Glide {
  start: number = 0;
  length: number = 0;
  phase: number = NaN;
  step: number = NaN;
  bend: number = NaN;

  constructor(private readonly sampleRate: number) {}

  /** Moves to the segment after a point. */
  enter({ times, frequencies, phases }: PhasedTrack, point: number): this {
    const { sampleRate } = this;
    this.start = (times[point] * sampleRate + 0.5) | 0;
    const length = (this.length = ((times[point + 1] * sampleRate + 0.5) | 0) - this.start);
    const from = frequencies[point] / sampleRate;
    const to = frequencies[point + 1] / sampleRate;
    const miss = (phases[point + 1] - phases[point]) / TWO_PI - ((from + to) / 2) * length;
    this.phase = phases[point] / TWO_PI;
    this.step = from + (miss - Math.floor(miss + 0.5)) / length;
    this.bend = (to - from) / (2 * length);
    return this;
  }
}
