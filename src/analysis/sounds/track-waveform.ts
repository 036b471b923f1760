import { TWO_PI, lerp } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";
import { type PhasedTrack, createTrack } from "./peak-linker.js";

/** Samples of oscillator between pauses. */
const STEP_SAMPLES: number = 200000;

const STEP_POINTS: number = 8192;

const SHARPENING: number = 0.12;

function selectPoints(track: PhasedTrack, points: number[]): PhasedTrack {
  const selection = createTrack(points.length);
  for (let i = 0; i < points.length; i++) {
    selection.times[i] = track.times[points[i]];
    selection.frequencies[i] = track.frequencies[points[i]];
    selection.amplitudes[i] = track.amplitudes[points[i]];
    selection.phases[i] = track.phases[points[i]];
  }
  return selection;
}

const TOLERANCE_SAMPLES: number = 32;

/** For each moment, the error in a track's amplitude that is either inaudible or the noise's own. */
export class Tolerances {
  private readonly amplitudes: Float32Array;

  constructor(length: number) {
    this.amplitudes = new Float32Array(Math.floor(length / TOLERANCE_SAMPLES) + 1);
  }

  set(start: number, length: number, amplitude: number): void {
    this.amplitudes.fill(amplitude, start / TOLERANCE_SAMPLES, (start + length) / TOLERANCE_SAMPLES);
  }

  at(sample: number): number {
    return this.amplitudes[Math.floor(sample / TOLERANCE_SAMPLES)];
  }
}

/**
 * Runs an oscillator along tracks, between breakpoints that lie on samples. The frequency moves in a straight line, plus
 * the constant that brings it to the next phase, as in Rodet and Depalle's "Phase and frequency".
 */
export class TrackWaveform {
  private start: number = 0;
  private end: number = 0;
  /** Radians: the phase at `start`, its first step, and the growth of each step. */
  private phase: number = 0;
  private step: number = 0;
  private bend: number = 0;
  private work: number = 0;

  constructor(private readonly sampleRate: number) {}

  *subtract(tracks: PhasedTrack[], samples: Float32Array): Task<void> {
    for (const [index, track] of tracks.entries()) yield* this.mix(track, samples, -1, index / tracks.length);
  }

  private *mix(track: PhasedTrack, samples: Float32Array, gain: number, progress: number): Task<void> {
    for (let point = 0; point + 1 < track.times.length; point++) {
      if (this.enter(track, point)) yield progress;
      this.addSegment(samples, gain * track.amplitudes[point], gain * track.amplitudes[point + 1]);
    }
  }

  /**
   * Moves into each track what it left behind in `residual`: the attacks, vibrato and jitter that a window blurs. The
   * residual is demodulated along the track, and points are corrected, or added halfway, where it is above tolerance.
   */
  *refine(tracks: PhasedTrack[], residual: Float32Array, tolerances: Tolerances): Task<void> {
    for (const [index, track] of tracks.entries()) {
      const progress = index / tracks.length;
      const fine = yield* this.withMidpoints(track, progress);
      const { amplitudes, phases, times } = fine;
      // For each point, and a blank one at either end: the residual in phase, in quadrature, and their weight.
      const sums = new Float64Array(3 * (times.length + 2));
      for (let point = 0; point + 1 < times.length; point++) {
        if (this.enter(fine, point)) yield progress;
        this.demodulateSegment(residual, sums, 3 * (point + 1));
      }
      // Taking off some of each neighbour undoes most of the blur of the triangular weights.
      const sharpened = (at: number): number => sums[at] - SHARPENING * (sums[at - 3] + sums[at + 3]);
      const kept: number[] = [];
      let isChanged = false;
      for (let point = 0; point < times.length; point++) {
        if (point % STEP_POINTS === STEP_POINTS - 1) yield progress;
        const at = 3 * (point + 1);
        const scale = 2 / sharpened(at + 2);
        const inPhase = scale * sharpened(at);
        const quadrature = scale * sharpened(at + 1);
        const sample = Math.round(times[point] * this.sampleRate);
        // A track begins and ends in silence, unless the recording cuts it off.
        const isSilentEnd = (point === 0 || point === times.length - 1) && sample > 0 && sample < residual.length;
        const tolerance = tolerances.at(sample);
        const isOff = !isSilentEnd && inPhase ** 2 + quadrature ** 2 > tolerance ** 2;
        if (isOff) {
          phases[point] = (phases[point] + Math.atan2(quadrature, amplitudes[point] + inPhase)) % TWO_PI;
          amplitudes[point] = Math.sqrt((amplitudes[point] + inPhase) ** 2 + quadrature ** 2);
          isChanged = true;
        }
        if (isOff || point % 2 === 0) kept.push(point);
      }
      if (!isChanged) continue;
      yield* this.mix(track, residual, 1, progress);
      Object.assign(track, selectPoints(fine, kept));
      yield* this.mix(track, residual, -1, progress);
    }
  }

