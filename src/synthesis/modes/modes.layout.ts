// Modes lie in groups of four, all of one strike. These are offsets into a group, in 32-bit words. What every frame
// reads comes first, so that it shares few cache lines. These have one word for the group.
export const FLAGS: number = 0;
/** Left is mid times `1 + side`, and right is mid times `1 - side`. */
export const SIDE: number = 1;
/** How far a masked group has faded out, in frames from 0 to `FADE_FRAMES`. At the end it is no longer rendered. */
export const FADED: number = 2;
/** A mode ends below this amplitude, long before it could become a denormal number. */
export const FLOOR: number = 3;
/** The share of noise, as an amplitude, in a group that does not follow the settings' blur. Otherwise 0. */
export const OWN_NOISE_SHARE: number = 4;
/** It multiplies the gain of each mode. */
export const GROUP_GAIN: number = 5;
/** The SIMD kernel's: the address of the next group that leads, or 0. */
export const NEXT_LEADER: number = 6;
/** Nine words from here are the caller's. */
export const SPARE: number = 7;
// These have a word for each mode. Phases and places in the noise are integers that wrap.
export const AMPLITUDE: number = 16;
export const PHASE: number = 20;
/** The gain to reach by the end of the frame. */
export const EQ: number = 24;
export const GAIN_RE: number = 28;
export const GAIN_IM: number = 32;
/** The SIMD kernel's: the change of phase in a sample, and the share of the amplitude that is lost in a frame. */
export const STEP: number = 36;
export const LOSS: number = 40;
export const NOISE_AT: number = 44;
export const NOISE_STEP: number = 48;
export const HZ: number = 52;
/** Nepers per second. */
export const RATE: number = 56;
// These are the SIMD kernel's coefficients.
export const POLE_RE: number = 60;
export const POLE_IM: number = 64;
export const POLE4_RE: number = 68;
export const POLE4_IM: number = 72;
export const POLE4_NORM: number = 76;
/** The SIMD kernel's: each mode's complex amplitude at the start of the frame, and that of its change over the frame. */
export const LEVEL: number = 80;
export const RISE: number = 88;
/** One word for the group: what a release adds to each rate. */
export const RELEASE_RATE: number = 96;
export const GROUP_WORDS: number = 100;

export const FADE_FRAMES: number = 8;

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
/** Flag: in this frame the SIMD kernel rings the group, and with it all that have the same poles and pan. */
export const LEADS: number = 64;
/** Flag: the group fades out, and fades in again once this is cleared. Its modes decay and turn all the while. */
export const MASKED: number = 128;
/** Flags from this one up are the caller's. */
export const SPARE_FLAG: number = 256;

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
/** After the buses comes a hash table of the groups that lead, with 2 to this power of 16-bit slots. */
export const SLOT_BITS: number = 12;
