import { FOOTSTEP_ENGINE, Renderer } from "../../../src/index.js";

export const RATE = 44100;

export const walker = (config = {}, signals = {}, options = {}) =>
  new Renderer(FOOTSTEP_ENGINE, { seed: 1, config, signals, ...options });

/** Single steps, each in two seconds of its own. */
export function singleSteps(count, config = {}, signals = {}) {
  const renderer = walker(config, signals);
  return Array.from({ length: count }, () => renderer.send({ type: "step" }).render(2).left);
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/**
 * In milliseconds: the length that holds 5 to 95% of the energy, and the rise from a tenth of the peak to the peak, of
 * the RMS over 5 ms.
 */
export function shapeOf(samples) {
  let sum = 0;
  const sums = Float64Array.from(samples, (sample) => (sum += sample * sample));
  const reaches = (share) => sums.findIndex((value) => value >= share * sum);
  const powers = sums.map((value, i) => value - (sums[i - 220] ?? 0));
  const most = powers.reduce((a, b) => Math.max(a, b));
  const rise = powers.indexOf(most) - powers.findIndex((power) => power > most / 100);
  return { length: (1000 * (reaches(0.95) - reaches(0.05))) / RATE, rise: (1000 * rise) / RATE };
}
