export const TWO_PI: number = 2 * Math.PI;

/** An amplitude that decays at `r` nepers per second has a T60 of `LN_1000 / r` seconds. */
export const LN_1000: number = Math.log(1000);

/** Nepers in one decibel of amplitude. */
export const NEPERS_PER_DB: number = Math.LN10 / 20;

export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

export function lerp(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction;
}

export function dbToGain(db: number): number {
  return Math.exp(db * NEPERS_PER_DB);
}

export function gainToDb(gain: number): number {
  return Math.log(gain) / NEPERS_PER_DB;
}

export function centsToRatio(cents: number): number {
  return Math.exp(cents * (Math.LN2 / 1200));
}

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(1, value)));
}

export function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** The ERB-rate scale of Glasberg and Moore. */
export function hzToErb(hz: number): number {
  return 21.4 * Math.log10(1 + 0.00437 * hz);
}

export function erbToHz(erb: number): number {
  return (10 ** (erb / 21.4) - 1) / 0.00437;
}

/** The same angle, from -π to π. */
export function wrapAngle(radians: number): number {
  return radians - TWO_PI * Math.floor(radians / TWO_PI + 0.5);
}
