// Compares the long-term spectra before and after transient removal, to set the transients' low cut and the noise's
// make-up gain.
import { clamp } from "../../../math/scalars.js";
import { MAX_MAKE_UP } from "../../../model/check-model.js";
import type { NoiseModel } from "../../../model/sound-model.js";

const MAX_LOW_CUT_HZ: number = 400;
/** Cutting out and quantising a transient leaks about this share of its power density over all frequencies. */
const LEAKAGE: number = 10 ** -2.5;
/** A filter must begin above the first band that it is to clean. */
const LOW_CUT_MARGIN: number = 1.3;
const MIN_LOW_CUT_HZ: number = 50;
/** Transients that fill this share of the time count wholly as part of the texture. */
const DENSE_COVERAGE: number = 0.1;
/** Bursts are brought to this share of their whole power, so that their transients still stand out. */
const BURST_SHARE: number = 0.65;
const PROBES: number = 200;

/** The frequency below which the sound is so quiet that the transients' leakage would stand out, or 0. */
export function findLowCutHz(edges: Float32Array, before: Float64Array, after: Float64Array): number {
  const width = (band: number): number => edges[band + 1] - edges[band];
  const floor = LEAKAGE * Math.max(...before.map((power, band) => (power - after[band]) / width(band)));
  let band = 0;
  while (edges[band + 1] < MAX_LOW_CUT_HZ && before[band] / width(band) < floor) band++;
  return edges[band] < MIN_LOW_CUT_HZ ? 0 : LOW_CUT_MARGIN * edges[band];
}

/** A band's mean power over that of its quiet moments, the lower quartile: 1 for a steady one. */
function burstiness({ edges, levels }: NoiseModel, band: number, mean: number): number {
  const bands = edges.length - 1;
  const frames = levels.length / bands;
  const probes = new Float32Array(Math.min(frames, PROBES));
  for (let i = 0; i < probes.length; i++) probes[i] = levels[bands * Math.floor((i * frames) / probes.length) + band];
  return mean / probes.sort()[probes.length >> 2] ** 2;
}

/**
 * See `NoiseModel.makeUp`. A steady band is at most doubled, so that a slowed fire is still crackles and not hiss. One
 * that comes in bursts, as around plosives, can take more, until its background is as loud as its mean was.
 */
export function findMakeUp(
  noise: NoiseModel,
  before: Float64Array,
  after: Float64Array,
  coverage: number,
): Float32Array {
  return Float32Array.from(before, (power, band) => {
    const ratio = power / after[band] || 1;
    const inBursts = Math.min(BURST_SHARE * ratio, burstiness(noise, band, after[band]) || 1) - 1;
    return clamp(Math.max(inBursts, Math.min(ratio - 1, 1, coverage / DENSE_COVERAGE)), 0, MAX_MAKE_UP);
  });
}
