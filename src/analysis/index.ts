export type { ProgressOptions } from "./analysis.js";
export { type AnalyzedImpact, type ImpactAnalysisOptions, analyzeImpact } from "./strikes/analyze-impact.js";
export { type SpectrumAnalysisOptions, type SpectrumMethod, analyzeSpectrum } from "./envelopes/analyze-spectrum.js";
export { type ModelAnalysisOptions, type SoundParts, analyze } from "./sounds/analyze-sound.js";
export type { Samples } from "./check-channels.js";
