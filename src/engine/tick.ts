/** Samples from one `Engine.tick` to the next, at every sample rate and block size. */
export const TICK_SAMPLES: number = 64;
