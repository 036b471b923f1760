export { NoiseBandSynth, type NoiseBandSynthOptions } from "./noise-band-synth.js";
