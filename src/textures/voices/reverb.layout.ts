// The reverb's delays: three diffusers and then four lines. Every length is a multiple of four samples.
export const DIFFUSERS: number = 3;
export const LINES: number = 4;

// Its gains: the feedback of each line, then these.
export const MID: number = LINES;
export const SIDE: number = MID + 1;
export const DIFFUSION: number = SIDE + 1;
/** It is added to the input, and keeps the decaying lines from becoming denormal. */
export const OFFSET: number = DIFFUSION + 1;
