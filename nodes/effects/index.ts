export { SpectralFilter, type SpectralFilterOptions } from "./spectral-filter.js";
export { Vocoder, type VocoderOptions } from "./vocoder.js";
