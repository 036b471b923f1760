// The three analyses by name, so that a worker can be told which to run. A bad option throws.
import type { Analysis } from "./analysis.js";
import { spectrumAnalysis } from "./envelopes/analyze-spectrum.js";
import { modelAnalysis } from "./sounds/analyze-sound.js";
import { impactAnalysis } from "./strikes/analyze-impact.js";

export type AnalysisName = "model" | "impact" | "spectrum";

export function analysisNamed(name: AnalysisName, options: object): Analysis<object> {
  return { model: modelAnalysis, impact: impactAnalysis, spectrum: spectrumAnalysis }[name](options);
}
