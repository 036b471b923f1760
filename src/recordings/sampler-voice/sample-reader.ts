// Interpolates the frames of a sample. A sustained note keeps cross-fading to random frames of similar pitch and level.
// Amplitudes and frequencies are faded, not waveforms, so nothing cancels.
import type { Random } from "../../math/random.js";
import {
  LEVEL,
  LEVELLING_GAIN,
  PARTIALS,
  PITCH,
  type PackedSample,
  strideOf,
} from "../sample-packing/packed-sample.js";

/** In frames: a cross-fade, a run between two jumps, and the least that a jump must move. */
const FADE: number = 16;
const SHORTEST_RUN: number = 50;
const LONGEST_RUN: number = 240;
const SHORTEST_JUMP: number = 16;
/** Each run is up to this many octaves faster or slower, so that the vibrato never repeats. */
const RATE_OCTAVES: number = 0.1;
const CANDIDATE_BATCHES: number = 3;
/** Frames are also compared once and twice this far ahead, a quarter of a vibrato cycle, so that they continue alike. */
const COMPARE_FRAMES: number = 8;
/** Five cents weigh as much as a decibel. */
const DB_PER_PITCH: number = 346;

/** A model that takes over from a waveform loses the recording's drift in pitch, and its swell, over about this many frames. */
const BEND_FRAMES: number = 100;
const TRIM_FRAMES: number = 400;

export class SampleReader {
  sample: PackedSample | null = null;
  isSustained: boolean = false;
  /** Frames that `advance` moves by. */
  step: number = NaN;
  /** The ratio by which the pitch is still off, as the waveform's was. */
  bend: number = NaN;
  /** The gain that undoes the levelling. It follows the recording until the first jump, if `isAsRecorded`. */
  private trim: number = NaN;
  private isAsRecorded: boolean = false;
  private stride: number = 0;
  private last: number = 0;
  private position: number = NaN;
  private rate: number = NaN;
  private jumpAt: number = NaN;
  /** The position that is fading out, and its gain. */
  private fadePosition: number = NaN;
  private fadeGain: number = NaN;

  get isOver(): boolean {
    return this.sample === null || this.position >= this.last;
  }

  start(sample: PackedSample | null, sustains: boolean): void {
    this.sample = sample;
    if (sample === null) return;
    this.stride = strideOf(sample);
    this.last = sample.frames.length / this.stride - 1;
    this.isSustained = sustains && sample.steadyTo > sample.steadyFrom;
    this.position = this.fadePosition = this.fadeGain = 0;
    this.rate = this.bend = this.trim = 1;
    this.isAsRecorded = false;
    this.jumpAt = sample.steadyTo - FADE;
  }

  /** Moves by `step` from the start, to where a waveform has got. */
  takeOver(isOfWaveform: boolean): void {
    const { sample } = this;
    if (sample === null) return;
    this.position = Math.min(this.isSustained ? sample.steadyTo : this.last, this.step);
    this.isAsRecorded = isOfWaveform;
    if (isOfWaveform && sample.drifts !== undefined) this.bend = sample.drifts[this.position | 0];
  }

  advance(random: Random): void {
    const { sample, step } = this;
    if (sample === null) return;
    const end = this.isSustained ? sample.steadyTo : this.last;
    this.position = Math.min(end, this.position + step * this.rate);
    this.fadePosition = Math.min(end, this.fadePosition + step);
    this.fadeGain = Math.max(0, this.fadeGain - step / FADE);
    this.bend += (1 - this.bend) * Math.min(1, step / BEND_FRAMES);
    this.trim += (1 - this.trim) * Math.min(1, step / TRIM_FRAMES);
    if (this.isSustained && this.position >= this.jumpAt && this.fadeGain === 0) this.jump(sample, random);
  }

  /** Writes the frame at the present position. */
  read(row: Float32Array): void {
    this.interpolate(row);
    if (this.isAsRecorded) this.trim = 1 / row[LEVELLING_GAIN];
    row[LEVELLING_GAIN] *= this.trim;
  }

  private interpolate(row: Float32Array): void {
    const { fadeGain, position, stride } = this;
    const { frames, harmonics } = this.sample as PackedSample;
    const frame = Math.min(this.last - 1, position | 0);
    const share = position - frame;
    for (let i = 0, at = frame * stride; i < stride; i++, at++)
      row[i] = frames[at] + (frames[at + stride] - frames[at]) * share;
    if (fadeGain === 0) return;
    const left = Math.min(this.last - 1, this.fadePosition | 0);
    const leftShare = this.fadePosition - left;
    const extras = PARTIALS + 2 * harmonics;
    let at = left * stride;
    for (let i = 0; i < extras; i++, at++)
      row[i] += fadeGain * (frames[at] + (frames[at + stride] - frames[at]) * leftShare - row[i]);
    // An extra's column may hold different partials at the two positions. The louder one sets the frequency.
    for (let i = extras; i < stride; i += 2, at += 2) {
      const amplitude = fadeGain * (frames[at] + (frames[at + stride] - frames[at]) * leftShare);
      row[i] *= 1 - fadeGain;
      if (amplitude > row[i]) row[i + 1] = frames[at + 1] + (frames[at + 1 + stride] - frames[at + 1]) * leftShare;
      row[i] += amplitude;
    }
  }

  private jump({ frames, steadyFrom, steadyTo }: PackedSample, random: Random): void {
    const { stride } = this;
    const here = this.position | 0;
    const room = Math.max(1, steadyTo - steadyFrom - 2 * FADE);
    let best = steadyFrom;
    let lowest = Infinity;
    for (let batch = 0; batch < CANDIDATE_BATCHES; batch++) {
      const draws = random.uniforms(8);
      for (let candidate = 0; candidate < 8; candidate++) {
        const there = steadyFrom + ((draws[candidate] * room) | 0);
        if (Math.abs(there - here) < SHORTEST_JUMP) continue;
        let cost = 0;
        for (let ahead = 0; ahead <= 2 * COMPARE_FRAMES; ahead += COMPARE_FRAMES) {
          const a = Math.min(steadyTo, here + ahead) * stride;
          const b = (there + ahead) * stride;
          cost += DB_PER_PITCH * Math.abs(frames[a + PITCH] - frames[b + PITCH]);
          cost += Math.abs(frames[a + LEVEL] - frames[b + LEVEL]);
        }
        if (cost < lowest) best = there;
        lowest = Math.min(lowest, cost);
      }
    }
    const draws = random.uniforms(2);
    this.fadePosition = this.position;
    this.fadeGain = 1;
    this.isAsRecorded = false;
    this.position = best;
    this.rate = 2 ** (RATE_OCTAVES * (2 * draws[0] - 1));
    this.jumpAt = Math.min(steadyTo - FADE, best + SHORTEST_RUN + draws[1] * (LONGEST_RUN - SHORTEST_RUN));
  }
}
