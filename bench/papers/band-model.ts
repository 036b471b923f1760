import { Fourier } from "../../src/math/fourier.js";
import { nextPowerOfTwo } from "../../src/math/scalars.js";
import { kaiser, sampleWindow } from "../../src/math/windows.js";
import { designSubbandModel } from "../../src/papers/index.js";
import { modelSpectrum, raisedCosine, stopBandDb } from "./measures.js";
import { RATE } from "./results.js";

export const STOP_BAND_DB = 50;

/** A root raised cosine filter. The paper does not say how it was cut to length: this taper leaves it 68 dB down. */
function bandFilter(band) {
  const half = Math.round((2.5 * RATE) / Math.min(band.centreHz - band.lowHz, band.highHz - band.centreHz));
  const fourier = new Fourier(nextPowerOfTwo(4 * half));
  const spectrum = fourier.createSpectrum();
  for (let bin = 0; bin <= fourier.size / 2; bin++) {
    spectrum[2 * bin] = Math.sqrt(raisedCosine((bin * RATE) / fourier.size, band));
  }
  const response = new Float64Array(fourier.size);
  fourier.inverseReal(response, spectrum);
  return sampleWindow(kaiser(4), 2 * half).map((height, i) => height * response[Math.abs(i - half)]);
}

/** A greedy design that stops, as in the paper, once the stop band is 50 dB down, or else gives up. */
export function designBand(band) {
  const taps = bandFilter(band);
  const stopBand = (model) => stopBandDb(modelSpectrum(model, nextPowerOfTwo(2 * taps.length + 600)), band);
  let nextTrial = 0;
  const model = designSubbandModel(taps, {
    errorDb: -100,
    maxCoefficients: 300,
    // Measuring is slow, so it waits until the goal is in sight.
    until: (model) => {
      if (model.errorDb > -38 || model.coefficients.length < nextTrial) return false;
      const shortfall = STOP_BAND_DB - stopBand(model);
      nextTrial = model.coefficients.length + 2 + 2 * shortfall;
      return shortfall <= 0;
    },
  });
  return { model, stopBandDb: stopBand(model) };
}
