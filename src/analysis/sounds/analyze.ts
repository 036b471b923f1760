import type { SoundModel } from "../../model/sound-model.js";
import { type Analysis, type ProgressOptions, analyzeNow } from "../analysis.js";
import type { Samples } from "../mix-channels.js";
import { type SoundParts, checkSoundParts, soundAnalysis } from "./analyze-sound.js";

export interface ModelAnalysisOptions extends SoundParts, ProgressOptions {}

export function modelAnalysis(options: ModelAnalysisOptions): Analysis<SoundModel> {
  const parts = checkSoundParts(options);
  return (samples, sampleRate) => soundAnalysis(samples, sampleRate, parts);
}

/** Splits a sound into partials, noise and transients. */
export function analyze(samples: Samples, sampleRate: number, options: ModelAnalysisOptions = {}): SoundModel {
  return analyzeNow(modelAnalysis(options), samples, sampleRate, options);
}
