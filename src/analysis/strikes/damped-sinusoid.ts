// The exponentially damped sinusoid, which is the signal model of modal analysis.
/** The signal is twice the real part of `(re + i im) * exp((-rate + i angle) * n)` at sample n. */
export interface DampedSinusoid {
  re: number;
  im: number;
  /** Nepers per sample. */
  rate: number;
  /** Radians per sample. */
  angle: number;
}

/** The sum of the squared envelope of a decay that starts at 1. */
export function decayEnergy(rate: number, length: number): number {
  return Math.expm1(-2 * rate * length) / Math.expm1(-2 * rate);
}

export function energyOf({ re, im, rate }: DampedSinusoid, length: number): number {
  return 2 * (re * re + im * im) * decayEnergy(rate, length);
}

/** Half the width of its peak, in radians per sample. The end of the recording widens a slow one. */
export function halfWidth({ rate }: DampedSinusoid, length: number): number {
  return Math.max(rate, 1.5 / length);
}

/** The squared correlation of two sinusoids, from 0 to 1: the share of one's energy that the other can explain. */
export function coherence(a: DampedSinusoid, b: DampedSinusoid, length: number): number {
  const [first, second] = [halfWidth(a, length), halfWidth(b, length)];
  return (4 * first * second) / ((first + second) ** 2 + (a.angle - b.angle) ** 2);
}

export function subtractSinusoid(samples: Float64Array, { re, im, rate, angle }: DampedSinusoid): void {
  const end = Math.min(samples.length, 14 / rate);
  const radius = Math.exp(-rate);
  const [feedback, loss] = [2 * radius * Math.cos(angle), radius * radius];
  let now = 2 * re;
  let next = 2 * radius * (re * Math.cos(angle) - im * Math.sin(angle));
  for (let i = 0; i < end; i++) {
    samples[i] -= now;
    const after = feedback * next - loss * now;
    now = next;
    next = after;
  }
}
