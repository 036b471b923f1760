export type { ProgressOptions } from "./analysis.js";
export { type AnalyzedImpact, type ImpactAnalysisOptions, analyzeImpact } from "./analyze-impact.js";
export type { SoundParts } from "./analyze-sound.js";
export { type SpectrumAnalysisOptions, type SpectrumMethod, analyzeSpectrum } from "./analyze-spectrum.js";
export { type ModelAnalysisOptions, analyze } from "./analyze.js";
export type { Samples } from "./mix-channels.js";
export type { Track } from "./track.js";
