// Window functions for analysis and overlap-add synthesis.
import { TWO_PI } from "./scalars.js";

/** A window's height at `position`, which runs from 0 to 1 with the peak of 1 at 0.5. */
type WindowShape = (position: number) => number;

export function hann(position: number): number {
  return 0.5 - 0.5 * Math.cos(TWO_PI * position);
}

/** Its square sums to 1 at half overlap, so independent frames keep a constant power. */
export function sine(position: number): number {
  return Math.sin(Math.PI * position);
}

/** Four terms: a main lobe of 8 bins, side lobes 92 dB down. */
export function blackmanHarris(position: number): number {
  const angle = TWO_PI * position;
  return 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

export function kaiser(beta: number): WindowShape {
  const peak = besselI0(beta);
  return (position) => besselI0(beta * Math.sqrt(Math.max(0, 1 - (2 * position - 1) ** 2))) / peak;
}

/** With `offset` 0 the peak is on sample `length / 2`; with 0.5 the window is symmetric about the middle of the array. */
export function sampleWindow(shape: WindowShape, length: number, offset: number = 0): Float64Array {
  const window = new Float64Array(length);
  for (let i = 0; i < length; i++) window[i] = shape((i + offset) / length);
  return window;
}
