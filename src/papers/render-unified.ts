// Noise synthesis by Marelli, Aramaki, Kronland-Martinet and Verron, "A unified time-frequency method", figure 3 and
// section IV.
import { Random } from "../math/random.js";
import { NOISE_POWER_PER_HZ } from "../synthesis/band-noise/figures.js";
import type { GaborBank } from "./gabor-bank.js";
import type { GainMatrix } from "./gain-matrix.js";
import {
  ANALYSIS_TAPS,
  CHANNELS,
  GAIN_SAMPLES,
  GainSeries,
  HOP,
  MATRICES,
  SYNTHESIS_TAPS,
  type TransferEntry,
  WINDOW_GAINS,
  synthesisBank,
  transferEntries,
} from "./unified-design.js";

/** Frames centred before the first sample that still reach it. */
const EARLY_FRAMES: number = Math.floor(SYNTHESIS_TAPS / 2 / HOP);
/** Draws before the first sample: enough for the earliest frame at the longest lag. */
export const EARLY_DRAWS: number = 16;

let design: { bank: GaborBank; entries: TransferEntry[] } | undefined;

/** A band's white complex input, interleaved, one value per hop. Its pulses are centred `EARLY_DRAWS` hops earlier. */
export function bandDraws(seed: number, band: number, lengthSamples: number, sampleRate: number): Float64Array {
  const random = new Random(seed, band);
  const level = Math.sqrt((NOISE_POWER_PER_HZ * sampleRate) / CHANNELS);
  const draws = new Float64Array(2 * (Math.ceil(lengthSamples / HOP) + 2 * EARLY_DRAWS));
  for (let i = 0; i < draws.length; i++) draws[i] = level * random.gaussian();
  return draws;
}

/** Equation 9 for one band and frame: every term of the gain moves the analysed noise by its own number of thirds. */
function addBand(channels: Float64Array, band: number, noise: Float64Array, terms: Float64Array, top: number): void {
  const reach = (noise.length / 2 - 1) / 2;
  const rows = Math.floor((top + reach) / MATRICES);
  for (let row = -rows; row <= rows; row++) {
    const centre = MATRICES * row;
    let real = 0;
    let imaginary = 0;
    for (let offset = Math.max(-reach, centre - top), end = Math.min(reach, centre + top); offset <= end; offset++) {
      const at = 2 * (reach + offset);
      const term = 2 * (WINDOW_GAINS + centre - offset);
      real += noise[at] * terms[term] - noise[at + 1] * terms[term + 1];
      imaginary += noise[at] * terms[term + 1] + noise[at + 1] * terms[term];
    }
    const channel = 2 * ((band + row) & (CHANNELS - 1));
    channels[channel] += real;
    channels[channel + 1] += imaginary;
  }
}

export function renderUnified(output: Float32Array, matrix: GainMatrix, seed: number): void {
  const { bank, entries } = (design ??= { bank: synthesisBank(), entries: transferEntries() });
  const frames = Math.ceil(output.length / HOP) + 2 * EARLY_FRAMES + 1;
  const blocks = {
    start: -EARLY_FRAMES * HOP - ANALYSIS_TAPS / 2,
    length: GAIN_SAMPLES,
    count: (frames * HOP + ANALYSIS_TAPS) / GAIN_SAMPLES,
  };
  const bands = [...matrix.perBin(CHANNELS, blocks, false)].map(([band, gains]) => ({
    band,
    gains,
    draws: bandDraws(seed, band, output.length, matrix.sampleRate),
  }));
  const series = new GainSeries();
  const reach = Math.max(...entries.map(({ offset }) => offset));
  const noise = new Float64Array(2 * (2 * reach + 1));
  const channels = bank.createChannels();
  for (let frame = 0; frame < frames; frame++) {
    const start = (frame - EARLY_FRAMES) * HOP - SYNTHESIS_TAPS / 2;
    const centre = start + SYNTHESIS_TAPS / 2;
    channels.fill(0);
    for (const { band, gains, draws } of bands) {
      const top = series.expand(gains, (frame * HOP) / GAIN_SAMPLES);
      if (top === 0 && series.terms[2 * WINDOW_GAINS] === 0) continue;
      analyseNoise(noise, entries, draws, frame - EARLY_FRAMES + EARLY_DRAWS, (band * centre) & (CHANNELS - 1));
      addBand(channels, band, noise, series.terms, top);
    }
    bank.synthesise(output, start, channels, SYNTHESIS_TAPS / 2);
  }
}

/** Equation 10, and then the carrier's phase at the frame's centre, which is a whole number of quarter turns. */
function analyseNoise(
  noise: Float64Array,
  entries: TransferEntry[],
  draws: Float64Array,
  newest: number,
  phase: number,
): void {
  const middle = noise.length / 2 - 1;
  noise.fill(0);
  for (let i = 0; i < entries.length; i++) {
    const { offset, lag, real, imaginary } = entries[i];
    const from = 2 * (newest - lag);
    const above = middle + 2 * offset;
    const below = middle - 2 * offset;
    const evenReal = real * draws[from];
    const evenImaginary = real * draws[from + 1];
    noise[above] += evenReal;
    noise[above + 1] += evenImaginary;
    if (offset === 0) continue;
    const oddReal = -imaginary * draws[from + 1];
    const oddImaginary = imaginary * draws[from];
    noise[above] += oddReal;
    noise[above + 1] += oddImaginary;
    noise[below] += evenReal - oddReal;
    noise[below + 1] += evenImaginary - oddImaginary;
  }
  for (; phase > 0; phase -= CHANNELS / 4) {
    for (let i = 0; i < noise.length; i += 2) {
      const real = noise[i];
      noise[i] = -noise[i + 1];
      noise[i + 1] = real;
    }
  }
}
