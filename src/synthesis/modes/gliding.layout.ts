// The fields of one freely decaying pole. Its state is written back at the end of the control block.
export const REAL: number = 0;
export const IMAGINARY: number = 1;
export const COSINE: number = 2;
export const SINE: number = 3;
export const LEFT: number = 4;
export const RIGHT: number = 5;
export const LEFT_STEP: number = 6;
export const RIGHT_STEP: number = 7;
/** The sample of the control block on which it begins. */
export const FIRST_SAMPLE: number = 8;
export const POLE_FIELDS: number = 12;

/** Each channel of the output has room for a vector to run over its end. */
export const RIGHT_SIDE: number = 68;
