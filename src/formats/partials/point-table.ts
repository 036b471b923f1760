import { clamp } from "../../math/scalars.js";
import { sortInSteps } from "../../math/sort.js";
import type { Task } from "../../math/task.js";
import { MAX_MODEL_AMPLITUDE, MAX_MODEL_HZ, MAX_MODEL_SECONDS } from "../../model/check-model.js";
import type { SoundModel } from "../../model/sound-model.js";
import { type Track, createTrack } from "../../model/track.js";

const MAX_FILE_TRACKS: number = 1000000;

export interface Point {
  time: number;
  frequency: number;
  amplitude: number;
  phase?: number;
  noisiness?: number;
}

interface Entry {
  stream: number;
  index: number;
  count: number;
  hasPhases: boolean;
  hasNoisiness: boolean;
}

/** Track, frequency, amplitude, phase and noisiness. */
const STRIDE: number = 5;
const USUAL_POINT_BYTES: number = 16;
const ROWS_PER_PAUSE: number = 2 ** 16;

/** Checks the points of a file as they come, in any order of tracks, and makes a model of them. */
export class PointTable {
  private readonly entries: Entry[] = [];
  private times: Float64Array = new Float64Array(0);
  private values: Float32Array = new Float32Array(0);
  private count: number = 0;
  private duration: number = 0;
  private hasAnyPhase: boolean = false;

  /** `fail` throws, adding the place in the file. A long copy to make room would hold up the page, so sizes are guessed. */
  constructor(
    private readonly fail: (problem: string) => never,
    fileBytes: number,
  ) {
    this.grow(64 + Math.floor(fileBytes / USUAL_POINT_BYTES));
  }

  /** Begins a track and gives its number. */
  open(stream: number, index: number): number {
    if (this.entries.length === MAX_FILE_TRACKS) this.fail(`there are more than ${MAX_FILE_TRACKS} partials`);
    if (!Number.isFinite(index)) this.fail(`a partial's index is ${index}`);
    return this.entries.push({ stream, index, count: 0, hasPhases: true, hasNoisiness: false }) - 1;
  }

  /** Makes the sound last at least until a time. */
  extendTo(time: number): void {
    this.check("time", time, MAX_MODEL_SECONDS);
    this.duration = Math.max(this.duration, time);
  }

  add(track: number, { time, frequency, amplitude, phase, noisiness }: Point): void {
    this.extendTo(time);
    this.check("frequency", frequency, MAX_MODEL_HZ);
    this.check("amplitude", amplitude, MAX_MODEL_AMPLITUDE);
    this.check("phase", phase ?? 0, 1e9);
    this.check("noise", noisiness ?? 0, 1e9);
    const entry = this.entries[track];
    entry.count++;
    entry.hasPhases &&= phase !== undefined;
    entry.hasNoisiness ||= noisiness !== undefined;
    this.hasAnyPhase ||= Boolean(phase);

    if (this.count === this.times.length) this.grow(2 * this.count);
    const at = STRIDE * this.count;
    this.times[this.count++] = time;
    this.values[at] = track;
    // Interpolating analysers overshoot below zero. The sign moves into the phase.
    this.values[at + 1] = Math.abs(frequency);
    this.values[at + 2] = Math.abs(amplitude);
    this.values[at + 3] = (frequency < 0 ? -1 : 1) * (phase ?? 0) + (amplitude < 0 ? Math.PI : 0);
    this.values[at + 4] = clamp(noisiness ?? 0, 0, 1);
  }

  /** Tracks come in the order of their streams and indices. */
  *toModel(): Task<SoundModel> {
    const { entries, count, values } = this;
    const ends = new Uint32Array(entries.length);
    for (let track = 1; track < entries.length; track++) ends[track] = ends[track - 1] + entries[track - 1].count;
    const order = new Uint32Array(count);
    for (let start = 0; start < count; start += ROWS_PER_PAUSE, yield 0) {
      for (let row = start; row < Math.min(count, start + ROWS_PER_PAUSE); row++)
        order[ends[values[STRIDE * row]]++] = row;
    }
    const filled = entries.map((entry, track) => ({ entry, end: ends[track] })).filter(({ entry }) => entry.count > 0);
    const kept = yield* sortInSteps(
      filled,
      ({ entry }) => entry.stream,
      ({ entry }) => entry.index,
    );
    const tracks: Track[] = [];
    for (const { entry, end } of kept)
      yield tracks.push(this.gather(entry, order.subarray(end - entry.count, end))) / kept.length;
    return { duration: this.duration, tracks };
  }

  private gather(entry: Entry, rows: Uint32Array): Track {
    const { times, values } = this;
    // Time offsets can put points out of order.
    if (rows.some((row, i) => i > 0 && times[row] < times[rows[i - 1]]))
      rows.sort((a, b) => times[a] - times[b] || a - b);
    // Programs that know no phases write zeros, and forcing those would bend every frequency.
    const track = createTrack(rows.length, entry.hasPhases && this.hasAnyPhase, entry.hasNoisiness);
    for (let i = 0; i < rows.length; i++) track.times[i] = times[rows[i]];
    [track.frequencies, track.amplitudes, track.phases, track.noisiness].forEach((items, column) => {
      for (let i = 0; items && i < rows.length; i++) items[i] = values[STRIDE * rows[i] + 1 + column];
    });
    return track;
  }

  private check(name: string, value: number, limit: number): void {
    if (!(Math.abs(value) <= limit)) this.fail(`the ${name} must be a number within ±${limit}, got ${value}`);
  }

  private grow(rows: number): void {
    const { times, values } = this;
    (this.times = new Float64Array(rows)).set(times);
    (this.values = new Float32Array(STRIDE * rows)).set(values);
  }
}

/** One stream of frames in which an index that is missing from a frame ends its track. */
export class FrameLinks {
  private previous: Map<number, number> = new Map();
  private current: Map<number, number> = new Map();

  constructor(
    private readonly table: PointTable,
    private readonly stream: number,
  ) {}

  nextFrame(): void {
    this.previous = this.current;
    this.current = new Map();
  }

  trackOf(index: number): number {
    const track = this.previous.get(index) ?? this.table.open(this.stream, index);
    // So that an index used twice in one frame begins another track.
    this.previous.delete(index);
    this.current.set(index, track);
    return track;
  }
}
