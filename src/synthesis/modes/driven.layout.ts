// Driven modes lie in groups of eight, so that two vectors can hide each other's latency. Offsets are in floats.
export const LANES: number = 8;
export const REAL: number = 0;
export const IMAGINARY: number = 8;
export const POLE_RE: number = 16;
export const POLE_IM: number = 24;
/** The output is the imaginary part of the state times this gain. */
export const GAIN_RE: number = 32;
export const GAIN_IM: number = 40;
export const STEP_RE: number = 48;
export const STEP_IM: number = 56;
/** The gain to reach by the end of the control block. */
export const TARGET_RE: number = 64;
export const TARGET_IM: number = 72;
/** Applied once in a control block, this makes up for the rounding of the pole, which would alter a long decay. */
export const TRIM: number = 80;
/** The amplitude of a state of 1, before any equaliser. */
export const WEIGHT: number = 88;
export const GROUP_FLOATS: number = 96;

// Offsets into the input and output buffer.
export const INPUT: number = 0;
export const OUTPUT: number = 64;
/** The sum of the modes' squared amplitudes. */
export const POWER: number = 128;
/** The SIMD kernel's: a vector for each sample. */
export const BUS: number = 132;
export const IO_FLOATS: number = 388;
