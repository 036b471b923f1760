import type { SpectrumAnalysisOptions } from "../../src/analysis/envelopes/analyze-spectrum.js";
import type { AnalysisName } from "../../src/analysis/jobs.js";
import type { ModelAnalysisOptions } from "../../src/analysis/sounds/analyze-sound.js";
import type { AnalyzedImpact, ImpactAnalysisOptions } from "../../src/analysis/strikes/analyze-impact.js";
import type { PointsShape } from "../../src/engine/spectrum/shapes.js";
import type { SoundModel } from "../../src/model/sound-model.js";
import { type AudioSource, loadSource } from "./load-source.js";
import { type AbortOptions, type TaskControl, checkTaskControl, unlessAborted } from "./run-task.js";

async function run<Result>(name: AnalysisName, source: AudioSource, options: TaskControl): Promise<Result> {
  const control = checkTaskControl(options);
  const loaded = await unlessAborted(loadSource(source, control.signal), control.signal);
  const { analyzeLoaded } = await import("./on-demand.js");
  return (await analyzeLoaded(name, loaded, options, control)) as Result;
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
  return run("model", source, options);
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
  return run("impact", source, options);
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
  return run("spectrum", source, options);
}
