// The work area of the tone kernel, which holds one oscillator's part of a control block.
// The phases of the carrier and of the pulses, in cycles, are written back at the end.
export const PHASE: number = 0;
export const PULSE_PHASE: number = 1;
/** In cycles per sample, or 0 for no pulses. */
export const PULSE_STEP: number = 2;
export const DUTY: number = 3;
export const RISE: number = 4;
export const DEPTH: number = 5;
export const SWEEP: number = 6;
export const SEND: number = 7;
/** Each of these gains has two values, between which it ramps: before the first sample, and on the last. */
export const LEFT: number = 8;
export const RIGHT: number = 10;
export const HARMONICS: number = 12;
export const MAX_HARMONICS: number = 16;

/** Each array of samples has room for a vector to run over its end. */
export const ROW: number = 68;
export const STEPS: number = HARMONICS + 2 * MAX_HARMONICS;
export const AMPLITUDES: number = STEPS + ROW;
export const PHASES: number = AMPLITUDES + ROW;
/** Factors of the amplitude, if the tone has noise. */
export const NOISE: number = PHASES + ROW;

/** Runs of samples over which the step and the amplitude are linear. Each starts from the values before its first sample. */
export const RUNS: number = NOISE + ROW;
export const RUN_SAMPLES: number = 0;
export const RUN_STEP: number = 1;
export const RUN_STEP_SLOPE: number = 2;
export const RUN_AMPLITUDE: number = 3;
export const RUN_AMPLITUDE_SLOPE: number = 4;
export const RUN_FIELDS: number = 5;
export const WORK_LENGTH: number = RUNS + 64 * RUN_FIELDS;
