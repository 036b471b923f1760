// Samples a transposed spectral envelope at the bands by linear interpolation, and adds it to a left and a right row.
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { LAST, LEFT_POWER, RIGHT_POWER, ROWS, SHIFT } from "./colour.layout.js";

/** `length` is that of the colour's own rows: the number of bands, rounded up to a multiple of 4. */
export type AddColour = (colour: Floats, length: number, rows: Floats, leftRow: number, rightRow: number) => void;

const reference: AddColour = ({ data }, length, rows, leftRow, rightRow) => {
  for (let band = 0, at = ROWS; band < length; band++, at++) {
    const position = data[at] - data[SHIFT];
    if (!(position >= 0 && position < data[LAST])) continue;
    const below = ROWS + 3 * length + (position | 0);
    const level = data[below] + (data[below + 1] - data[below]) * (position % 1);
    const power = level * data[at + length] * data[at + 2 * length];
    rows.data[leftRow + band] += data[LEFT_POWER] * power;
    rows.data[rightRow + band] += data[RIGHT_POWER] * power;
  }
};

function simd({ addColour }: { addColour(...addressesAndCounts: number[]): void }): AddColour {
  return (colour, length, { address }, leftRow, rightRow) =>
    addColour(colour.address, 4 * length, address + 4 * leftRow, address + 4 * rightRow);
}

export function colourKernel(memory: Arena): AddColour {
  return memory.kernels(reference, simd);
}
