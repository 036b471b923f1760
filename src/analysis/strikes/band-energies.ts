// Energy decay curves in third-octave and sixth-octave bands, over spans of time that grow longer.
import { Fourier } from "../../math/fourier.js";
import { nextPowerOfTwo } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";

const LOWEST_EDGE_HZ: number = 125 / 2 ** (5 / 3);
/** Bands are third octaves up to 630 Hz. Above, they are sixths, so that noise stays near the modes that it belongs to. */
const THIRDS: number = 12;
const BAND_COUNT: number = THIRDS + 30;
const SPAN_EDGES_SECONDS: readonly number[] = [0, 0.02, 0.05, 0.1, 0.17, 0.28, 0.45, 0.7, 1.05, 1.5, 2.1, 3, 4.2, 5.4];

/** A stretch of a strike, in samples. */
export interface Span {
  from: number;
  to: number;
}

/** From 39 Hz to 20 kHz. */
export function bandCentreHz(band: number): number {
  return LOWEST_EDGE_HZ * 2 ** ((band + 0.5 + Math.min(THIRDS, band + 0.5)) / 6);
}

/** Frequencies beyond the ends belong to the outer bands. */
export function bandOf(hz: number): number {
  const sixths = 6 * Math.log2(hz / LOWEST_EDGE_HZ);
  return Math.max(0, Math.min(BAND_COUNT - 1, Math.floor(Math.max(sixths / 2, sixths - THIRDS))));
}

/** The last span takes in a remainder that is too short to stand alone. */
export function spansOf(length: number, sampleRate: number): Span[] {
  const starts = SPAN_EDGES_SECONDS.map((seconds) => Math.round(seconds * sampleRate)).filter(
    (at) => 1.2 * at < length,
  );
  return starts.map((from, i) => ({ from, to: starts[i + 1] ?? length }));
}

/** For each band, the sum of squares in each span. Neighbouring spans are cross-faded with equal power. */
export function* bandEnergies(samples: Float64Array, spans: Span[], sampleRate: number): Task<Float64Array[]> {
  const energies = Array.from({ length: BAND_COUNT }, () => new Float64Array(spans.length));
  const fadeIn = (at: number, edge: number): number =>
    edge === 0 ? 1 : Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, 0.5 + (at - edge) / (0.4 * edge))));
  for (const [index, { from, to }] of spans.entries()) {
    const isLast = index === spans.length - 1;
    const start = Math.floor(0.8 * from);
    const part = samples.slice(start, Math.ceil(1.2 * to));
    for (let i = 0; i < part.length; i++) {
      // An abrupt end would leak a ringing mode into every band.
      const fadeOut = isLast
        ? Math.sin((Math.PI / 2) * Math.min(1, (8 * (part.length - i)) / part.length))
        : Math.sqrt(1 - fadeIn(start + i, to) ** 2);
      part[i] *= fadeIn(start + i, from) * fadeOut;
    }
    const fourier = new Fourier(nextPowerOfTwo(Math.max(part.length, sampleRate / 8)));
    yield 0;
    const spectrum = fourier.createSpectrum();
    fourier.forwardReal(spectrum, part);
    const binHz = sampleRate / fourier.size;
    for (let bin = Math.ceil(LOWEST_EDGE_HZ / binHz); bin < fourier.size / 2; bin++)
      energies[bandOf(bin * binHz)][index] +=
        (2 * (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2)) / fourier.size;
    yield index / spans.length;
  }
  return energies;
}
