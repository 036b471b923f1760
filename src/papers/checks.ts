import { checkNumber, describe } from "../math/checks.js";

/** The offline renderers hold a whole sound, and several times as much working data, in memory. */
export const MAX_RENDER_SAMPLES: number = 4e6;

export function checkPowerOfTwo(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max && Number.isInteger(Math.log2(value))) return value;
  throw new RangeError(`${name} must be a power of two from ${min} to ${max}, got ${describe(value)}`);
}

/** Checks a duration in seconds and gives it in samples. */
export function checkRenderLength(duration: unknown, sampleRate: number): number {
  return Math.round(sampleRate * checkNumber("duration", duration, 0, Math.floor(MAX_RENDER_SAMPLES / sampleRate)));
}
