/** What the long-term spectra from before and after the transients were taken out say about playing them back. */
import { clamp } from "../../math/scalars.js";

const MAX_LOW_CUT_HZ: number = 400;
/** Cutting out and rounding a transient spreads about this share of its power density over all frequencies. */
const SPREAD: number = 10 ** -2.5;
/** A filter must begin above the first band that it is to clean. */
const LOW_CUT_MARGIN: number = 1.3;
const MIN_LOW_CUT_HZ: number = 50;
/** Transients that fill this share of the time count wholly as part of the texture. */
const CROWDED: number = 0.1;

/** The frequency below which the sound is so quiet that the transients' spread would stand out, or 0. */
export function findLowCutHz(edges: Float32Array, before: Float64Array, after: Float64Array): number {
  const width = (band: number): number => edges[band + 1] - edges[band];
  const floor = SPREAD * Math.max(...before.map((power, band) => (power - after[band]) / width(band)));
  let band = 0;
  while (edges[band + 1] < MAX_LOW_CUT_HZ && before[band] / width(band) < floor) band++;
  return edges[band] < MIN_LOW_CUT_HZ ? 0 : LOW_CUT_MARGIN * edges[band];
}

/** See `NoiseModel.makeUp`. It is at most 1, so that a slowed fire is still crackles and not hiss. */
export function findMakeUp(before: Float64Array, after: Float64Array, coverage: number): Float32Array {
  return Float32Array.from(before, (power, band) =>
    clamp(power / after[band] - 1 || 0, 0, Math.min(1, coverage / CROWDED)),
  );
}
