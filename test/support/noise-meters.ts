// What the tests of band noise measure, in Node and in browsers.
import { bandDb, meanSquare, octaveBands, powerDb, powerSpectrum } from "./meters.js";

/** The documented level of white noise between two frequencies: -18 dBFS across 20 kHz. */
export const whiteDb = (lowHz, highHz) => -18 + powerDb((highHz - lowHz) / 20000);

/** For each third octave between two frequencies, how far its level is from white. */
export function departuresFromWhite(samples, sampleRate, lowHz, highHz) {
  const power = powerSpectrum(samples, 8192);
  return octaveBands(lowHz, highHz).map(({ low, high }) => bandDb(power, sampleRate, low, high) - whiteDb(low, high));
}

/** The spread in dB of the mean power across the samples of a period. */
export function rippleDb(samples, period) {
  const sums = new Float64Array(period);
  for (let i = 0; i < samples.length - (samples.length % period); i++) sums[i % period] += samples[i] ** 2;
  return powerDb(Math.max(...sums) / Math.min(...sums));
}

/**
 * Of one band sounding alone at a gain of 1, in dB against what it should have: its `level`, and as `leak` the highest
 * density more than 0.3 band beyond its neighbours' centres.
 */
export function isolation(samples, sampleRate, centresHz, band, size = 16384) {
  const hz = centresHz[band];
  const below = centresHz[band - 1] ?? 2 * hz - centresHz[band + 1];
  const above = centresHz[band + 1] ?? 2 * hz - centresHz[band - 1];
  const binHz = sampleRate / size;
  let leak = 0;
  powerSpectrum(samples, size).forEach((power, bin) => {
    const isOutside = bin * binHz < hz - 1.3 * (hz - below) || bin * binHz > hz + 1.3 * (above - hz);
    if (isOutside) leak = Math.max(leak, power);
  });
  return {
    level: powerDb(meanSquare(samples)) - whiteDb(Math.max(0, (below + hz) / 2), (hz + above) / 2),
    leak: powerDb(leak) - whiteDb(0, binHz),
  };
}
