// Modes lie in groups of four, all of one strike. These are offsets into a group, in 32-bit words.
// First come the fields that have a word for each mode. Phases and places in the noise are integers that wrap.
export const HZ: number = 0;
/** Nepers per second. */
export const RATE: number = 4;
export const AMPLITUDE: number = 8;
export const PHASE: number = 12;
/** The gain to reach by the end of the frame. */
export const EQ: number = 16;
export const NOISE_AT: number = 20;
export const NOISE_STEP: number = 24;
export const GAIN_RE: number = 28;
export const GAIN_IM: number = 32;
// These are the SIMD kernel's coefficients.
export const STEP: number = 36;
export const LOSS: number = 40;
export const POLE_RE: number = 44;
export const POLE_IM: number = 48;
export const POLE4_RE: number = 52;
export const POLE4_IM: number = 56;
export const POLE4_NORM: number = 60;
// These have one word for the group.
export const FLAGS: number = 64;
/** Left is mid times `1 + side`, and right is mid times `1 - side`. */
export const SIDE: number = 65;
export const RELEASE_RATE: number = 66;
/** A mode ends below this amplitude, long before it could become a denormal number. */
export const FLOOR: number = 67;
/** The share of noise, as an amplitude, in a group that does not follow the settings' blur. Otherwise 0. */
export const OWN_NOISE_SHARE: number = 68;
/** It multiplies the gain of each mode. */
export const GROUP_GAIN: number = 69;
/** Ten words from here are the caller's. */
export const SPARE: number = 70;
/** The SIMD kernel's: each mode's complex amplitude at the start of the frame, and that of its change over the frame. */
export const LEVEL: number = 80;
export const RISE: number = 88;
export const GROUP_WORDS: number = 96;

/** Flag: a noise burst, which detune and damping do not affect. */
export const BURST: number = 1;
export const STARTED: number = 2;
/** Flag: the coefficients are current. Clear it after changing a rate. */
export const TUNED: number = 4;
/** Flag: the SIMD kernel has found that a gain moves in this frame. */
export const RAMPS: number = 8;
/** Flag: bands of noise that widen with detune, so that they still touch. */
export const RESIDUAL: number = 16;
/** Flag: the modes do not decay, unless they are released. */
export const HELD: number = 32;
/** Flags from this one up are the caller's. */
export const SPARE_FLAG: number = 64;

// Offsets into the settings.
export const SAMPLE_PERIOD: number = 0;
/** The sample period times the detune ratio. */
export const TURNS_PER_HZ: number = 1;
export const RATE_SCALE: number = 2;
/** The shares of sinusoid and of noise in a mode, as amplitudes. */
export const TONE_SHARE: number = 3;
export const NOISE_SHARE: number = 4;
/** How fast a residual reads the noise: a whole number of 256ths. */
export const RESIDUAL_SPEED: number = 5;

/** The noise is a loop of this many complex points, with the first repeated at the end. */
export const NOISE_POINTS: number = 2048;
/** Where the right channel starts in the output. Each has room for a frame of 64 and the kernel's overrun. */
export const RIGHT_OUTPUT: number = 72;

/** The SIMD kernel sums into four buses, each with a vector for every sample: mid and side, then the same for the part that ramps. */
export const BUS_WORDS: number = 4 * 64;
