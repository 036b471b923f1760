import { HOP_SAMPLES } from "../partials/frame-size.js";
import type { Cue, Head } from "./cue.js";
import {
  AMPLITUDE,
  HZ,
  NOISINESS,
  NO_TRACK,
  PHASE,
  PHASE_MISS,
  POINT_LENGTH,
  type PackedModel,
  firstAtLeast,
} from "./packed-model.js";

/** A head that is further than this from where its rate would have taken it has jumped. */
const JUMP_SECONDS: number = 1e-7;

/** The partials that sound at one instant. Frequencies are the model's own; chirps and phases are as they will be heard. */
export class Sounding {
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

/**
 * Follows one head through a model's tracks, hop by hop. A partial's phase is the model's own plus a lead that grows as
 * pitch and rate differ, so that at their defaults the waveform is the recording's.
 */
export class TrackReader {
  private readonly hopSeconds: number;
  private position: number = NaN;
  private pitch: number = NaN;
  // For each lane, as of the last hop.
  private readonly cursors: Int32Array;
  private readonly trackIds: Int32Array;
  private readonly lastHz: Float64Array;
  private readonly lastTurns: Float64Array;
  private readonly leads: Float64Array;

  constructor(
    private readonly model: PackedModel,
    sampleRate: number,
  ) {
    const lanes = model.laneStarts.length - 1;
    this.hopSeconds = HOP_SAMPLES / sampleRate;
    this.cursors = model.laneStarts.slice(0, lanes);
    this.trackIds = new Int32Array(lanes).fill(NO_TRACK);
    this.lastHz = new Float64Array(lanes);
    this.lastTurns = new Float64Array(lanes);
    this.leads = new Float64Array(lanes);
  }

  /** The next hop does not follow from the last. */
  forget(): void {
    if (this.position === this.position) this.trackIds.fill(NO_TRACK);
    this.position = NaN;
  }

  read({ position, rate }: Head, { pitch }: Cue, sounding: Sounding): void {
    const { cursors, hopSeconds, lastHz, lastTurns, leads, trackIds } = this;
    const { laneStarts, points, times } = this.model;
    const { amplitudes, chirps, frequenciesHz, noisiness, turns } = sounding;
    const moved = position - this.position;
    const hasJumped = !(Math.abs(moved - rate * hopSeconds) < JUMP_SECONDS);
    const heardSeconds = 0.5 * (pitch + this.pitch) * hopSeconds;
    this.position = position;
    this.pitch = pitch;
    let count = 0;
    let isNoisy = false;
    for (let lane = 0; lane < cursors.length; lane++) {
      let point = cursors[lane];
      if (!(times[point] <= position && position < times[point + 1])) point = cursors[lane] = this.seek(lane);
      const id = times[point] <= position && point + 1 < laneStarts[lane + 1] ? this.model.trackIds[point] : NO_TRACK;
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
      const own = points[at + PHASE] + 0.5 * (points[at + HZ] + hz) * elapsed + points[at + PHASE_MISS] * fraction;
      const meanHz = 0.5 * (hz + lastHz[lane]);
      let lead = 0;
      // A track that sounds on both sides of a loop's seam runs on in phase.
      if (continues && hasJumped) lead = lastTurns[lane] + meanHz * heardSeconds - own;
      else if (continues) lead = leads[lane] + meanHz * (heardSeconds - moved);
      leads[lane] = lead - Math.floor(lead);
      lastHz[lane] = hz;
      turns[count] = lastTurns[lane] = own + lead - Math.floor(own + lead);

      const share = points[at + NOISINESS] + (points[next + NOISINESS] - points[at + NOISINESS]) * fraction;
      if (share > 0) isNoisy = true;
      noisiness[count] = share;
      frequenciesHz[count] = hz;
      chirps[count] = pitch * rate * rise * perSecond;
      amplitudes[count++] = points[at + AMPLITUDE] + (points[next + AMPLITUDE] - points[at + AMPLITUDE]) * fraction;
    }
    sounding.count = count;
    sounding.isNoisy = isNoisy;
  }

  /** The lane's last point at or before the position, or its first. */
  private seek(lane: number): number {
    const { position } = this;
    const { laneStarts, times } = this.model;
    const first = laneStarts[lane];
    const end = laneStarts[lane + 1];
    if (position < times[first]) return first;
    if (position >= times[end - 1]) return end - 1;
    let point = this.cursors[lane] + 1;
    if (!(point + 1 < end && times[point] <= position && position < times[point + 1]))
      point = Math.max(first, firstAtLeast(times, position, first, end) - 1);
    while (times[point + 1] <= position) point++;
    return point;
  }
}
