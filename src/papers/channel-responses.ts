// The subband-domain impulse responses of a filter: how it carries each channel of a Gabor bank into each other one.
import { Fourier } from "../math/fourier.js";
import { TWO_PI } from "../math/scalars.js";
import type { GaborBank } from "./gabor-bank.js";

/** A sequence whose first item stands at time `first`. Complex values are interleaved. */
export interface Sequence {
  first: number;
  values: Float64Array;
}

export class ChannelResponses {
  private readonly fourier: Fourier;
  private readonly byOffset: Map<number, Sequence[]> = new Map();

  constructor(
    private readonly bank: GaborBank,
    private readonly filter: Sequence,
  ) {
    this.fourier = new Fourier(bank.size);
  }

  /** What channel `row` reads, over the hops, when the filter is fed the prototype of channel `column`. */
  get(row: number, column: number): Sequence {
    const mask = this.bank.size - 1;
    const offset = (column - row) & mask;
    if (!this.byOffset.has(offset)) this.byOffset.set(offset, this.diagonal(offset));
    return this.byOffset.get(offset)![row & mask];
  }

  /** The rows of one diagonal differ only by a modulation, so one transform per hop gives them all. */
  private diagonal(offset: number): Sequence[] {
    const { size, hop, prototype } = this.bank;
    const reach = prototype.length - 1;
    const kernel = this.ambiguity(offset);
    const taps = this.filter.values;
    const first = Math.ceil((this.filter.first - reach) / hop);
    const count = Math.floor((this.filter.first + taps.length - 1 + reach) / hop) - first + 1;
    const rows = Array.from({ length: size }, () => ({ first, values: new Float64Array(2 * count) }));
    const [folded, spectrum] = [this.fourier.createSpectrum(), this.fourier.createSpectrum()];
    for (let i = 0; i < count; i++) {
      const centre = (first + i) * hop - this.filter.first;
      folded.fill(0);
      for (let lag = Math.max(-reach, -centre); lag <= reach && centre + lag < taps.length; lag++) {
        folded[2 * (lag & (size - 1))] += taps[centre + lag] * kernel[2 * (lag + reach)];
        folded[2 * (lag & (size - 1)) + 1] += taps[centre + lag] * kernel[2 * (lag + reach) + 1];
      }
      this.fourier.forward(spectrum, folded);
      for (let row = 0; row < size; row++) {
        rows[row].values[2 * i] = spectrum[2 * row];
        rows[row].values[2 * i + 1] = spectrum[2 * row + 1];
      }
    }
    return rows;
  }

  /** The prototype's correlation with its own copy `offset` channels up. */
  private ambiguity(offset: number): Float64Array {
    const { size, prototype } = this.bank;
    const length = prototype.length;
    const kernel = new Float64Array(2 * (2 * length - 1));
    for (let time = 0; time < length; time++) {
      const real = prototype[time] * Math.cos((TWO_PI * offset * time) / size);
      const imaginary = prototype[time] * Math.sin((TWO_PI * offset * time) / size);
      for (let i = 0, at = 2 * (length - 1 - time); i < length; i++, at += 2) {
        kernel[at] += prototype[i] * real;
        kernel[at + 1] += prototype[i] * imaginary;
      }
    }
    return kernel;
  }
}

export function convolveComplex(a: Sequence, b: Sequence): Sequence {
  const [x, y] = [a.values, b.values];
  const values = new Float64Array(x.length + y.length - 2);
  for (let i = 0; i < x.length; i += 2) {
    for (let j = 0; j < y.length; j += 2) {
      values[i + j] += x[i] * y[j] - x[i + 1] * y[j + 1];
      values[i + j + 1] += x[i] * y[j + 1] + x[i + 1] * y[j];
    }
  }
  return { first: a.first + b.first, values };
}

export function convolveReal(a: Sequence, b: Sequence): Sequence {
  const [x, y] = [a.values, b.values];
  const values = new Float64Array(x.length + y.length - 1);
  for (let i = 0; i < x.length; i++) for (let j = 0; j < y.length; j++) values[i + j] += x[i] * y[j];
  return { first: a.first + b.first, values };
}