  /** The same sound with a point in the middle of each segment. */
  private *withMidpoints(track: PhasedTrack, progress: number): Task<PhasedTrack> {
    const { times, frequencies, amplitudes, phases } = track;
    const fine = createTrack(2 * times.length - 1);
    for (let point = 0; point < times.length; point++) {
      fine.times[2 * point] = times[point];
      fine.frequencies[2 * point] = frequencies[point];
      fine.amplitudes[2 * point] = amplitudes[point];
      fine.phases[2 * point] = phases[point];
      if (point + 1 === times.length) break;
      if (this.enter(track, point)) yield progress;
      const half = (this.end - this.start) >> 1;
      const fraction = half / (this.end - this.start);
      fine.times[2 * point + 1] = (this.start + half) / this.sampleRate;
      fine.frequencies[2 * point + 1] = lerp(frequencies[point], frequencies[point + 1], fraction);
      fine.amplitudes[2 * point + 1] = lerp(amplitudes[point], amplitudes[point + 1], fraction);
      fine.phases[2 * point + 1] = (this.phase + half * (this.step + (this.bend * (half - 1)) / 2)) % TWO_PI;
    }
    return fine;
  }

  /** Sets the oscillator to the segment after a point, and tells whether a pause is due. */
  private enter({ times, frequencies, phases }: PhasedTrack, point: number): boolean {
    this.start = Math.round(times[point] * this.sampleRate);
    this.end = Math.round(times[point + 1] * this.sampleRate);
    const length = this.end - this.start;
    const from = (TWO_PI * frequencies[point]) / this.sampleRate;
    const to = (TWO_PI * frequencies[point + 1]) / this.sampleRate;
    const miss = phases[point + 1] - phases[point] - ((from + to) / 2) * length;
    this.phase = phases[point];
    this.bend = (to - from) / length;
    this.step = from + this.bend / 2 + (miss - TWO_PI * Math.round(miss / TWO_PI)) / length;
    this.work += length;
    if (this.work < STEP_SAMPLES) return false;
    this.work = 0;
    return true;
  }

  private addSegment(samples: Float32Array, amplitude: number, finalAmplitude: number): void {
    const { start, end } = this;
    const slope = (finalAmplitude - amplitude) / (end - start);
    const bendRe = Math.cos(this.bend);
    const bendIm = Math.sin(this.bend);
    let stepRe = Math.cos(this.step);
    let stepIm = Math.sin(this.step);
    let re = Math.cos(this.phase);
    let im = Math.sin(this.phase);
    for (let i = start; i < end; i++) {
      samples[i] += amplitude * re;
      amplitude += slope;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
      const nextStepRe = stepRe * bendRe - stepIm * bendIm;
      stepIm = stepRe * bendIm + stepIm * bendRe;
      stepRe = nextStepRe;
    }
  }

  private demodulateSegment(samples: Float32Array, sums: Float64Array, at: number): void {
    const { start, end } = this;
    const bendRe = Math.cos(this.bend);
    const bendIm = Math.sin(this.bend);
    let stepRe = Math.cos(this.step);
    let stepIm = Math.sin(this.step);
    let re = Math.cos(this.phase);
    let im = Math.sin(this.phase);
    let sumRe = 0;
    let sumIm = 0;
    // A sum of running sums weighs the samples by a falling ramp.
    let rampRe = 0;
    let rampIm = 0;
    for (let i = start; i < end; i++) {
      rampRe += sumRe += samples[i] * re;
      rampIm += sumIm -= samples[i] * im;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
      const nextStepRe = stepRe * bendRe - stepIm * bendIm;
      stepIm = stepRe * bendIm + stepIm * bendRe;
      stepRe = nextStepRe;
    }
    const length = end - start;
    sums[at] += rampRe / length;
    sums[at + 1] += rampIm / length;
    sums[at + 2] += length / 2;
    sums[at + 3] += sumRe - rampRe / length;
    sums[at + 4] += sumIm - rampIm / length;
    sums[at + 5] += length / 2;
  }
}
