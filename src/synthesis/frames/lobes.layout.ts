// Sizes and offsets for the spectral lobes of inverse-FFT synthesis.
export const LOBE_BINS: number = 8;
/** Lobes tabulated for each bin of frequency. */
export const LOBE_OFFSETS: number = 128;
/** A row of the table is a plane of real parts and one of imaginary parts, each with the lobe at every offset. */
export const PLANE_LENGTH: number = LOBE_BINS * LOBE_OFFSETS;
/** Chirp rates tabulated on either side of 0. */
export const CHIRP_ROWS: number = 16;
/** Instants in half a frame at which a lobe is fitted. */
export const FIT_POINTS: number = 16;
/** Bins kept below 0 Hz and above Nyquist, to be folded back. */
export const SPECTRUM_MARGIN: number = 4;
/** The length of a spectrum's real part, and of its imaginary part. */
export const SPECTRUM_LENGTH: number = 272;
/** The SIMD kernel sums into four spectra, one for each alignment, and has its own scratch space after them. */
export const SUMS_LENGTH: number = 4096;

/** Offsets into the settings. */
export const BINS_PER_HZ: number = 0;
export const ROWS_PER_CHIRP: number = 1;
export const GAIN: number = 2;
export const OLD_NOISE_WEIGHT: number = 3;
export const NEW_NOISE_WEIGHT: number = 4;
export const SETTINGS_LENGTH: number = 5;
