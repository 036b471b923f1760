// Levenberg-Marquardt least-squares fit of damped sinusoids to an unwindowed spectrum, a few neighbours at a time. In
// white noise this is the maximum-likelihood estimate, and it separates modes whose peaks have merged.
import { TWO_PI, clamp } from "../../math/scalars.js";
import { solveSymmetric } from "../../math/solve.js";
import type { Task } from "../../math/task.js";
import { type DampedSinusoid, decayEnergy, halfWidth } from "./damped-sinusoid.js";

const MAX_ITERATIONS: number = 16;

/** Ridge regularisation, without which large sinusoids in opposite phase would fit shapes that do not decay. */
const RIDGE: number = 1e-8;
/** Heavily damped sinusoids overlap most, so they get this much more. */
const BROAD_RIDGE: number = 0.01;

/** A peak is smooth over this share of its half-width, so the bins within it are fitted as their mean. */
const POOLED_WIDTH: number = 1 / 8;

/** A region of the spectrum. Each point is the mean of `stride` bins, and the first is centred on bin `first`. */
interface Region {
  points: Float64Array;
  first: number;
  stride: number;
}

/** The error of a group of sinusoids, and the equations for the Gauss-Newton step that lessens it. */
interface Fit {
  group: DampedSinusoid[];
  error: number;
  matrix: Float64Array;
  vector: Float64Array;
}

export class ModeFitter {
  /** `residual` is the spectrum of `length` samples, padded to `size`, less all sinusoids. It is kept so. */
  constructor(
    private readonly residual: Float64Array,
    private readonly size: number,
    private readonly length: number,
    private readonly fastestRate: number,
  ) {}

  /** Improves the members of `group` in place. */
  *fit(group: DampedSinusoid[]): Task<void> {
    const [farLow, farHigh] = this.binsAround(group, 20);
    for (const member of group) this.add(member, 1, farLow, farHigh);
    const region = this.regionAround(group);
    // A relative improvement below this is less than the noise in one point.
    const negligible = 0.6 / region.points.length;
    let best = this.evaluate(group, region);
    for (let i = 0, damping = 1e-4; i < MAX_ITERATIONS; i++) {
      yield 0;
      const moved = this.step(best, damping);
      const next = moved && this.evaluate(moved, region);
      if (next && next.error < best.error) {
        const isSettled = best.error - next.error < negligible * best.error;
        best = next;
        damping /= 10;
        if (isSettled) break;
      } else if (next && next.error < (1 + negligible) * best.error) break;
      else damping = Math.max(0.01, 10 * damping);
    }
    group.forEach((member, index) => this.add(Object.assign(member, best.group[index]), -1, farLow, farHigh));
  }

  private binsAround(group: DampedSinusoid[], widths: number): [low: number, high: number] {
    const edges = group.flatMap((member) =>
      [-1, 1].map((side) => member.angle + side * widths * (halfWidth(member, this.length) + 3 / this.length)),
    );
    const toBin = (angle: number): number => clamp(Math.round((angle / TWO_PI) * this.size), 1, this.size / 2);
    return [toBin(Math.min(...edges)), toBin(Math.max(...edges))];
  }

  private regionAround(group: DampedSinusoid[]): Region {
    const [low, high] = this.binsAround(group, 5);
    const narrowest = Math.min(...group.map((member) => halfWidth(member, this.length)));
    const stride = Math.floor((POOLED_WIDTH * narrowest * this.size) / TWO_PI) | 1;
    const points = new Float64Array(2 * Math.floor((high - low) / stride));
    for (let at = 0, from = 2 * low; at < points.length; at += 2) {
      for (const end = from + 2 * stride; from < end; from += 2) {
        points[at] += this.residual[from] / stride;
        points[at + 1] += this.residual[from + 1] / stride;
      }
    }
    return { points, first: low + (stride >> 1), stride };
  }

