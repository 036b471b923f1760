import type { Random } from "../../math/random.js";
import { LEVEL, PARTIALS, PITCH, type PackedSample, strideOf } from "../sample-packing/packed-sample.js";

/** In frames: a cross-fade, a run between two jumps, and the least that a jump must move. */
const FADE: number = 16;
const SHORTEST_RUN: number = 50;
const LONGEST_RUN: number = 240;
const SHORTEST_JUMP: number = 16;
/** Each run is up to this many octaves faster or slower, so that no vibrato comes round again. */
const PACE_OCTAVES: number = 0.1;
const ROLLS: number = 3;
/** Places are compared this many frames either way, a quarter of a vibrato, so that they go on alike too. */
const REACH: number = 8;
/** Five cents weigh as much as a decibel. */
const DB_PER_PITCH: number = 346;

/**
 * One note's place in one sample. In the steady part of a sustained note it keeps cross-fading to places that have the
 * same pitch and level. It is amplitudes and frequencies that are faded, so there are no phases to clash.
 */
export class SampleHead {
  sample: PackedSample | null = null;
  isSustained: boolean = false;
  /** Frames that `advance` moves by. */
  step: number = NaN;
  private stride: number = 0;
  private last: number = 0;
  private position: number = NaN;
  private pace: number = NaN;
  private jumpAt: number = NaN;
  /** The place that is being left, and its share. */
  private behind: number = NaN;
  private fading: number = NaN;

  get isOver(): boolean {
    return this.sample === null || this.position >= this.last;
  }

  start(sample: PackedSample | null, sustains: boolean): void {
    this.sample = sample;
    if (sample === null) return;
    this.stride = strideOf(sample);
    this.last = sample.frames.length / this.stride - 1;
    this.isSustained = sustains && sample.steadyTo > sample.steadyFrom;
    this.position = this.behind = this.fading = 0;
    this.pace = 1;
    this.jumpAt = sample.steadyTo - FADE;
  }

  advance(dice: Random): void {
    const { sample, step } = this;
    if (sample === null) return;
    const end = this.isSustained ? sample.steadyTo : this.last;
    this.position = Math.min(end, this.position + step * this.pace);
    this.behind = Math.min(end, this.behind + step);
    this.fading = Math.max(0, this.fading - step / FADE);
    if (this.isSustained && this.position >= this.jumpAt && this.fading === 0) this.jump(sample, dice);
  }

  /** Writes the frame as it is here. */
  read(row: Float32Array): void {
    const { fading, position, stride } = this;
    const { frames, harmonics } = this.sample as PackedSample;
    const frame = Math.min(this.last - 1, position | 0);
    const share = position - frame;
    for (let i = 0, at = frame * stride; i < stride; i++, at++)
      row[i] = frames[at] + (frames[at + stride] - frames[at]) * share;
    if (fading === 0) return;
    const left = Math.min(this.last - 1, this.behind | 0);
    const leftShare = this.behind - left;
    const extras = PARTIALS + 2 * harmonics;
    let at = left * stride;
    for (let i = 0; i < extras; i++, at++)
      row[i] += fading * (frames[at] + (frames[at + stride] - frames[at]) * leftShare - row[i]);
    // An extra's column may hold another partial there, and the louder of the two has it.
    for (let i = extras; i < stride; i += 2, at += 2) {
      const amplitude = fading * (frames[at] + (frames[at + stride] - frames[at]) * leftShare);
      row[i] *= 1 - fading;
      if (amplitude > row[i]) row[i + 1] = frames[at + 1] + (frames[at + 1 + stride] - frames[at + 1]) * leftShare;
      row[i] += amplitude;
    }
  }

  private jump({ frames, steadyFrom, steadyTo }: PackedSample, dice: Random): void {
    const { stride } = this;
    const here = this.position | 0;
    const room = Math.max(1, steadyTo - steadyFrom - 2 * FADE);
    let best = steadyFrom;
    let lowest = Infinity;
    for (let roll = 0; roll < ROLLS; roll++) {
      const rolled = dice.roll(8);
      for (let candidate = 0; candidate < 8; candidate++) {
        const there = steadyFrom + ((rolled[candidate] * room) | 0);
        if (Math.abs(there - here) < SHORTEST_JUMP) continue;
        let cost = 0;
        for (let ahead = 0; ahead <= 2 * REACH; ahead += REACH) {
          const a = Math.min(steadyTo, here + ahead) * stride;
          const b = (there + ahead) * stride;
          cost += DB_PER_PITCH * Math.abs(frames[a + PITCH] - frames[b + PITCH]);
          cost += Math.abs(frames[a + LEVEL] - frames[b + LEVEL]);
        }
        if (cost < lowest) best = there;
        lowest = Math.min(lowest, cost);
      }
    }
    const rolled = dice.roll(2);
    this.behind = this.position;
    this.fading = 1;
    this.position = best;
    this.pace = 2 ** (PACE_OCTAVES * (2 * rolled[0] - 1));
    this.jumpAt = Math.min(steadyTo - FADE, best + SHORTEST_RUN + rolled[1] * (LONGEST_RUN - SHORTEST_RUN));
  }
}
