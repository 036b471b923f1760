import { checkFunction, checkObject, checkSampleRate } from "../math/checks.js";
import { type Samples, checkChannels, mixChannels } from "./mix-channels.js";
import { type Task, finish, stage } from "./task.js";

/** Work on one channel of finite samples, which it may change. */
export type Analysis<Result> = (samples: Float32Array, sampleRate: number) => Task<Result>;

export interface ProgressOptions {
  /** Called with the share of the work that is done, rising to 1. */
  onprogress?: (fraction: number) => void;
}

export function checkProgress(options: ProgressOptions): ProgressOptions["onprogress"] {
  checkObject("options", options);
  return options.onprogress == null ? undefined : checkFunction("onprogress", options.onprogress);
}

export function* analyzeChannels<Result>(
  analysis: Analysis<Result>,
  samples: Samples,
  sampleRate: number,
): Task<Result> {
  const mix = yield* mixChannels(checkChannels(samples, checkSampleRate(sampleRate)));
  return yield* stage(analysis(mix, sampleRate), 0, 0.999);
}

export function analyzeNow<Result>(
  analysis: Analysis<Result>,
  samples: Samples,
  sampleRate: number,
  options: ProgressOptions,
): Result {
  return finish(analyzeChannels(analysis, samples, sampleRate), checkProgress(options));
}
