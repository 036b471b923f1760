// Prepares a recording for resampling: cuts the silence before it, and measures what kind of note it is.
import type { RecordedAudio } from "../../formats/audio/decode-audio.js";
import { checkNumber } from "../../math/checks.js";
import type { Task } from "../../math/task.js";
import { modelCheck } from "../../model/check-model.js";
import { currentRecording } from "../../model/fingerprint.js";
import type { SoundModelLike } from "../../model/sound-model.js";
import { MAX_SAMPLE_SECONDS } from "./find-onset.js";
import { mean } from "./find-steady.js";
import { SYLLABLE_FRAMES, isStruck } from "./is-struck.js";
import { FRAME_SECONDS } from "./packed-sample.js";
import { findPeaks, wanderCents } from "./waveform-pitch.js";
import type { Waveform } from "./waveform.js";

const FRAMES_PER_STEP: number = 256;
/** This allows for samples on a 16-bit integer scale. */
const MAX_SAMPLE: number = 65536;
/** A note has begun when it is within 30 dB of its peak. */
const ONSET_POWER: number = 1e-3;
/** A start that stays level for this many frames, and 15 dB under the peak, is the noise of the room. */
const ROOM_FRAMES: number = 40;
const ROOM_POWER: number = 0.03;
/** The cut is made this long before the onset, and each cut end fades over half of it. */
const MARGIN_SECONDS: number = 0.002;
/** In frames, from the onset to within 6 dB of the peak: a tongued note. */
const SHARP_FRAMES: number = 6;
/** The pitch is measured where the note is within 12 dB of its peak, and for at most 2 s. */
const LOUD_POWER: number = 0.06;
const LOUD_FRAMES: number = 400;
/** A loop that is 20 dB under the peak is the tail of a note that should die away. */
const LOOP_POWER: number = 0.01;

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function addPowers(samples: Float32Array, size: number, powers: Float64Array, from: number, to: number): void {
  for (let frame = from; frame < to; frame++) {
    const end = Math.min(samples.length, (frame + 1) * size);
    let sum = 0;
    for (let i = frame * size; i < end; i++) sum += samples[i] * samples[i];
    powers[frame] += sum / size;
  }
}

/** The power of each frame of `size` samples. It throws at a sample that is out of range. */
function* framePowers(channels: Float32Array[], size: number): Task<Float64Array> {
  const powers = new Float64Array(Math.ceil(channels[0].length / size));
  for (const [channel, samples] of channels.entries()) {
    for (let from = 0; from < powers.length; from += FRAMES_PER_STEP, yield 0)
      addPowers(samples, size, powers, from, Math.min(powers.length, from + FRAMES_PER_STEP));
    const bad = powers.findIndex((power) => !(power * size <= MAX_SAMPLE ** 2));
    for (let i = bad * size; bad >= 0 && i < Math.min(samples.length, (bad + 1) * size); i++)
      checkNumber(`Sample ${i} of channel ${channel}`, samples[i], -MAX_SAMPLE, MAX_SAMPLE);
  }
  return powers;
}

function onsetSample(channels: Float32Array[], powers: Float64Array, size: number): number {
  const peak = largest(powers);
  const room = powers.subarray(0, ROOM_FRAMES);
  const [early, late] = [mean(room.subarray(0, ROOM_FRAMES / 2)), mean(room.subarray(ROOM_FRAMES / 2))];
  const isRoom = late < 2 * early && 2 * largest(room) < ROOM_POWER * peak;
  const least = Math.max(ONSET_POWER * peak, isRoom ? 2 * largest(room) : 0);
  const frame = powers.findIndex((power) => power >= least);
  // Single samples of noise reach several times its RMS level.
  const level = (isRoom ? 2.5 : 1) * Math.sqrt(least / channels.length);
  const first = Math.max(0, (frame - (isRoom ? 0 : 1)) * size);
  for (let i = first; i < (frame + 1) * size; i++) if (channels.some((each) => Math.abs(each[i]) >= level)) return i;
  return first;
}

/** A copy from `start` on. More than two channels are mixed to two, by turns. */
function* copyFrom(channels: Float32Array[], start: number): Task<Float32Array[]> {
  const step = 2 ** 19;
  const copies = channels.slice(0, 2).map(({ length }) => new Float32Array(length - start));
  const gain = Math.sqrt(2 / channels.length);
  for (const [channel, samples] of channels.entries()) {
    for (let from = 0; from < samples.length - start; from += step, yield 0) {
      const [part, copy] = [samples.subarray(start + from, start + from + step), copies[channel % 2]];
      if (channels.length <= 2) copy.set(part, from);
      else for (let i = 0; i < part.length; i++) copy[from + i] += gain * part[i];
    }
  }
  return copies;
}

/** If the samples are its to change, the waveform keeps them without a copy. */
export function* waveformPacking(audio: RecordedAudio, ownsSamples: boolean = false): Task<Waveform> {
  const { sampleRate, loop } = audio;
  const size = Math.max(1, Math.round(FRAME_SECONDS * sampleRate));
  const all = yield* framePowers(audio.channels, size);
  const frameOf = (sample: number): number => Math.floor(sample / size);
  const isLooped = loop && mean(all.subarray(frameOf(loop[0]), frameOf(loop[1]) + 1)) > LOOP_POWER * largest(all);
  const margin = Math.round(MARGIN_SECONDS * sampleRate);
  const onset = onsetSample(audio.channels, all, size);
  const start = Math.max(0, Math.min(onset, isLooped ? loop[0] : Infinity) - margin);
  const isKept = ownsSamples && audio.channels.length <= 2;
  const channels = isKept ? audio.channels.map((each) => each.subarray(start)) : yield* copyFrom(audio.channels, start);
  const [loopStart, loopEnd] = isLooped ? loop.map((sample) => sample - start) : [0, 0];
  for (const samples of channels) {
    const fade = Math.min(margin, samples.length) >> 1;
    for (let i = 0; i < fade && start > 0; i++) samples[i] *= i / fade;
    for (let i = 0; i < fade && loopEnd + fade <= samples.length; i++) samples[samples.length - 1 - i] *= i / fade;
  }

  yield 0;
  const powers = all.subarray(frameOf(onset), frameOf(onset) + MAX_SAMPLE_SECONDS / FRAME_SECONDS);
  const peak = largest(powers);
  const loudFrames = powers
    .subarray(0, LOUD_FRAMES)
    .reduce((last, power, i) => (power > LOUD_POWER * peak ? i : last), 0);
  const loud = Math.min(channels[0].length, Math.max(SYLLABLE_FRAMES, loudFrames) * size);
  const peaks = yield* findPeaks(channels, sampleRate, loud);
  yield 0;
  let cents: number | undefined;
  const wander = (): number => (cents ??= peaks.length && wanderCents(channels[0], sampleRate, peaks[0].hz, loud));
  const rise = powers.findIndex((power) => power >= peak / 4);
  const kind = { isStruck: isStruck(channels[0], size, powers, rise, wander), isSharp: rise <= SHARP_FRAMES };
  return { channels, sampleRate, lead: start / sampleRate, ...kind, loopStart, loopEnd, peaks };
}

/** The waveform of a model that keeps its recording, and has not been edited. */
export function* keptWaveform(model: SoundModelLike): Task<Waveform | null> {
  const recording = model?.recording && (yield* currentRecording(yield* modelCheck(model)));
  return recording ? yield* waveformPacking(recording) : null;
}
