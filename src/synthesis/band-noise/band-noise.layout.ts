// Sizes and offsets for subband noise synthesis. A control block is `HOPS` hops of the filter bank.
export const SUBBAND_HOP: number = 16;
export const HOPS: number = 4;
/** The size of the inverse transform, and so twice the number of subbands. */
export const FRAME_SAMPLES: number = 64;
export const WINDOW_SAMPLES: number = 128;
export const RING_FRAMES: number = 16;
export const PULSE_TAPS: number = 8;
export const PULSE_PHASES: number = 512;
export const SINE_STEPS: number = 1024;
export const POSITION_BITS: number = 20;
/** A position in a component's random numbers is a fixed-point number with this unit. */
export const POSITION_UNIT: number = 1 << POSITION_BITS;
/** The complex random numbers cached for each component: enough for the pulse's taps and a few control blocks. */
export const DRAWS: number = 24;

/** Where the right channel's subbands begin, after the first set and the transform's scratch space. */
export const RIGHT_BINS: number = HOPS * (2 * FRAME_SAMPLES + 2);

/** A jump in gain spreads a component to the subbands one hop rate away on each side. */
export const JUMP_SUBBANDS: number = FRAME_SAMPLES / SUBBAND_HOP;
export const MAX_DRAWS_AHEAD: number = 14;

// Offsets into a component's route, in 32-bit words.
export const LOWER_BAND: number = 0;
export const UPPER_BAND: number = 1;
/** What the position gains in a hop. */
export const POSITION_STEP: number = 2;
export const FIRST_POSITION: number = 3;
/** The carrier's phase advance in a control block, at 2^32 to the turn. */
export const CARRIER_TURN: number = 4;
export const SUBBAND: number = 5;
export const KEY: number = 6;
export const ROUTE_INTS: number = 8;

// Offsets into a component's weights. They begin with the carrier's cosine on the four hops, and then its sine.
export const LOWER_SHARE: number = 8;
export const UPPER_SHARE: number = 9;
export const WEIGHT_FLOATS: number = 12;
