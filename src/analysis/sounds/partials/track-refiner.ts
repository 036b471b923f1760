// Analysis by synthesis. Tracks are subtracted from the sound, and the residual is demodulated along each one to
// correct its amplitudes and phases. This recovers the attacks, vibrato and jitter that the STFT window smears.
import { quickAngle } from "../../../math/quick.js";
import { TWO_PI, lerp, wrapAngle } from "../../../math/scalars.js";
import type { Task } from "../../../math/task.js";
import { Arena } from "../../../wasm/arena.js";
import { wasmBytes } from "../../../wasm/bytes.js";
import { type Floats, Heap } from "../../../wasm/heap.js";
import { type ChirpKernels, chirpKernels } from "./chirp.kernel.js";
import { type PhasedTrack, Segment, copyPoint, createPhasedTrack } from "./phased-track.js";

/** The work between yields, in oscillator samples, and the cost of one point in the same unit. */
const STEP_SAMPLES: number = 1000000;
const POINT_SAMPLES: number = 128;

const SHARPENING: number = 0.12;
/**
 * A point's least weight, relative to its neighbours'. The end of a recording can leave a segment of a few samples, too
 * short to resolve the tracks, and each correction would then overshoot the one before.
 */
const MIN_WEIGHT: number = 0.35;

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

export class TrackRefiner {
  /** The caller fills it with the sound. */
  readonly residual: Float32Array;
  private readonly samples: Floats;
  private readonly demodulated: Floats;
  private readonly kernels: ChirpKernels;
  private readonly segment: Segment;
  private work: number = 0;
  /** The current track with a point in the middle of each segment, and whether each point has been corrected. */
  private fine: PhasedTrack = createPhasedTrack(0);
  private isCorrected: Uint8Array = new Uint8Array(0);
  /** For each of those points, and a blank one at either end: the residual in phase, in quadrature, and their weight. */
  private sums: Float64Array = new Float64Array(0);

  constructor(
    length: number,
    private readonly sampleRate: number,
  ) {
    // It has its own heap, so that the memory is released when the analysis ends.
    const memory = new Arena(new Heap(wasmBytes()));
    this.demodulated = memory.floats(4);
    this.samples = memory.floats(length + 4);
    this.residual = this.samples.data.subarray(0, length);
    this.kernels = chirpKernels(memory);
    this.segment = new Segment(sampleRate);
  }

  *subtract(tracks: PhasedTrack[]): Task<void> {
    for (let index = 0; index < tracks.length; index++) {
      const track = tracks[index];
      for (let point = 0; point + 1 < track.times.length; point++) {
        this.mix(track, point, -1);
        if (this.needsPause()) yield index / tracks.length;
      }
    }
  }

  /** Corrects points, or adds them halfway along segments, wherever the demodulated residual is above tolerance. */
  *refine(tracks: PhasedTrack[], tolerances: Tolerances): Task<void> {
    for (let index = 0; index < tracks.length; index++) {
      const track = tracks[index];
      const segments = track.times.length - 1;
      const last = 2 * segments;
      this.makeRoom(last + 1);
      const { fine, isCorrected } = this;
      copyPoint(track, 0, fine, 0);
      for (let point = 0; point < segments; point++) {
        this.demodulate(track, point);
        if (this.needsPause()) yield index / tracks.length;
      }
      let corrected = 0;
      let added = 0;
      for (let point = 0; point <= last; point++) {
        isCorrected[point] = +this.correct(point, last, tolerances);
        corrected += isCorrected[point];
        added += isCorrected[point] & point;
        if (this.needsPause()) yield index / tracks.length;
      }
      if (corrected === 0) continue;
      const refined = createPhasedTrack(segments + 1 + added);
      copyPoint(fine, 0, refined, 0);
      for (let point = 0, from = 0; point < segments; point++) {
        from = this.replaceSegment(track, point, refined, from);
        if (this.needsPause()) yield index / tracks.length;
      }
      Object.assign(track, refined);
    }
  }

  /** Counts the work of one point. */
  private needsPause(): boolean {
    if ((this.work += POINT_SAMPLES) < STEP_SAMPLES) return false;
    this.work = 0;
    return true;
  }

