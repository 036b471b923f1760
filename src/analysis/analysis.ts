import { checkSampleRate } from "../math/checks.js";
import type { StereoImage } from "../model/sound-model.js";
import { type Samples, checkChannels } from "./check-channels.js";
import { downmix } from "./downmix.js";
import { type ProgressOptions, type Task, checkProgress, finish, stage } from "../math/task.js";

/**
 * An analysis takes one channel of finite samples, and may overwrite them. With a stereo image come the two channels
 * that were mixed, which belong to the caller.
 */
export type Analysis<Result> = (
  samples: Float32Array,
  sampleRate: number,
  image?: StereoImage,
  stereo?: readonly Float32Array[],
) => Task<Result>;

export type { ProgressOptions };

export function* analyzeChannels<Result>(
  analysis: Analysis<Result>,
  samples: Samples,
  sampleRate: number,
): Task<Result> {
  const channels = checkChannels(samples, checkSampleRate(sampleRate));
  const mixed = channels.length > 1 ? 0.05 : 0;
  const mix = yield* stage(downmix(channels, sampleRate), 0, mixed);
  return yield* stage(analysis(mix.samples, sampleRate, mix.image, mix.image && channels), mixed, 0.999);
}

export function analyzeNow<Result>(
  analysis: Analysis<Result>,
  samples: Samples,
  sampleRate: number,
  options: ProgressOptions,
): Result {
  return finish(analyzeChannels(analysis, samples, sampleRate), checkProgress(options));
}
