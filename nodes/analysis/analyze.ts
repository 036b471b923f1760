import { type Analysis, type ProgressOptions, analyzeChannels, checkProgress } from "../../src/analysis/analysis.js";
import {
  type AnalyzedImpact,
  type ImpactAnalysisOptions,
  impactAnalysis,
} from "../../src/analysis/strikes/analyze-impact.js";
import { type SpectrumAnalysisOptions, spectrumAnalysis } from "../../src/analysis/envelopes/analyze-spectrum.js";
import { type ModelAnalysisOptions, modelAnalysis } from "../../src/analysis/sounds/analyze.js";
import { checkAudioSeconds } from "../../src/analysis/mix-channels.js";
import type { SoundModel } from "../../src/model/sound-model.js";
import { describe } from "../../src/math/checks.js";
import type { PointsShape } from "../../src/engine/spectrum/shapes.js";
import { type AudioSource, loadSource } from "./load-source.js";
import { runTask, throwIfAborted, unlessAborted } from "./run-task.js";

export interface AbortOptions {
  /** Stops the loading or the analysis, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

async function run<Result>(
  analysis: Analysis<Result>,
  source: AudioSource,
  options: ProgressOptions & AbortOptions,
): Promise<Result> {
  const onprogress = checkProgress(options);
  const signal = options.signal ?? undefined;
  if (signal !== undefined && typeof signal.aborted !== "boolean")
    throw new TypeError(`signal must be an AbortSignal, got ${describe(signal)}`);
  throwIfAborted(signal);
  const buffer = await unlessAborted(loadSource(source, signal), signal);
  checkAudioSeconds(buffer.duration);
  const channels = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
  return runTask(analyzeChannels(analysis, channels, buffer.sampleRate), signal, onprogress);
}

/**
 * Splits a recording into partials, noise and transients, for `SpectralPlayer` and `RecordedTexture`.
 * @example
 * const model = await analyze("recording.wav");
 * new SpectralPlayer(model, { playbackRate: 0.25 }).toDestination().start();
 */
export async function analyze(
  source: AudioSource,
  options: ModelAnalysisOptions & AbortOptions = {},
): Promise<SoundModel> {
  return run(modelAnalysis(options), source, options);
}

/**
 * Finds the strike in a recording and the modes that ring after it, as options for `ImpactSynth`.
 * @example
 * const mug = new ImpactSynth(await analyzeImpact("recording.wav")).toDestination();
 * mug.strike();
 */
export async function analyzeImpact(
  source: AudioSource,
  options: ImpactAnalysisOptions & AbortOptions = {},
): Promise<AnalyzedImpact> {
  return run(impactAnalysis(options), source, options);
}

/**
 * The spectral envelope of a recording, as a shape for any node's `spectrum`.
 * @example
 * const shape = await analyzeSpectrum("recording.wav");
 * new NoiseBandSynth({ spectrum: { shapes: [shape] } }).toDestination().start();
 */
export async function analyzeSpectrum(
  source: AudioSource,
  options: SpectrumAnalysisOptions & AbortOptions = {},
): Promise<PointsShape> {
  return run(spectrumAnalysis(options), source, options);
}
