// A row's weights are its power in the control block's four steps on the left, and then on the right.
export const RIGHT_WEIGHTS: number = 4;
export const ROW_WEIGHTS: number = 8;
