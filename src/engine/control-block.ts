/** Engines update their control-rate values once in this many samples, at every sample rate and host block size. */
export const CONTROL_BLOCK_SAMPLES: number = 64;
