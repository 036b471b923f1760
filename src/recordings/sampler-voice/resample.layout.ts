// The settings of a resampling kernel, as indices into a list of doubles.
/** Of the first output sample, in input samples from the first tap. */
export const POSITION: number = 0;
export const STEP: number = 1;
/** The gain ramps from this, by `GAIN_STEP` for each sample. */
export const GAIN: number = 2;
export const GAIN_STEP: number = 3;
export const SETTINGS_LENGTH: number = 4;
