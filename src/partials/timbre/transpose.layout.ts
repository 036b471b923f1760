/** Indices in `pitch`. A phase is a ratio times all the note's turns so far, in double precision, so no error builds up. */
export const TURNS: number = 0;
export const HZ: number = 1;
export const HZ_PER_SECOND: number = 2;
/** The chirp rate that a ratio step of 1 makes. */
export const CHIRP_PER_STEP: number = 3;
export const PITCH_LENGTH: number = 4;
