// Cepstral and LPC spectral envelopes, fitted to the points of a long-term spectrum.
import { lerp } from "../../math/scalars.js";
import { solveSymmetric } from "../../math/solve.js";
import type { Task } from "../../math/task.js";
import type { SpectrumPoints } from "./spectrum-points.js";

/** dB at a frequency in Hz. */
export type Envelope = (hz: number) => number;

/** This penalty on the slope keeps the envelope straight between points that lie far apart. */
const REGULARISATION: number = 2e-5;
const REWEIGHTINGS: number = 6;

/** A point this far under the envelope is a gap between partials, and loses half of its weight. */
const GAP_DB: number = 6;

const LPC_GRID: number = 4096;

/** The mel scale, normalised to run from 0 to 1. It gives most resolution where formants are. */
export function hzToMel(hz: number, topHz: number): number {
  return Math.log1p(hz / 700) / Math.log1p(topHz / 700);
}

export function melToHz(position: number, topHz: number): number {
  return 700 * Math.expm1(position * Math.log1p(topHz / 700));
}

const toDb = (power: number): number => 10 * Math.log10(power);

/** Galas and Rodet's discrete cepstrum, regularised as by Cappé and Moulines: cosines fitted to the points alone. */
export function* discreteCepstrum({ points, topHz }: SpectrumPoints, order: number): Task<Envelope> {
  const size = order + 1;
  const angles = points.map(({ hz }) => Math.PI * hzToMel(hz, topHz));
  const evaluate = (coefficients: Float64Array, angle: number): number =>
    coefficients.reduce((sum, coefficient, k) => sum + coefficient * Math.cos(k * angle), 0);
  let coefficients: Float64Array | undefined;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    // A product of two cosines is a sum of two, so the matrix follows from twice as many sums as it has rows.
    const sums = new Float64Array(2 * size);
    const vector = new Float64Array(size);
    for (const [index, angle] of angles.entries()) {
      const db = toDb(points[index].density);
      const depth = coefficients ? Math.max(0, evaluate(coefficients, angle) - db) / GAP_DB : 0;
      const span = ((angles[index + 1] ?? Math.PI) - (angles[index - 1] ?? 0)) / (2 * Math.PI);
      const weight = span / (1 + depth ** 4);
      for (let k = 0; k < sums.length; k++) sums[k] += weight * Math.cos(k * angle);
      for (let k = 0; k < size; k++) vector[k] += weight * db * Math.cos(k * angle);
      if (index % 64 === 0) yield round / REWEIGHTINGS;
    }
    const matrix = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++)
        matrix[row * size + column] = (sums[row - column] + sums[row + column]) / 2;
      matrix[row * size + row] += REGULARISATION * row * row;
    }
    if (solveSymmetric(matrix, vector)) coefficients = vector;
  }
  return (hz) => (coefficients ? evaluate(coefficients, Math.PI * hzToMel(hz, topHz)) : 0);
}

/**
 * An all-pole fit by the autocorrelation method, over the band up to `topHz` (Makhoul's selective prediction). It is made
 * to the line through the points: fitted to the harmonics themselves, its poles would settle on them.
 */
export function* linearPrediction({ points, topHz }: SpectrumPoints, order: number): Task<Envelope> {
  const correlations = new Float64Array(order + 1);
  for (let step = 0, next = 0; step < LPC_GRID; step++) {
    const hz = ((step + 0.5) / LPC_GRID) * topHz;
    while (next < points.length && points[next].hz < hz) next++;
    const [below, above] = [points[Math.max(0, next - 1)], points[Math.min(points.length - 1, next)]];
    const fraction = below === above ? 0 : (hz - below.hz) / (above.hz - below.hz);
    const density = 10 ** (lerp(toDb(below.density), toDb(above.density), fraction) / 10);
    for (let lag = 0; lag <= order; lag++) correlations[lag] += density * Math.cos((lag * Math.PI * hz) / topHz);
    if (step % 256 === 0) yield step / LPC_GRID;
  }
  const matrix = new Float64Array(order * order).map(
    (_, at) => correlations[Math.abs(Math.floor(at / order) - (at % order))],
  );
  const predictor = correlations.slice(1);
  if (!solveSymmetric(matrix, predictor)) predictor.fill(0);
  return (hz) => {
    const angle = (Math.PI * hz) / topHz;
    const re = predictor.reduce((sum, weight, k) => sum - weight * Math.cos((k + 1) * angle), 1);
    const im = predictor.reduce((sum, weight, k) => sum + weight * Math.sin((k + 1) * angle), 0);
    return -toDb(re * re + im * im);
  };
}
