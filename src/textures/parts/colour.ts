import { NOISE_POWER_PER_HZ } from "../../synthesis/band-noise/band-noise.js";
import type { Points } from "../format/recipe.js";

/** Fine enough for a colour as narrow as one band. */
const STEPS_PER_OCTAVE: number = 96;

/** A spectrum of total power 1, which can be slid along frequency and laid on the bands. */
export class Colour {
  /** Set before `addTo`. */
  octaves: number = NaN;
  left: number = NaN;
  right: number = NaN;
  /** The share of each band's power that the air leaves, if there is any. */
  air: Float32Array | null = null;

  private readonly table: Float32Array;
  /** Each band's place in the table, and the squared gain that gives it a power of 1 per octave. */
  private readonly places: Float32Array;
  private readonly scales: Float32Array;

  constructor(points: Points, centresHz: Float64Array) {
    const placeOf = (hz: number): number => STEPS_PER_OCTAVE * Math.log2(hz / points[0][0]);
    const table = (this.table = new Float32Array(Math.round(placeOf(points[points.length - 1][0])) + 1));
    let total = 0;
    for (let point = 1, at = 0; point < points.length; point++) {
      const end = Math.round(placeOf(points[point][0]));
      const ratio = 10 ** ((points[point][1] - points[point - 1][1]) / 10 / (end - at));
      for (let power = 10 ** (points[point - 1][1] / 10); at < end; power *= ratio) total += table[at++] = power;
    }
    const scale = STEPS_PER_OCTAVE / (total * Math.LN2 * NOISE_POWER_PER_HZ);
    this.places = new Float32Array(centresHz.length);
    this.scales = new Float32Array(centresHz.length);
    for (let band = 0; band < centresHz.length; band++) {
      this.places[band] = placeOf(centresHz[band]);
      this.scales[band] = scale / centresHz[band];
    }
  }

  /** Adds squared gains for the powers `left` and `right` to two rows, which begin at the given indices. */
  addTo(rows: Float32Array, leftRow: number, rightRow: number): void {
    const { table, places, scales, left, right, air } = this;
    const shift = this.octaves * STEPS_PER_OCTAVE;
    const last = table.length - 1;
    for (let band = 0; band < places.length; band++) {
      const place = places[band] - shift;
      if (place < 0) continue;
      if (place >= last) break;
      const below = place | 0;
      let power = scales[band] * (table[below] + (table[below + 1] - table[below]) * (place - below));
      if (air !== null) power *= air[band];
      rows[leftRow + band] += left * power;
      rows[rightRow + band] += right * power;
    }
  }
}
