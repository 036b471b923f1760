// The layout of the table for noise made of random sinusoids.
export const LOBE_BINS: number = 8;
/** Lobes tabulated for each bin of frequency. */
export const NOISE_LOBE_OFFSETS: number = 32;
export const PHASES: number = 256;
/** The table holds the lobes, and from here on a cosine and a sine for each phase. */
export const PHASES_AT: number = LOBE_BINS * NOISE_LOBE_OFFSETS;
/** A lobe begins this many bins below the bin that its sinusoid lies in. */
export const LOBE_REACH: number = 3;