  /** Writes a segment's new points after `from`, and subtracts them in its place. Returns the last of them. */
  private replaceSegment(track: PhasedTrack, point: number, refined: PhasedTrack, from: number): number {
    const { fine, isCorrected } = this;
    let next = from;
    if (isCorrected[2 * point + 1]) copyPoint(fine, 2 * point + 1, refined, ++next);
    copyPoint(fine, 2 * point + 2, refined, ++next);
    if (!isCorrected[2 * point] && !isCorrected[2 * point + 1] && !isCorrected[2 * point + 2]) return next;
    this.mix(track, point, 1);
    for (let part = from; part < next; part++) this.mix(refined, part, -1);
    return next;
  }

  private makeRoom(points: number): void {
    if (points > this.isCorrected.length) {
      this.fine = createPhasedTrack(2 * points);
      this.isCorrected = new Uint8Array(2 * points);
      this.sums = new Float64Array(3 * (2 * points + 2));
    }
    this.sums.fill(0, 0, 3 * (points + 2));
  }

  private mix(track: PhasedTrack, point: number, gain: number): void {
    const segment = this.segment.enter(track, point);
    const { amplitudes } = track;
    if (amplitudes[point] > 0 || amplitudes[point + 1] > 0)
      this.kernels.add(this.samples, segment, gain * amplitudes[point], gain * amplitudes[point + 1]);
    this.work += segment.length;
  }

  /** Halves a segment, and demodulates the residual along both halves. */
  private demodulate(track: PhasedTrack, point: number): void {
    const { fine, segment, sums } = this;
    const demodulated = this.demodulated.data;
    const middle = 2 * point + 1;
    const { start, length, phase, step, chirpRate } = segment.enter(track, point);
    const half = length >> 1;
    const fraction = half / length;
    fine.times[middle] = (start + half) / this.sampleRate;
    fine.frequencies[middle] = lerp(track.frequencies[point], track.frequencies[point + 1], fraction);
    fine.amplitudes[middle] = lerp(track.amplitudes[point], track.amplitudes[point + 1], fraction);
    fine.phases[middle] = wrapAngle(TWO_PI * (phase + half * (step + half * chirpRate)));
    copyPoint(track, point + 1, fine, middle + 1);
    for (let part = middle - 1, at = 3 * middle; part <= middle; part++, at += 3) {
      this.kernels.demodulate(this.samples, segment.enter(fine, part), this.demodulated);
      sums[at] += demodulated[0] - demodulated[2];
      sums[at + 1] += demodulated[1] - demodulated[3];
      sums[at + 2] += segment.length / 2;
      sums[at + 3] += demodulated[2];
      sums[at + 4] += demodulated[3];
      sums[at + 5] += segment.length / 2;
    }
    this.work += length;
  }

  /** Returns whether the point needed correcting. */
  private correct(point: number, last: number, tolerances: Tolerances): boolean {
    const { amplitudes, phases, times } = this.fine;
    const sample = Math.round(times[point] * this.sampleRate);
    // A track begins and ends in silence, unless the recording cuts it off.
    if ((point === 0 || point === last) && sample > 0 && sample < this.residual.length) return false;
    const at = 3 * (point + 1);
    const { sums } = this;
    const nearby = Math.max(
      sums[Math.max(2, at - 4)],
      sums[at - 1],
      sums[at + 5],
      sums[point < last ? at + 8 : at + 5],
    );
    const scale = 2 / Math.max(this.sharpened(at + 2), MIN_WEIGHT * nearby);
    const inPhase = scale * this.sharpened(at);
    const quadrature = scale * this.sharpened(at + 1);
    if (!(inPhase ** 2 + quadrature ** 2 > tolerances.at(sample) ** 2)) return false;
    phases[point] = wrapAngle(phases[point] + quickAngle(quadrature, amplitudes[point] + inPhase));
    amplitudes[point] = Math.sqrt((amplitudes[point] + inPhase) ** 2 + quadrature ** 2);
    return true;
  }

  /** Subtracting some of each neighbour undoes most of the smoothing by the triangular weights. */
  private sharpened(at: number): number {
    return this.sums[at] - SHARPENING * (this.sums[at - 3] + this.sums[at + 3]);
  }
}
