// Quadrature modulation of a carrier by a linearly interpolated complex envelope.
import { TWO_PI } from "../math/scalars.js";

/** `envelope` has a value every `step` samples, and wraps round at its end. */
export function addModulated(
  output: Float32Array,
  envelope: Float64Array,
  step: number,
  turnsPerSample: number,
  gains?: Float32Array,
): void {
  const [turnCos, turnSin] = [Math.cos(TWO_PI * turnsPerSample), Math.sin(TWO_PI * turnsPerSample)];
  let cos = 1;
  let sin = 0;
  for (let at = 0, from = 0; at < output.length; from += 2) {
    const to = (from + 2) % envelope.length;
    let real = envelope[from];
    let imaginary = envelope[from + 1];
    const realSlope = (envelope[to] - real) / step;
    const imaginarySlope = (envelope[to + 1] - imaginary) / step;
    for (const end = Math.min(output.length, at + step); at < end; at++) {
      output[at] += (gains ? gains[at] : 1) * (real * cos - imaginary * sin);
      real += realSlope;
      imaginary += imaginarySlope;
      const nextCos = cos * turnCos - sin * turnSin;
      sin = cos * turnSin + sin * turnCos;
      cos = nextCos;
    }
  }
}