  /**
   * For each of `count` bins, the transform G of exp(s n) over the recording, and its derivative by s. With u = exp(s - i w),
   * G = (1 - u^L) / (1 - u) and dG/ds = (u G - L u^L) / (1 - u).
   */
  private spectrumOf({ rate, angle }: DampedSinusoid, low: number, count: number, stride: number = 1): Float64Array {
    const { length } = this;
    const shape = new Float64Array(4 * count);
    const turn = (-TWO_PI * stride) / this.size;
    const [stepRe, stepIm] = [Math.cos(turn), Math.sin(turn)];
    const [endStepRe, endStepIm] = [Math.cos(turn * length), Math.sin(turn * length)];
    const offset = angle + (turn * low) / stride;
    const left = rate * length > 30 ? 0 : Math.exp(-rate * length);
    let uRe = Math.exp(-rate) * Math.cos(offset);
    let uIm = Math.exp(-rate) * Math.sin(offset);
    let endRe = left * Math.cos(offset * length);
    let endIm = left * Math.sin(offset * length);
    for (let at = 0; at < shape.length; at += 4) {
      const scale = 1 / ((1 - uRe) ** 2 + uIm ** 2);
      const inverseRe = (1 - uRe) * scale;
      const inverseIm = uIm * scale;
      const re = (shape[at] = (1 - endRe) * inverseRe + endIm * inverseIm);
      const im = (shape[at + 1] = (1 - endRe) * inverseIm - endIm * inverseRe);
      const topRe = uRe * re - uIm * im - length * endRe;
      const topIm = uRe * im + uIm * re - length * endIm;
      shape[at + 2] = topRe * inverseRe - topIm * inverseIm;
      shape[at + 3] = topRe * inverseIm + topIm * inverseRe;
      const nextRe = uRe * stepRe - uIm * stepIm;
      uIm = uRe * stepIm + uIm * stepRe;
      uRe = nextRe;
      const nextEndRe = endRe * endStepRe - endIm * endStepIm;
      endIm = endRe * endStepIm + endIm * endStepRe;
      endRe = nextEndRe;
    }
    return shape;
  }

  private add(sinusoid: DampedSinusoid, sign: number, low: number, high: number): void {
    const shape = this.spectrumOf(sinusoid, low, high - low);
    addShape(this.residual.subarray(2 * low), shape, sign * sinusoid.re, sign * sinusoid.im);
  }

  /** The unknowns are complex: for each member, the change in its amplitude c, and c times the change in its s. */
  private evaluate(group: DampedSinusoid[], { points, first, stride }: Region): Fit {
    const shapes = group.map((member) => this.spectrumOf(member, first, points.length / 2, stride));
    const rest = points.slice();
    group.forEach(({ re, im }, index) => addShape(rest, shapes[index], -re, -im));
    const count = 4 * group.length;
    const matrix = new Float64Array(count * count);
    const vector = new Float64Array(count);
    let error = product(rest, 0, 2, rest, 0, 2)[0];
    for (let row = 0; row < count; row += 2) {
      vector.set(product(shapes[row >> 2], row & 2, 4, rest, 0, 2), row);
      for (let column = 0; column <= row; column += 2) {
        const [re, im] = product(shapes[row >> 2], row & 2, 4, shapes[column >> 2], column & 2, 4);
        matrix[row * count + column] = matrix[(row + 1) * count + column + 1] = re;
        matrix[(row + 1) * count + column] = im;
        matrix[row * count + column + 1] = -im;
      }
    }
    if (group.length > 1) {
      group.forEach(({ re, im, rate }, index) => {
        const cost =
          (RIDGE + BROAD_RIDGE * (rate / this.fastestRate) ** 4) *
          (this.size / stride) *
          decayEnergy(rate, this.length);
        error += cost * (re * re + im * im);
        [re, im].forEach((part, offset) => {
          matrix[(4 * index + offset) * (count + 1)] += cost;
          vector[4 * index + offset] -= cost * part;
        });
      });
    }
    return { group, error, matrix, vector };
  }

  private step(fit: Fit, damping: number): DampedSinusoid[] | undefined {
    const [matrix, change] = [fit.matrix.slice(), fit.vector.slice()];
    for (let i = 0; i < change.length; i++) matrix[i * (change.length + 1)] *= 1 + damping;
    if (!solveSymmetric(matrix, change)) return undefined;
    return fit.group.map((member, index) => {
      const [re, im] = [member.re + change[4 * index], member.im + change[4 * index + 1]];
      const [scaledRe, scaledIm] = [change[4 * index + 2], change[4 * index + 3]];
      const power = re * re + im * im + 1e-60;
      const width = halfWidth(member, this.length);
      const faster = clamp(-(scaledRe * re + scaledIm * im) / power, -0.6 * width, 1.5 * width);
      const higher = clamp((scaledIm * re - scaledRe * im) / power, -width, width);
      const rate = clamp(member.rate + faster, 0.01 / this.length, this.fastestRate);
      return { re, im, rate, angle: clamp(member.angle + higher, 0, Math.PI) };
    });
  }
}

function addShape(spectrum: Float64Array, shape: Float64Array, re: number, im: number): void {
  for (let at = 0, to = 0; at < shape.length; at += 4, to += 2) {
    spectrum[to] += re * shape[at] - im * shape[at + 1];
    spectrum[to + 1] += re * shape[at + 1] + im * shape[at];
  }
}

/** The sum of conj(a) * b over two series of complex numbers, each given by its first index and its stride. */
function product(
  a: Float64Array,
  i: number,
  aStride: number,
  b: Float64Array,
  k: number,
  bStride: number,
): [number, number] {
  let re = 0;
  let im = 0;
  for (; i < a.length; i += aStride, k += bStride) {
    re += a[i] * b[k] + a[i + 1] * b[k + 1];
    im += a[i] * b[k + 1] - a[i + 1] * b[k];
  }
  return [re, im];
}
