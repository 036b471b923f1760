// Tracks with measured phases, and quadratic phase interpolation between their breakpoints: the frequency is linear,
// plus the constant that brings it to the next phase, as in Rodet and Depalle's "Phase and frequency".
import { TWO_PI } from "../../../math/scalars.js";
import { type Track, createTrack } from "../../../model/track.js";
import type { Chirp } from "./chirp.kernel.js";

export type PhasedTrack = Track & { phases: Float32Array };

export function createPhasedTrack(count: number): PhasedTrack {
  return createTrack(count, true, false) as PhasedTrack;
}

export function copyPoint(source: PhasedTrack, from: number, target: PhasedTrack, to: number): void {
  target.times[to] = source.times[from];
  target.frequencies[to] = source.frequencies[from];
  target.amplitudes[to] = source.amplitudes[from];
  target.phases[to] = source.phases[from];
}

/** The part of a track between two breakpoints, which lie on samples. */
export class Segment implements Chirp {
  start: number = 0;
  length: number = 0;
  phase: number = NaN;
  step: number = NaN;
  chirpRate: number = NaN;

  constructor(private readonly sampleRate: number) {}

  /** Moves to the segment after a point. */
  enter({ times, frequencies, phases }: PhasedTrack, point: number): this {
    const { sampleRate } = this;
    this.start = (times[point] * sampleRate + 0.5) | 0;
    const length = (this.length = ((times[point + 1] * sampleRate + 0.5) | 0) - this.start);
    const from = frequencies[point] / sampleRate;
    const to = frequencies[point + 1] / sampleRate;
    const phaseError = (phases[point + 1] - phases[point]) / TWO_PI - ((from + to) / 2) * length;
    this.phase = phases[point] / TWO_PI;
    this.step = from + (phaseError - Math.floor(phaseError + 0.5)) / length;
    this.chirpRate = (to - from) / (2 * length);
    return this;
  }
}
