// Interpolated peaks are stored in groups of four. These are offsets into a group, in floats.
/** The distance in bins from the maximum to the interpolated peak. */
export const OFFSET: number = 0;
export const AMPLITUDE: number = 4;
/** dB above the valleys on either side. */
export const PROMINENCE: number = 8;
/** The phase of the maximum bin, in radians. */
export const ANGLE: number = 12;
export const GROUP_FLOATS: number = 16;
