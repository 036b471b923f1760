// Summits lie in groups of four. These are offsets into a group, in floats.
/** From the highest point to the true summit, in points. */
export const OFFSET: number = 0;
export const AMPLITUDE: number = 4;
/** dB above the valleys on either side. */
export const PROMINENCE: number = 8;
/** Radians, at the highest point. */
export const ANGLE: number = 12;
export const GROUP_FLOATS: number = 16;
