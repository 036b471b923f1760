/** Samples from the centre of one frame to the next, at every sample rate. A frame sounds for a hop on either side. */
export const HOP_SAMPLES: number = 128;
/** Only the middle half of a transform is kept, where the window is high enough to be divided out. */
export const FFT_SIZE: number = 512;
