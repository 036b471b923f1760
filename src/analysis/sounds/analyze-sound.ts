// Sines + transients + noise decomposition. Partials are subtracted first, then transients, and the residual is
// modelled as noise in bands.
import { checkBoolean, checkObject } from "../../math/checks.js";
import { type Task, stage } from "../../math/task.js";
import { findPitch } from "../../model/find-pitch.js";
import type { SoundModel } from "../../model/sound-model.js";
import { type Analysis, type ProgressOptions, analyzeNow } from "../analysis.js";
import type { Samples } from "../check-channels.js";
import { extractTransients } from "./transients/extract-transients.js";
import { longTermPowers, noiseEdges } from "./noise/long-term-spectrum.js";
import { measureNoise } from "./noise/measure-noise.js";
import { trackPartials } from "./partials/track-partials.js";
import { type Character, judgeSound } from "./recording/judge-sound.js";
import { keepRecording } from "./recording/keep-recording.js";
import { findLowCutHz, findMakeUp } from "./transients/transient-balance.js";

/** Which parts to look for; all, by default. Partials and transients that are not looked for stay in the noise. */
export interface SoundParts {
  partials?: boolean;
  noise?: boolean;
  transients?: boolean;
}

export interface ModelAnalysisOptions extends SoundParts, ProgressOptions {
  /**
   * Whether the model keeps its waveform, for `SpectralPlayer`. By default music, speech and struck sounds do, unless a
   * part is left out.
   */
  recording?: boolean;
}

export function modelAnalysis(options: ModelAnalysisOptions): Analysis<SoundModel> {
  const parts = checkSoundParts(options);
  const isWanted = options.recording !== undefined && checkBoolean("recording", options.recording);
  const mayKeep = options.recording ?? (parts.partials && parts.noise && parts.transients);
  return function* (samples, sampleRate, image, stereo) {
    const character = yield* stage(judgeSound(samples, sampleRate), 0, 0.1);
    const found = yield* stage(soundAnalysis(samples, sampleRate, parts, character), 0.1, 1);
    const pitch = yield* stage(findPitch(found), 1, 1);
    const model = { ...found, ...(pitch && { pitch }), ...(image && { image }) };
    if (!mayKeep) return model;
    const recording = yield* stage(keepRecording(model, character, stereo ?? [samples], sampleRate, isWanted), 1, 1);
    return recording ? { ...model, recording } : model;
  };
}

/** Splits a sound into partials, noise and transients. */
export function analyze(samples: Samples, sampleRate: number, options: ModelAnalysisOptions = {}): SoundModel {
  return analyzeNow(modelAnalysis(options), samples, sampleRate, options);
}

function checkSoundParts(parts: SoundParts): Required<SoundParts> {
  const { partials = true, noise = true, transients = true } = checkObject("options", parts);
  return {
    partials: checkBoolean("partials", partials),
    noise: checkBoolean("noise", noise),
    transients: checkBoolean("transients", transients),
  };
}

export function* soundAnalysis(
  samples: Float32Array,
  sampleRate: number,
  parts: SoundParts = {},
  character?: Character,
): Task<SoundModel> {
  const wanted = checkSoundParts(parts);
  const afterPartials = wanted.partials ? 0.75 : 0;
  const { tracks, residual } = wanted.partials
    ? yield* stage(trackPartials(samples, sampleRate, character), 0, afterPartials)
    : { tracks: [], residual: samples.slice() };
  const rest = yield* stage(residualAnalysis(residual, sampleRate, wanted), afterPartials, 1);
  return { duration: samples.length / sampleRate, tracks, ...rest };
}

function* residualAnalysis(
  residual: Float32Array,
  sampleRate: number,
  wanted: SoundParts,
): Task<Pick<SoundModel, "noise" | "transients">> {
  const edges = noiseEdges(sampleRate);
  const before = yield* stage(longTermPowers(residual, sampleRate, edges), 0, 0.1);
  const transients = wanted.transients ? yield* stage(extractTransients(residual, sampleRate), 0.1, 0.45) : [];
  const left = transients.length > 0 ? yield* stage(longTermPowers(residual, sampleRate, edges), 0.45, 0.55) : before;
  // Removing the transients leaks a little of their energy into empty bands.
  const after = left.map((power, band) => Math.min(power, before[band]));
  const lowCutHz = findLowCutHz(edges, before, after);
  if (lowCutHz > 0) for (const transient of transients) transient.lowCutHz = lowCutHz;
  const noise = wanted.noise ? yield* stage(measureNoise(residual, sampleRate, edges, after), 0.55, 1) : undefined;
  if (!noise) return { transients };
  const coverage = transients.reduce((sum, { samples }) => sum + samples.length, 0) / residual.length;
  return { noise: { ...noise, makeUp: findMakeUp(noise, before, after, coverage) }, transients };
}
