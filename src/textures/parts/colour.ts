// A colour is a spectral envelope of total power 1. It is tabulated over log frequency, so that it can be transposed
// and sampled at the centres of the bands.
import { NOISE_POWER_PER_HZ } from "../../synthesis/band-noise/figures.js";
import type { Points } from "../format/recipe.js";

/** Fine enough for a colour as narrow as one band. */
const STEPS_PER_OCTAVE: number = 96;

export class Colour {
  /** Set before `addTo`. */
  octaves: number = NaN;
  left: number = NaN;
  right: number = NaN;
  /** The power gain of each band after air absorption, if the layer has any. */
  air: Float32Array | null = null;

  private readonly table: Float32Array;
  /** Each band's position in the table, and the squared gain that gives it a power of 1 per octave. */
  private readonly positions: Float32Array;
  private readonly scales: Float32Array;

  constructor(points: Points, centresHz: Float64Array) {
    const positionOf = (hz: number): number => STEPS_PER_OCTAVE * Math.log2(hz / points[0][0]);
    const table = (this.table = new Float32Array(Math.round(positionOf(points[points.length - 1][0])) + 1));
    let total = 0;
    for (let point = 1, at = 0; point < points.length; point++) {
      const end = Math.round(positionOf(points[point][0]));
      const ratio = 10 ** ((points[point][1] - points[point - 1][1]) / 10 / (end - at));
      for (let power = 10 ** (points[point - 1][1] / 10); at < end; power *= ratio) total += table[at++] = power;
    }
    const scale = STEPS_PER_OCTAVE / (total * Math.LN2 * NOISE_POWER_PER_HZ);
    this.positions = new Float32Array(centresHz.length);
    this.scales = new Float32Array(centresHz.length);
    for (let band = 0; band < centresHz.length; band++) {
      this.positions[band] = positionOf(centresHz[band]);
      this.scales[band] = scale / centresHz[band];
    }
  }

  /** Adds squared gains for the powers `left` and `right` to two rows, which begin at the given indices. */
  addTo(rows: Float32Array, leftRow: number, rightRow: number): void {
    const { table, positions, scales, left, right, air } = this;
    const shift = this.octaves * STEPS_PER_OCTAVE;
    const last = table.length - 1;
    for (let band = 0; band < positions.length; band++) {
      const position = positions[band] - shift;
      if (position < 0) continue;
      if (position >= last) break;
      const below = position | 0;
      let power = scales[band] * (table[below] + (table[below + 1] - table[below]) * (position - below));
      if (air !== null) power *= air[band];
      rows[leftRow + band] += left * power;
      rows[rightRow + band] += right * power;
    }
  }
}
