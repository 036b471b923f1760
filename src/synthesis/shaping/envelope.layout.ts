// Offsets into an envelope's terms, in floats.
export const TILT: number = 0;
export const LOG_SHIFT: number = 1;
export const INVERSE_SHIFT: number = 2;
export const FORMANT_WEIGHT: number = 3;
/** The formants begin here, and the peaks follow them. */
export const RESONANCES: number = 4;
/** Each has its squared frequency, its squared bandwidth and its strength. */
export const RESONANCE_LENGTH: number = 3;
