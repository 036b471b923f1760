// The filter banks and transfer matrices of the unified method (Marelli, Aramaki, Kronland-Martinet and Verron).
import { Fourier } from "../math/fourier.js";
import { TWO_PI, dbToGain } from "../math/scalars.js";
import { GaborBank } from "./gabor-bank.js";
import { dualPrototype, raisedCosinePulse, rootRaisedCosinePulse } from "./prototypes.js";

// These are M, D, R and C in section IV of the paper.
export const CHANNELS: number = 1024;
export const HOP: number = 768;
export const MATRICES: number = 3;
export const ANALYSIS_TAPS: number = MATRICES * CHANNELS;
/** The paper's 3,072 taps leave more conditions than unknowns, and cannot invert the analysis bank well. */
export const SYNTHESIS_TAPS: number = 7 * HOP;
export const GAIN_SAMPLES: number = 64;
/** Gains within one analysis window. The terms of equation 8 run from 1 less than this below 0 to as many above. */
export const WINDOW_GAINS: number = ANALYSIS_TAPS / GAIN_SAMPLES;

const TRUNCATION_DB: number = -40;
/** No entry beyond these comes near the truncation level. */
const MAX_LAG: number = 8;
const MAX_OFFSET: number = 12;

/** What the draw of `lag` hops ago adds to the analysis of its band, `offset` thirds of a channel from the centre. */
export interface TransferEntry {
  offset: number;
  lag: number;
  real: number;
  imaginary: number;
}

/** The prototype of the noise bands, with unit power when fed once per hop. `time` is in samples. */
export function bandPulse(time: number): number {
  return rootRaisedCosinePulse(time / CHANNELS, CHANNELS / HOP - 1) * Math.sqrt(HOP / CHANNELS);
}

/** Centred on its middle sample, with zeros at each end to make up `length`. */
export function analysisPrototype(length: number = ANALYSIS_TAPS): Float64Array {
  return Float64Array.from({ length }, (_, i) =>
    Math.abs(i - length / 2) < ANALYSIS_TAPS / 2 ? raisedCosinePulse((i - length / 2) / CHANNELS) : 0,
  );
}

export function synthesisBank(length: number = SYNTHESIS_TAPS): GaborBank {
  return new GaborBank(CHANNELS, HOP, dualPrototype(analysisPrototype(length), CHANNELS, HOP));
}

/**
 * One column of each matrix T of equation 10, truncated. All columns are alike, and the three interleave by `offset`.
 * Negative offsets are left out, as their entries are the conjugates of these.
 */
export function transferEntries(): TransferEntry[] {
  const analysis = analysisPrototype();
  const entries: TransferEntry[] = [];
  for (let lag = -MAX_LAG; lag <= MAX_LAG; lag++) {
    const product = analysis.map((tap, i) => tap * bandPulse(i - ANALYSIS_TAPS / 2 + lag * HOP));
    for (let offset = 0; offset <= MAX_OFFSET; offset++) {
      const entry = { offset, lag, real: 0, imaginary: 0 };
      // The product is smooth, so every 16th sample gives the sum.
      for (let i = 0; i < ANALYSIS_TAPS; i += 16) {
        const angle = TWO_PI * offset * (i / ANALYSIS_TAPS - 0.5);
        entry.real += 16 * product[i] * Math.cos(angle);
        entry.imaginary -= 16 * product[i] * Math.sin(angle);
      }
      entries.push(entry);
    }
  }
  const magnitude = (entry: TransferEntry): number => Math.hypot(entry.real, entry.imaginary);
  const threshold = dbToGain(TRUNCATION_DB) * Math.max(...entries.map(magnitude));
  return entries.filter((entry) => magnitude(entry) >= threshold);
}

/** Equation 8: the Fourier series, about the window's centre, of gains joined by raised cosine pulses. */
export class GainSeries {
  /** Interleaved, from term `-WINDOW_GAINS` up. */
  readonly terms: Float64Array = new Float64Array(2 * (2 * WINDOW_GAINS + 1));

  // The window holds three times a power of two of gains, so three short transforms make up the whole.
  private readonly fourier: Fourier = new Fourier(WINDOW_GAINS / MATRICES);
  private readonly picked: Float64Array = this.fourier.createSpectrum();
  private readonly spectrum: Float64Array = this.fourier.createSpectrum();
  private readonly weights: Float64Array[] = Array.from({ length: MATRICES }, (_, part) =>
    Float64Array.from({ length: 2 * WINDOW_GAINS }, (_, i) => {
      const term = i >> 1;
      // Each gain stands at the middle of its block.
      const time = (part + 0.5) * GAIN_SAMPLES - 0.5 - ANALYSIS_TAPS / 2;
      const angle = (-TWO_PI * term * time) / ANALYSIS_TAPS;
      const response = Math.cos((Math.PI * term) / (2 * WINDOW_GAINS)) ** 2 / WINDOW_GAINS;
      return response * (i & 1 ? Math.sin(angle) : Math.cos(angle));
    }),
  );

  /** Expands the window of gains from `start`, and returns the highest term that can be other than 0. */
  expand(gains: Float32Array, start: number): number {
    const { picked, spectrum } = this;
    const terms = this.terms.fill(0);
    const middle = 2 * WINDOW_GAINS;
    let steady = 1;
    while (steady < WINDOW_GAINS && gains[start + steady] === gains[start]) steady++;
    if (steady === WINDOW_GAINS) {
      terms[middle] = gains[start];
      return 0;
    }
    for (let part = 0; part < MATRICES; part++) {
      const weights = this.weights[part];
      for (let i = 0; i < this.fourier.size; i++) picked[2 * i] = gains[start + MATRICES * i + part];
      this.fourier.forward(spectrum, picked);
      for (let i = 0; i < middle; i += 2) {
        const at = i & (spectrum.length - 1);
        terms[middle + i] += spectrum[at] * weights[i] - spectrum[at + 1] * weights[i + 1];
        terms[middle + i + 1] += spectrum[at] * weights[i + 1] + spectrum[at + 1] * weights[i];
      }
    }
    for (let i = 2; i < middle; i += 2) {
      terms[middle - i] = terms[middle + i];
      terms[middle - i + 1] = -terms[middle + i + 1];
    }
    return WINDOW_GAINS - 1;
  }
}
