// Logarithmic quantisation of amplitudes.
import { MAX_MODEL_AMPLITUDE } from "../../model/check-model.js";

/** Code 0 stands here, 193 dB below full scale, and means silence. */
const LOWEST_OCTAVE: number = -32;

export function amplitudeCode(amplitude: number, stepsPerOctave: number): number {
  return Math.max(0, Math.round(stepsPerOctave * (Math.log2(amplitude) - LOWEST_OCTAVE)));
}

export function amplitudeOf(code: number, stepsPerOctave: number, gain: number = 1): number {
  return code > 0 ? Math.min(MAX_MODEL_AMPLITUDE, gain * 2 ** (code / stepsPerOctave + LOWEST_OCTAVE)) : 0;
}
