// The table of spectral lobes for inverse-FFT synthesis, for steady sinusoids, linear chirps and noise, by least squares.
import { TWO_PI } from "../../math/scalars.js";
import { blackmanHarris } from "../../math/windows.js";
import type { Task } from "../../math/task.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { FFT_SIZE, HOP_SAMPLES } from "./frame-size.js";
import { lobeKernels } from "./lobes.kernel.js";
import { CHIRP_ROWS, FIT_POINTS, LOBE_BINS, LOBE_OFFSETS, PLANE_LENGTH } from "./lobes.layout.js";

/** From one row to the next, a chirp gains this much more phase between a frame's centre and its edge. */
export const RADIANS_PER_ROW: number = 0.25;
export const STEADY_ROW: number = 16;
/** The row after the chirps has lobes whose gain rises between frame centres, where cross-fading would make noise dip. */
export const NOISE_ROW: number = 33;
/** Noise is renewed every two hops, so that successive frames have this correlation. */
const NOISE_CORRELATION: number = Math.SQRT1_2;

/** Takes a frame from the transform's window to a triangle (Rodet and Depalle's w2), at `hops` from its centre. */
function synthesisWindow(hops: number): number {
  return (1 - Math.abs(hops)) / blackmanHarris(0.5 + (hops * HOP_SAMPLES) / FFT_SIZE);
}

function hopsAt(point: number): number {
  return (point + 0.5) / FIT_POINTS;
}

/** The phase that a frequency of `bins` gains from a frame's centre to a point. */
function angleAt(point: number, bins: number): number {
  return (TWO_PI * bins * hopsAt(point) * HOP_SAMPLES) / FFT_SIZE;
}

/**
 * For each point, the weight of a signal's value there in each term of its least-squares fit by `wave`s of 0.5, 1.5,
 * 2.5 and 3.5 bins. A lobe's bins lie in pairs about its middle, so cosines and sines are fitted apart.
 */
function fitWeights(wave: (angle: number) => number): Float64Array {
  const terms = LOBE_BINS / 2;
  const duals = new Float64Array(terms * FIT_POINTS);
  const waves = duals.map((_, i) => {
    const point = i % FIT_POINTS;
    return synthesisWindow(hopsAt(point)) * wave(angleAt(point, Math.floor(i / FIT_POINTS) + 0.5));
  });
  duals.set(waves);
  const innerProduct = (dual: number, term: number): number => {
    let sum = 0;
    for (let i = 0; i < FIT_POINTS; i++) sum += duals[dual * FIT_POINTS + i] * waves[term * FIT_POINTS + i];
    return sum;
  };
  // Gauss-Jordan elimination, until each dual's inner product is 1 with its own wave and 0 with the others.
  for (let term = 0; term < terms; term++) {
    const pivot = innerProduct(term, term);
    for (let i = 0; i < FIT_POINTS; i++) duals[term * FIT_POINTS + i] /= pivot;
    for (let other = 0; other < terms; other++) {
      const excess = other === term ? 0 : innerProduct(other, term);
      for (let i = 0; i < FIT_POINTS; i++) duals[other * FIT_POINTS + i] -= excess * duals[term * FIT_POINTS + i];
    }
  }
  return duals.map((dual, i) => dual * (1 - hopsAt(i % FIT_POINTS)));
}

/** For each point, its share in the steady lobe at every offset. */
function* fillBasis(basis: Floats): Task<void> {
  const even = fitWeights(Math.cos);
  yield 0;
  const odd = fitWeights(Math.sin);
  const middle = LOBE_OFFSETS / 2;
  for (let point = 0; point < FIT_POINTS; point++) {
    yield 0;
    const plane = basis.data.subarray(point * PLANE_LENGTH, (point + 1) * PLANE_LENGTH);
    const step = angleAt(point, 1 / LOBE_OFFSETS);
    for (let offset = 0; offset <= middle; offset++) {
      const cos = 0.5 * Math.cos(step * (offset - middle));
      const sin = 0.5 * Math.sin(step * (offset - middle));
      const centre = offset * LOBE_BINS + LOBE_BINS / 2;
      for (let term = 0, at = point; term < LOBE_BINS / 2; term++, at += FIT_POINTS) {
        plane[centre + term] = cos * even[at] + sin * odd[at];
        plane[centre - 1 - term] = cos * even[at] - sin * odd[at];
      }
    }
    // The later offsets mirror the earlier ones.
    const later = (middle + 1) * LOBE_BINS;
    plane
      .copyWithin(later, LOBE_BINS, middle * LOBE_BINS)
      .subarray(later)
      .reverse();
  }
}

/**
 * The papers truncate the transform of a windowed sinusoid or chirp. These lobes are the eight bins that best fit that
 * signal under the triangular synthesis window, which costs the same and gives far less error in fast chirps.
 */
export function* buildLobeTable(memory: Arena): Task<{ table: Floats; window: Floats }> {
  const table = memory.floats(2 * (NOISE_ROW + 1) * PLANE_LENGTH);
  const window = memory.floats(2 * HOP_SAMPLES);
  const basis = memory.floats(FIT_POINTS * PLANE_LENGTH);
  const weights = memory.floats(2 * FIT_POINTS);
  const kernels = lobeKernels(memory);

  yield* fillBasis(basis);
  for (let point = 0; point < FIT_POINTS; point++)
    weights.data[2 * point] = (1 - 2 * (1 - NOISE_CORRELATION) * hopsAt(point) * (1 - hopsAt(point))) ** -0.5;
  kernels.tabulate(basis, weights, table, NOISE_ROW, NOISE_ROW);
  for (let row = 0; row <= CHIRP_ROWS; row++) {
    for (let point = 0; point < FIT_POINTS; point++) {
      const angle = row * RADIANS_PER_ROW * hopsAt(point) ** 2;
      weights.data[2 * point] = Math.cos(angle);
      weights.data[2 * point + 1] = Math.sin(angle);
    }
    kernels.tabulate(basis, weights, table, STEADY_ROW + row, STEADY_ROW - row);
    yield 0;
  }
  for (let i = 0; i < 2 * HOP_SAMPLES; i++) window.data[i] = synthesisWindow(i / HOP_SAMPLES - 1);
  memory.free(basis);
  memory.free(weights);
  return { table, window };
}
