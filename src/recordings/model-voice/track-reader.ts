// Breakpoint interpolation of sinusoidal tracks, with phase propagation. A partial's phase is the model's own plus an
// offset that grows as pitch and rate differ, so that at their defaults the waveform is the recording's.
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import {
  AMPLITUDE,
  HZ,
  NOISINESS,
  NO_TRACK,
  PHASE,
  PHASE_MISS,
  POINT_LENGTH,
  type PackedModel,
} from "../model-packing/packed-model.js";
import type { FrameParameters, ReadPointer } from "./frame-parameters.js";

/** A pointer that is further than this from where its rate would have taken it has jumped. */
const JUMP_SECONDS: number = 1e-7;

/**
 * Models with up to this many lanes load with no new array. Allocating one just after a large model has arrived makes V8
 * collect all garbage at once, on the audio thread.
 */
export const PREALLOCATED_LANES: number = 512;

/** The partials that sound at one instant. Frequencies are the model's own; chirps and phases are as they will be heard. */
export class ActivePartials {
  readonly frequenciesHz: Float32Array;
  readonly amplitudes: Float32Array;
  readonly turns: Float32Array;
  readonly chirps: Float32Array;
  readonly noisiness: Float32Array;
  count: number = 0;
  isNoisy: boolean = false;

  constructor(capacity: number) {
    this.frequenciesHz = new Float32Array(capacity);
    this.amplitudes = new Float32Array(capacity);
    this.turns = new Float32Array(capacity);
    this.chirps = new Float32Array(capacity);
    this.noisiness = new Float32Array(capacity);
  }
}

export class TrackReader {
  private readonly hopSeconds: number;
  private lanes: number = 0;
  private position: number = NaN;
  private pitch: number = NaN;
  // For each lane, as of the last hop.
  private cursors: Int32Array = new Int32Array(PREALLOCATED_LANES);
  private trackIds: Int32Array = new Int32Array(PREALLOCATED_LANES);
  private lastHz: Float64Array = new Float64Array(PREALLOCATED_LANES);
  private lastTurns: Float64Array = new Float64Array(PREALLOCATED_LANES);
  private phaseOffsets: Float64Array = new Float64Array(PREALLOCATED_LANES);

  constructor(sampleRate: number) {
    this.hopSeconds = HOP_SAMPLES / sampleRate;
  }

  prepareFor({ laneStarts }: PackedModel): void {
    const lanes = (this.lanes = laneStarts.length - 1);
    if (lanes > this.cursors.length) {
      [this.cursors, this.trackIds] = [0, 1].map(() => new Int32Array(lanes));
      [this.lastHz, this.lastTurns, this.phaseOffsets] = [0, 1, 2].map(() => new Float64Array(lanes));
    }
    this.cursors.set(laneStarts.subarray(0, lanes));
    this.trackIds.fill(NO_TRACK);
    this.position = NaN;
  }

  /** The next hop does not follow from the last. */
  reset(): void {
    if (this.position === this.position) this.trackIds.fill(NO_TRACK);
    this.position = NaN;
  }

  read(model: PackedModel, { position, rate }: ReadPointer, { pitch }: FrameParameters, active: ActivePartials): void {
    const { cursors, hopSeconds, lastHz, lastTurns, phaseOffsets, trackIds } = this;
    const { laneStarts, points, times } = model;
    const { amplitudes, chirps, frequenciesHz, noisiness, turns } = active;
    const moved = position - this.position;
    const hasJumped = !(Math.abs(moved - rate * hopSeconds) < JUMP_SECONDS);
    const heardSeconds = 0.5 * (pitch + this.pitch) * hopSeconds;
    this.position = position;
    this.pitch = pitch;
    let count = 0;
    let isNoisy = false;
    for (let lane = 0; lane < this.lanes; lane++) {
      let point = cursors[lane];
      if (!(times[point] <= position && position < times[point + 1])) point = cursors[lane] = this.seek(model, lane);
      const id = times[point] <= position && point + 1 < laneStarts[lane + 1] ? model.trackIds[point] : NO_TRACK;
      const continues = id === trackIds[lane];
      trackIds[lane] = id;
      if (id === NO_TRACK) continue;

      const at = POINT_LENGTH * point;
      const next = at + POINT_LENGTH;
      const perSecond = 1 / (times[point + 1] - times[point]);
      const elapsed = position - times[point];
      const fraction = elapsed * perSecond;
      const rise = points[next + HZ] - points[at + HZ];
      const hz = points[at + HZ] + rise * fraction;
      const modelTurns =
        points[at + PHASE] + 0.5 * (points[at + HZ] + hz) * elapsed + points[at + PHASE_MISS] * fraction;
      const meanHz = 0.5 * (hz + lastHz[lane]);
      let offset = 0;
      // A track that sounds on both sides of a loop point keeps a continuous phase.
      if (continues && hasJumped) offset = lastTurns[lane] + meanHz * heardSeconds - modelTurns;
      else if (continues) offset = phaseOffsets[lane] + meanHz * (heardSeconds - moved);
      phaseOffsets[lane] = offset - Math.floor(offset);
      lastHz[lane] = hz;
      turns[count] = lastTurns[lane] = modelTurns + offset - Math.floor(modelTurns + offset);

      const share = points[at + NOISINESS] + (points[next + NOISINESS] - points[at + NOISINESS]) * fraction;
      if (share > 0) isNoisy = true;
      noisiness[count] = share;
      frequenciesHz[count] = hz;
      chirps[count] = pitch * rate * rise * perSecond;
      amplitudes[count++] = points[at + AMPLITUDE] + (points[next + AMPLITUDE] - points[at + AMPLITUDE]) * fraction;
    }
    active.count = count;
    active.isNoisy = isNoisy;
  }

  /** The lane's last point at or before the position, or its first. */
  private seek({ laneStarts, times }: PackedModel, lane: number): number {
    const { position } = this;
    const first = laneStarts[lane];
    const end = laneStarts[lane + 1];
    const next = this.cursors[lane] + 1;
    if (next + 1 < end && times[next] <= position && position < times[next + 1]) return next;
    if (position < times[first]) return first;
    if (position >= times[end - 1]) return end - 1;
    // Written out, because passing the position to a function would box it.
    let low = first;
    for (let high = end - 1; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (times[middle] <= position) low = middle;
      else high = middle;
    }
    return low;
  }
}
