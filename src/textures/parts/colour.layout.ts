// Offsets into a colour's block.
/** The transposition, in steps of the table. */
export const SHIFT: number = 0;
export const LEFT_POWER: number = 1;
export const RIGHT_POWER: number = 2;
/** The index of the table's last entry, which is 0. */
export const LAST: number = 3;
/** Three rows begin here: each band's position in the table, its scale and its gain after air absorption. The table follows. */
export const ROWS: number = 4;
