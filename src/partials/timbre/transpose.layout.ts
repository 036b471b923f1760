// Indices in the `pitch` block of transpose.kernel.ts.
/** The fundamental's unwrapped phase. A partial's is its ratio times this, in double precision, so no error builds up. */
export const TURNS: number = 0;
export const FUNDAMENTAL_HZ: number = 1;
export const HZ_PER_SECOND: number = 2;
/** The chirp rate that a ratio step of 1 makes. */
export const CHIRP_PER_STEP: number = 3;
export const PITCH_LENGTH: number = 4;
