// A colour is a spectral envelope of total power 1. It is tabulated over log frequency, so that it can be transposed
// and sampled at the centres of the bands.
import { NOISE_POWER_PER_HZ } from "../../synthesis/band-noise/figures.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { Points } from "../format/recipe.js";
import { type AddColour, colourKernel } from "./colour.kernel.js";
import { LAST, LEFT_POWER, RIGHT_POWER, ROWS, SHIFT } from "./colour.layout.js";

/** Fine enough for a colour as narrow as one band. */
const STEPS_PER_OCTAVE: number = 96;

export class Colour {
  /** Set before `addTo`. */
  octaves: number = NaN;
  left: number = NaN;
  right: number = NaN;
  /** The power gain of each band after air absorption, if the layer has any. */
  air: Float32Array | null = null;

  private readonly block: Floats;
  private readonly rowLength: number;
  private readonly addColour: AddColour;
  /** The block's third row holds the gains of some air, and not ones. */
  private hasAir: boolean = true;

  constructor(memory: Arena, points: Points, centresHz: Float64Array) {
    const positionOf = (hz: number): number => STEPS_PER_OCTAVE * Math.log2(hz / points[0][0]);
    const length = (this.rowLength = (centresHz.length + 3) & ~3);
    const last = Math.round(positionOf(points[points.length - 1][0]));
    const { data } = (this.block = memory.floats(ROWS + 3 * length + last + 2));
    this.addColour = colourKernel(memory);
    data[LAST] = last;
    let total = 0;
    for (let point = 1, at = 0; point < points.length; point++) {
      const end = Math.round(positionOf(points[point][0]));
      const ratio = 10 ** ((points[point][1] - points[point - 1][1]) / 10 / (end - at));
      for (let power = 10 ** (points[point - 1][1] / 10); at < end; power *= ratio)
        total += data[ROWS + 3 * length + at++] = power;
    }
    // A band's scale is the squared gain that gives it a power of 1 per octave.
    const scale = STEPS_PER_OCTAVE / (total * Math.LN2 * NOISE_POWER_PER_HZ);
    for (let band = 0; band < centresHz.length; band++) {
      data[ROWS + band] = positionOf(centresHz[band]);
      data[ROWS + length + band] = scale / centresHz[band];
    }
  }

  /**
   * Adds squared gains for the powers `left` and `right` to two rows, which begin at the given indices. It adds 0 to as
   * many as three values after each.
   */
  addTo(rows: Floats, leftRow: number, rightRow: number): void {
    const { block, rowLength, air } = this;
    const { data } = block;
    data[SHIFT] = this.octaves * STEPS_PER_OCTAVE;
    data[LEFT_POWER] = this.left;
    data[RIGHT_POWER] = this.right;
    if (air !== null) data.set(air, ROWS + 2 * rowLength);
    else if (this.hasAir) data.fill(1, ROWS + 2 * rowLength, ROWS + 3 * rowLength);
    this.hasAir = air !== null;
    this.addColour(block, rowLength, rows, leftRow, rightRow);
  }
}
