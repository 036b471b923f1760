// Non-negative deconvolution of the low bands, by multiplicative updates on the Itakura-Saito divergence. Playback
// makes them from short sinusoids, whose spectral leakage would otherwise fill in a steep low cut.
import { TWO_PI } from "../../../math/scalars.js";
import { lowCellEdges, lowCellWindow } from "../../../recordings/model-voice/low-cells.js";

/** Above this, bands are far wider than the leakage. */
const TOP_HZ: number = 700;
/** The rate for which the leakage is worked out. Below 300 Hz it is the same at all the usual ones. */
const USUAL_RATE: number = 44100;
/** A sinusoid's spectrum is followed this many cell widths either way, in these steps. */
const REACH: number = 4;
const STEPS: number = 8;
const WINDOW_POINTS: number = 32;
/** Playback leaves about this share of the strongest density (50 dB down) everywhere, so less cannot be reached. */
const FLOOR: number = 1e-5;
/** A band that stays far too loud, as below a steep cut, counts for less, or those above it would be emptied for it. */
const UNREACHABLE_RATIO: number = 0.1;
const ITERATIONS: number = 40;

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
function leakageMatrix(edges: Float32Array, count: number): Float64Array[] {
  const [cells, spectrum] = [lowCellEdges(USUAL_RATE, edges[count]), cellSpectrum()];
  const overlap = (band: number, low: number, high: number): number =>
    Math.max(0, Math.min(high, edges[band + 1]) - Math.max(low, edges[band]));
  const leakage = Array.from({ length: count }, () => new Float64Array(count));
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
    leakage.forEach((shares, source) => {
      const part = overlap(source, cells[cell], cells[cell + 1]) / (edges[source + 1] - edges[source]);
      for (let band = 0; part > 0 && band < count; band++) shares[band] += part * heard[band];
    });
  }
  return leakage;
}

/** Gives the powers to synthesise so that the output has the given ones. */
export function deconvolveLowBands(powers: Float64Array, edges: Float32Array): Float64Array {
  const count = edges.findIndex((hz) => hz > TOP_HZ) - 1;
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
  const wanted = powers.slice(0, count);
  if (!(sum(wanted) > 0)) return powers;
  const width = (band: number): number => edges[band + 1] - edges[band];
  const floor = FLOOR * Math.max(...wanted.map((power, band) => power / width(band)));
  const [leakage, played, heard] = [leakageMatrix(edges, count), wanted.slice(), new Float64Array(count)];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    for (let band = 0; band < count; band++) {
      heard[band] = floor * width(band);
      for (let source = 0; source < count; source++) heard[band] += leakage[source][band] * played[source];
    }
    for (let source = 0; source < count; source++) {
      let [numerator, denominator] = [0, 0];
      for (let band = 0; band < count; band++) {
        const ratio = (wanted[band] + floor * width(band)) / heard[band];
        const weight = (Math.min(1, ratio / UNREACHABLE_RATIO) * leakage[source][band]) / heard[band];
        numerator += weight * ratio;
        denominator += weight;
      }
      played[source] *= numerator / denominator;
    }
  }
  const corrected = powers.slice();
  corrected.set(played);
  return corrected;
}
