// Measures that several of the experiments share.
import { Fourier } from "../../src/math/fourier.js";
import { SubbandFilter } from "../../src/papers/index.js";
import { powerDb } from "../../test/support/meters.js";
import { RATE } from "./results.js";

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const largest = (values) => values.reduce((a, b) => Math.max(a, b));
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** The frequency of one bin of a spectrum that runs from 0 Hz to Nyquist. */
export const binHz = (power, bin) => (bin * RATE) / 2 / (power.length - 1);

/** A spectrum as points of [kHz, dB] for a figure. */
export const spectrumPoints = (power, reference = 1) =>
  Array.from(power, (value: number, bin) => [binHz(power, bin) / 1000, powerDb(value / reference)]);

const transforms = new Map();

/** The squared magnitude of the transform of at most `size` taps, from 0 Hz to Nyquist. */
export function powerResponse(taps, size) {
  if (!transforms.has(size)) transforms.set(size, new Fourier(size));
  const spectrum = transforms.get(size).createSpectrum();
  transforms.get(size).forwardReal(spectrum, taps);
  return new Float64Array(size / 2 + 1).map((_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
}

/** The spectrum that a model gives white noise, aliasing and all: the mean over an impulse on each sample of a hop. */
export function modelSpectrum(model, size) {
  const hop = model.size / 4;
  const filter = new SubbandFilter(model);
  const delays = model.coefficients.map(({ delay }) => delay);
  // A whole number of hops and one sample, so each impulse meets the next phase.
  const impulse = new Float32Array(hop * (Math.max(...delays) - Math.min(0, ...delays) + 9) + 1);
  if (impulse.length > size) throw new Error(`A response of ${impulse.length} samples does not fit in ${size}.`);
  impulse[0] = 1;
  const power = new Float64Array(size / 2 + 1);
  for (let phase = 0; phase < hop; phase++) {
    powerResponse(filter.process(impulse), size).forEach((value, bin) => (power[bin] += value / hop));
  }
  return power;
}

/** How far a stop band begins beyond a band's edge, as a share of the way there from its centre. */
const MARGIN = 0.3;

/** How far the spectrum, anywhere beyond the band's edges and their margins, stays below its peak. */
export function stopBandDb(power, { lowHz, centreHz, highHz }) {
  const [from, to] = [lowHz - MARGIN * (centreHz - lowHz), highHz + MARGIN * (highHz - centreHz)];
  return powerDb(
    largest(power) / largest(power.filter((_, bin) => binHz(power, bin) < from || binHz(power, bin) > to)),
  );
}

/** The power response of the subband paper's equation 25. */
export function raisedCosine(hz, { lowHz, centreHz, highHz }) {
  const position = (hz - centreHz) / ((hz < centreHz ? lowHz : highHz) - centreHz);
  return position < 1 ? Math.cos((Math.PI / 2) * position) ** 2 : 0;
}
