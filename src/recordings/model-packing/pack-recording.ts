// Packs a model for the player, with its recording if that still stands for it.
import { copyChannels } from "../../math/copy.js";
import { clamp, nearestPowerOfTwo } from "../../math/scalars.js";
import { type Task, stage } from "../../math/task.js";
import { modelCheck } from "../../model/check-model.js";
import { currentRecording } from "../../model/fingerprint.js";
import type { Recording, SoundModelLike } from "../../model/sound-model.js";
import { partsPacking } from "./pack-model.js";
import { MAX_STRETCH_FRAME, MIN_STRETCH_FRAME, type PackedModel, type PackedRecording } from "./packed-model.js";

/** The least-squares gain of a waveform within `samples`, from `start` on. */
function gainWithin(samples: Float32Array, start: number, waveform: Float32Array): number {
  let [product, energy] = [0, 0];
  for (let i = 0; i < waveform.length && start + i < samples.length; i++) {
    product += waveform[i] * samples[start + i];
    energy += waveform[i] ** 2;
  }
  return energy > 0 ? clamp(product / energy, -1.5, 1.5) : 0;
}

function* recordingPacking(recording: Recording, parts: PackedModel): Task<PackedRecording> {
  const { sampleRate, channels, onsets, frameSeconds, isNoisy } = recording;
  const { transientTimes, transientStarts, transientSamples } = parts;
  const transientGains = new Float32Array(channels.length * transientTimes.length);
  const transientEnds = new Float64Array(transientTimes.length);
  for (let index = 0; index < transientTimes.length; index++, yield 0) {
    const waveform = transientSamples.subarray(transientStarts[index], transientStarts[index + 1]);
    const start = Math.round(transientTimes[index] * sampleRate);
    transientEnds[index] = start + waveform.length;
    for (const [channel, samples] of channels.entries())
      transientGains[channels.length * index + channel] = gainWithin(samples, start, waveform);
  }
  const { length } = channels[0];
  const inner = onsets.map((time) => Math.round(time * sampleRate)).filter((at) => at > 0 && at < length);
  return {
    sampleRate,
    channels: yield* copyChannels(channels),
    frameSamples: clamp(nearestPowerOfTwo(frameSeconds * sampleRate), MIN_STRETCH_FRAME, MAX_STRETCH_FRAME),
    isNoisy,
    onsets: Float64Array.from([0, ...inner, length]),
    transientEnds,
    transientGains,
  };
}

export function* playerPacking(given: SoundModelLike): Task<PackedModel> {
  const model = yield* modelCheck(given);
  const recording = yield* currentRecording(model);
  const parts = yield* partsPacking(model);
  return recording ? { ...parts, recording: yield* stage(recordingPacking(recording, parts), 1, 1) } : parts;
}
