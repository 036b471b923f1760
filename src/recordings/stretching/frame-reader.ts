// Decides where in a recording each frame of the phase vocoder lies, and reads it. Frames that hold an onset are read at
// the recording's own speed, so that they agree on its time, and the frames between onsets make up the difference.
import { type PackedModel, type PackedRecording, firstAtLeast } from "../model-packing/packed-model.js";
import type { FrameParameters } from "../model-voice/frame-parameters.js";

/** The shares of a frame, before and after an onset, that keep their own speed. */
const BEFORE_ONSET: number = 0.45;
const AFTER_ONSET: number = 0.25;
/** The step in the waveform at a loop's seam is spread over this many samples. */
const SEAM_SAMPLES: number = 96;

/** Positions are in samples of the recording. */
export class FrameReader {
  /** The middle of the frame. */
  centre: number = NaN;
  /** Samples of the recording for each sample that the vocoder writes. */
  speed: number = NaN;
  /** The frame is one of those that are read at the recording's own speed. */
  isNearOnset: boolean = false;
  /** 1, or -1 for frames that are read backwards. */
  private direction: number = 1;
  /** The loop, which is empty if there is none. */
  private loopStart: number = 0;
  private loopEnd: number = 0;
  private hasLooped: boolean = false;
  private transientCut: number = NaN;

  /** Moves `centre` from where the playhead will be to where the frame is read. */
  place({ onsets, frameSamples, sampleRate }: PackedRecording, params: FrameParameters): void {
    const loops = params.loopEnd < Infinity;
    const loopStart = (this.loopStart = loops ? Math.round(params.loopStart * sampleRate) | 0 : 0);
    const loopEnd = (this.loopEnd = loops ? Math.round(params.loopEnd * sampleRate) | 0 : 0);
    this.hasLooped = params.hasLooped;
    this.transientCut = params.transientCut;
    if (this.speed !== 0) this.direction = this.speed < 0 ? -1 : 1;

    const whole = this.centre | 0;
    const wrapped = this.wrap(whole);
    const position = this.centre - whole + wrapped;
    const next = firstAtLeast(onsets, wrapped + 1, 1, onsets.length - 1);
    // A loop's seam counts as an onset.
    const isInLoop = wrapped >= loopStart && wrapped < loopEnd;
    const earlier = Math.max(isInLoop ? loopStart : 0, onsets[next - 1]);
    const later = Math.min(isInLoop ? loopEnd : Infinity, onsets[next]);
    const offset = position - (position - earlier < later - position ? earlier : later);
    const distance = Math.abs(offset);
    const speed = Math.abs(this.speed);
    // The difference is made up within a frame of the onset, or by halfway to the next.
    const reach = Math.min((later - earlier) / 2, frameSamples * Math.max(1, speed));
    const share = offset < 0 ? BEFORE_ONSET : AFTER_ONSET;
    const kept = Math.min(share * frameSamples, reach / Math.max(1, speed));
    this.isNearOnset = distance < kept * speed;
    let moved = distance;
    if (this.isNearOnset) moved = distance / speed;
    else if (distance < reach) moved = reach - ((reach - distance) * (reach - kept)) / (reach - kept * speed);
    this.centre = position - offset + (offset < 0 ? -moved : moved);
    if (wrapped !== whole) this.hasLooped = true;
  }

  /** Fills `frame` with one channel of the frame that is played `before` samples before this one. */
  read(model: PackedModel, channel: number, before: number, frame: Float32Array): void {
    const { direction, loopStart, loopEnd } = this;
    const { channels, frameSamples: size } = model.recording!;
    const samples = channels[channel];
    // The bias keeps a position that lies halfway between two samples from rounding up and down in turn.
    const first = (Math.floor(this.centre + 0.51) | 0) - direction * before - (size >> 1);
    frame.fill(0);
    for (let at = 0, count: number; at < size; at += count) {
      const from = this.wrap(first + at);
      count = Math.min(size - at, from < loopStart ? loopStart - from : from < loopEnd ? loopEnd - from : size);
      copyRun(frame, at - from, samples, from, from + count);
      if (this.transientCut > 0) this.cutTransients(model, channel, from, from + count, frame, at - from);
      const followsSeam = direction < 0 || this.hasLooped || from !== first + at;
      if (!followsSeam || from < loopStart || loopEnd < loopStart + 2 || loopEnd > samples.length) continue;
      // Each side is extrapolated by half a sample.
      const step = 3 * (samples[loopEnd - 1] - samples[loopStart]) - samples[loopEnd - 2] + samples[loopStart + 1];
      for (let i = from; i < Math.min(from + count, loopStart + SEAM_SAMPLES); i++)
        frame[at - from + i] += 0.5 * step * (1 - (i - loopStart) / SEAM_SAMPLES) ** 2;
    }
    if (direction < 0) frame.reverse();
  }

  private wrap(index: number): number {
    const { loopStart, loopEnd } = this;
    const length = loopEnd - loopStart;
    const hasLeft = this.direction > 0 ? index >= loopEnd : index < loopStart;
    if (length === 0 || !(hasLeft || this.hasLooped)) return index;
    return (index - length * Math.floor((index - loopStart) / length)) | 0;
  }

  private cutTransients(
    { transientStarts: starts, transientSamples, recording }: PackedModel,
    channel: number,
    from: number,
    to: number,
    frame: Float32Array,
    shift: number,
  ): void {
    const { channels, transientEnds: ends, transientGains } = recording!;
    for (let index = firstAtLeast(ends, from, 0, ends.length); index < ends.length; index++) {
      const start = (ends[index] | 0) - starts[index + 1] + starts[index];
      if (start >= to) return;
      const gain = this.transientCut * transientGains[channels.length * index + channel];
      for (let i = Math.max(from, start); i < to && i < ends[index]; i++)
        frame[i + shift] -= gain * transientSamples[starts[index] + i - start];
    }
  }
}

/** Copies `[from, to)`, as far as `source` has it. */
function copyRun(target: Float32Array, shift: number, source: Float32Array, from: number, to: number): void {
  for (let i = Math.max(0, from), end = Math.min(to, source.length); i < end; i++) target[i + shift] = source[i];
}
