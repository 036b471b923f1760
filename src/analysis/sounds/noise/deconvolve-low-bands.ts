import { TWO_PI } from "../../../math/scalars.js";
import { lowCellEdges, lowCellWindow } from "../../../recordings/model-voice/low-cells.js";

/** Above this, bands are far wider than the blur. */
const TOP_HZ: number = 700;
/** The rate for which the blur is worked out. Below 300 Hz it is the same at all the usual ones. */
const USUAL_RATE: number = 44100;
/** A sinusoid's spectrum is followed this many cell widths either way, in these steps. */
const REACH: number = 4;
const STEPS: number = 8;
const WINDOW_POINTS: number = 32;
/** Playback leaves about this share of the strongest density (50 dB down) everywhere, so less is not worth chasing. */
const FLOOR: number = 1e-5;
/** A band that stays far too loud, as under a sheer cut, counts for less, or those above it would be emptied for it. */
const HOPELESS: number = 0.1;
const ROUNDS: number = 40;

/** Where the sinusoids of a cell put their power: a share for each step, from `REACH` widths below its centre. */
function cellSpectrum(): Float64Array {
  const powerAt = (cycles: number): number => {
    let sum = 0;
    for (let i = 0.5; i < WINDOW_POINTS; i++)
      sum += lowCellWindow(i / WINDOW_POINTS) * Math.cos(TWO_PI * cycles * (i / WINDOW_POINTS - 0.5));
    return sum * sum;
  };
  const powers = new Float64Array((2 * REACH + 1) * STEPS).map((_, step) => powerAt((step + 1) / STEPS - REACH - 0.5));
  const shares = new Float64Array(2 * REACH * STEPS).map((_, step) =>
    powers.subarray(step, step + STEPS).reduce((sum, power) => sum + power),
  );
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => share / total);
}

/** For each of the first `count` bands, the share of its power that is heard in each. */
function blurOf(edges: Float32Array, count: number): Float64Array[] {
  const [cells, spectrum] = [lowCellEdges(USUAL_RATE, edges[count]), cellSpectrum()];
  const overlap = (band: number, low: number, high: number): number =>
    Math.max(0, Math.min(high, edges[band + 1]) - Math.max(low, edges[band]));
  const blur = Array.from({ length: count }, () => new Float64Array(count));
  const heard = new Float64Array(count);
  for (let cell = 0; cell + 1 < cells.length; cell++) {
    const stepHz = (cells[cell + 1] - cells[cell]) / STEPS;
    heard.fill(0);
    for (let step = 0, first = 0; step < spectrum.length; step++) {
      const low = cells[cell] + (step - (REACH - 0.5) * STEPS) * stepHz;
      while (first < count && edges[first + 1] < low) first++;
      for (let band = first; band < count && edges[band] < low + stepHz; band++)
        heard[band] += (spectrum[step] * overlap(band, low, low + stepHz)) / stepHz;
      // What leaves the range at the top is matched by what enters it.
      if (first === count) heard[count - 1] += spectrum[step];
    }
    blur.forEach((shares, source) => {
      const part = overlap(source, cells[cell], cells[cell + 1]) / (edges[source + 1] - edges[source]);
      for (let band = 0; part > 0 && band < count; band++) shares[band] += part * heard[band];
    });
  }
  return blur;
}

/**
 * The powers that will be heard as those given. Short sinusoids spill into the bands beside their own, which fills in
 * a steep low cut. This undoes that as far as powers that are never negative can, by Itakura and Saito's measure.
 */
export function sharpenLowBands(powers: Float64Array, edges: Float32Array): Float64Array {
  const count = edges.findIndex((hz) => hz > TOP_HZ) - 1;
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
  const wanted = powers.slice(0, count);
  if (!(sum(wanted) > 0)) return powers;
  const width = (band: number): number => edges[band + 1] - edges[band];
  const floor = FLOOR * Math.max(...wanted.map((power, band) => power / width(band)));
  const [blur, played, heard] = [blurOf(edges, count), wanted.slice(), new Float64Array(count)];
  for (let round = 0; round < ROUNDS; round++) {
    for (let band = 0; band < count; band++) {
      heard[band] = floor * width(band);
      for (let source = 0; source < count; source++) heard[band] += blur[source][band] * played[source];
    }
    for (let source = 0; source < count; source++) {
      let [up, down] = [0, 0];
      for (let band = 0; band < count; band++) {
        const ratio = (wanted[band] + floor * width(band)) / heard[band];
        const weight = (Math.min(1, ratio / HOPELESS) * blur[source][band]) / heard[band];
        up += weight * ratio;
        down += weight;
      }
      played[source] *= up / down;
    }
  }
  const sharpened = powers.slice();
  sharpened.set(played);
  return sharpened;
}
