import { stage } from "../../math/task.js";
import { findPitch } from "../../model/find-pitch.js";
import type { SoundModel } from "../../model/sound-model.js";
import { type Analysis, type ProgressOptions, analyzeNow } from "../analysis.js";
import type { Samples } from "../check-channels.js";
import { type SoundParts, checkSoundParts, soundAnalysis } from "./analyze-sound.js";

export interface ModelAnalysisOptions extends SoundParts, ProgressOptions {}

export function modelAnalysis(options: ModelAnalysisOptions): Analysis<SoundModel> {
  const parts = checkSoundParts(options);
  return function* (samples, sampleRate, image) {
    const model = yield* soundAnalysis(samples, sampleRate, parts);
    const pitch = yield* stage(findPitch(model), 1, 1);
    return { ...model, ...(pitch && { pitch }), ...(image && { image }) };
  };
}

/** Splits a sound into partials, noise and transients. */
export function analyze(samples: Samples, sampleRate: number, options: ModelAnalysisOptions = {}): SoundModel {
  return analyzeNow(modelAnalysis(options), samples, sampleRate, options);
}
