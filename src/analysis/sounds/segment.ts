import { TWO_PI } from "../../math/scalars.js";
import type { PhasedTrack } from "./phased-track.js";

/** Radians by which a glide may stray from its curve when it is added, and when it is only listened for. */
const ADDING_ERROR: number = 3e-4;
const LISTENING_ERROR: number = 0.03;

/**
 * An oscillator between two breakpoints that lie on samples. The frequency moves in a straight line, plus the constant
 * that brings it to the next phase, as in Rodet and Depalle's "Phase and frequency".
 *
 * It works outward from the middle, two samples at a time: a steady tone at the middle's frequency is the same on both
 * sides but for a sign, and so is the slow turn that the glide adds.
 */
export class Segment {
  start: number = 0;
  end: number = 0;
  /** Radians: the phase midway between the first and the last sample, its step there, and the growth of each step. */
  private phase: number = NaN;
  private step: number = NaN;
  private bend: number = NaN;

  constructor(private readonly sampleRate: number) {}

  /** Moves to the segment after a point. */
  enter({ times, frequencies, phases }: PhasedTrack, point: number): void {
    this.start = Math.round(times[point] * this.sampleRate) | 0;
    this.end = Math.round(times[point + 1] * this.sampleRate) | 0;
    const length = this.end - this.start;
    const from = (TWO_PI * frequencies[point]) / this.sampleRate;
    const to = (TWO_PI * frequencies[point + 1]) / this.sampleRate;
    const miss = phases[point + 1] - phases[point] - ((from + to) / 2) * length;
    const first = from + (miss - TWO_PI * Math.round(miss / TWO_PI)) / length;
    const middle = (length - 1) / 2;
    this.bend = (to - from) / length;
    this.step = first + this.bend * middle;
    this.phase = phases[point] + (middle * (first + this.step)) / 2;
    this.phase -= TWO_PI * Math.floor(this.phase / TWO_PI);
  }

  phaseAt(sample: number): number {
    const offset = sample - (this.start + this.end - 1) / 2;
    return this.phase + offset * (this.step + (this.bend * offset) / 2);
  }

  add(samples: Float32Array, amplitude: number, finalAmplitude: number): void {
    const { start, end, bend, phase } = this;
    const length = end - start;
    if (length <= 0 || (amplitude === 0 && finalAmplitude === 0)) return;
    const pairs = length >> 1;
    const isOdd = (length & 1) === 1;
    const slope = (finalAmplitude - amplitude) / length;
    const level = amplitude + (slope * (length - 1)) / 2;
    const middleRe = Math.cos(phase);
    const middleIm = Math.sin(phase);
    if (isOdd) samples[start + pairs] += level * middleRe;
    const offset = isOdd ? 1 : 0.5;
    let re = Math.cos(offset * this.step);
    let im = Math.sin(offset * this.step);
    let lastRe = isOdd ? 1 : re;
    let lastIm = isOdd ? 0 : -im;
    const twiceCos = isOdd ? 2 * re : 4 * re * re - 2;
    let tilt = slope * offset;
    let slowRe = middleRe;
    let slowIm = middleIm;
    const piece = Math.ceil(Math.min(pairs, Math.sqrt((8 * ADDING_ERROR) / Math.abs(bend)))) | 0;
    for (let done = 0, low = start + pairs - 1, high = end - pairs; done < pairs; done += piece) {
      const count = Math.min(piece, pairs - done);
      const turn = (bend * (done + count + offset) * (done + count + offset)) / 2;
      const square = turn * turn;
      const cos = square > 0.1 ? Math.cos(turn) : 1 - square * (1 / 2 - square / 24);
      const sin = square > 0.1 ? Math.sin(turn) : turn * (1 - square * (1 / 6 - square / 120));
      const driftRe = (middleRe * cos - middleIm * sin - slowRe) / count;
      const driftIm = (middleRe * sin + middleIm * cos - slowIm) / count;
      for (const stop = high + count; high < stop; high = (high + 1) | 0, low = (low - 1) | 0) {
        const even = slowRe * re;
        const odd = slowIm * im;
        samples[high] += (level + tilt) * (even - odd);
        samples[low] += (level - tilt) * (even + odd);
        const nextRe = twiceCos * re - lastRe;
        const nextIm = twiceCos * im - lastIm;
        lastRe = re;
        lastIm = im;
        re = nextRe;
        im = nextIm;
        slowRe += driftRe;
        slowIm += driftIm;
        tilt += slope;
      }
    }
  }

  /** Adds what is in phase, what is in quadrature and their weight: from `at` on under a falling ramp, then a rising one. */
  demodulate(samples: Float32Array, sums: Float64Array, at: number): void {
    const { start, end, bend, phase } = this;
    const length = end - start;
    if (length <= 0) return;
    const pairs = length >> 1;
    const isOdd = (length & 1) === 1;
    const offset = isOdd ? 1 : 0.5;
    let re = Math.cos(offset * this.step);
    let im = Math.sin(offset * this.step);
    let lastRe = isOdd ? 1 : re;
    let lastIm = isOdd ? 0 : -im;
    const twiceCos = isOdd ? 2 * re : 4 * re * re - 2;
    // The plain sum, and the sum weighed by the distance from the middle.
    let sumRe = isOdd ? samples[start + pairs] : 0;
    let sumIm = 0;
    let tiltRe = 0;
    let tiltIm = 0;
    const piece = Math.ceil(Math.min(pairs, (2 * LISTENING_ERROR) / Math.abs(bend * pairs))) | 0;
    for (let done = 0, low = start + pairs - 1, high = end - pairs; done < pairs; done += piece) {
      const count = Math.min(piece, pairs - done);
      let partRe = 0;
      let partIm = 0;
      let partTiltRe = 0;
      let partTiltIm = 0;
      let distance = done + offset;
      for (const stop = high + count; high < stop; high = (high + 1) | 0, low = (low - 1) | 0) {
        const even = samples[high] + samples[low];
        const odd = samples[high] - samples[low];
        partRe += even * re;
        partIm -= odd * im;
        partTiltRe += distance * odd * re;
        partTiltIm -= distance * even * im;
        const nextRe = twiceCos * re - lastRe;
        const nextIm = twiceCos * im - lastIm;
        lastRe = re;
        lastIm = im;
        re = nextRe;
        im = nextIm;
        distance += 1;
      }
      const turn = (bend * (distance * (distance - count) + (count * count) / 3)) / 2;
      const square = turn * turn;
      const cos = square > 0.1 ? Math.cos(turn) : 1 - square / 2;
      const sin = square > 0.1 ? Math.sin(turn) : turn * (1 - square / 6);
      sumRe += partRe * cos + partIm * sin;
      sumIm += partIm * cos - partRe * sin;
      tiltRe += partTiltRe * cos + partTiltIm * sin;
      tiltIm += partTiltIm * cos - partTiltRe * sin;
    }
    const cos = Math.cos(phase);
    const sin = Math.sin(phase);
    const risingRe = ((sumRe * (length - 1)) / 2 + tiltRe) / length;
    const risingIm = ((sumIm * (length - 1)) / 2 + tiltIm) / length;
    sums[at] += (sumRe - risingRe) * cos + (sumIm - risingIm) * sin;
    sums[at + 1] += (sumIm - risingIm) * cos - (sumRe - risingRe) * sin;
    sums[at + 2] += length / 2;
    sums[at + 3] += risingRe * cos + risingIm * sin;
    sums[at + 4] += risingIm * cos - risingRe * sin;
    sums[at + 5] += length / 2;
  }
}
