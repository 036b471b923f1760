// A real FFT and its inverse, with their buffers, for STFT processing. The engines on a heap share one of each size.
import { type InverseFft, createInverseFft } from "./fft.kernel.js";
import { LOBE_BINS } from "./random-sinusoids.layout.js";
import { type VectorKernels, vectorKernels } from "./vectors.kernel.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

export class Transform {
  readonly frame: Floats;
  readonly real: Floats;
  readonly imag: Floats;
  readonly vectors: VectorKernels;
  /** The number of bins from 0 Hz to Nyquist. */
  readonly bins: number;
  private readonly inverseFft: InverseFft;

  private constructor(
    memory: Arena,
    readonly size: number,
  ) {
    this.bins = size / 2 + 1;
    this.frame = memory.floats(size);
    this.real = memory.floats(size / 2 + LOBE_BINS);
    this.imag = memory.floats(size / 2 + LOBE_BINS);
    this.vectors = vectorKernels(memory);
    this.inverseFft = createInverseFft(memory, size);
  }

  static of(memory: Arena, size: number): Transform {
    // The tables are built first, because that can be done in steps.
    createInverseFft(memory, size);
    return memory.shared(`transform ${size}`, (shared) => new Transform(shared, size));
  }

  /**
   * Gives each bin `size` times the amplitude of its cosine, and overwrites the frame. It reuses the inverse FFT: the
   * frame's even and odd parts go in as real and imaginary bins, and those of the result are the spectrum.
   */
  forward(): void {
    const { frame, real, imag, size } = this;
    this.vectors.fold(frame, real, imag, size);
    this.inverseFft(real, imag, frame);
    this.vectors.fold(frame, real, imag, size);
  }

  /** Leaves the bins as they are. */
  inverse(): void {
    this.inverseFft(this.real, this.imag, this.frame);
  }

  scale(gains: Floats): void {
    this.vectors.multiply(this.real, 0, gains, 0, this.real, 0, this.bins);
    this.vectors.multiply(this.imag, 0, gains, 0, this.imag, 0, this.bins);
  }

  /** Writes the squared magnitude of each bin. */
  measure(powers: Floats): void {
    this.vectors.multiply(this.real, 0, this.real, 0, powers, 0, this.bins);
    this.vectors.accumulate(this.imag, 0, this.imag, 0, powers, 0, this.bins, 0);
  }
}

/** A table that the engines on a heap share. */
export function sharedTable(memory: Arena, name: string, length: number, valueAt: (index: number) => number): Floats {
  return memory.sharedInSteps(`${name} ${length}`, function* (shared) {
    const table = shared.floats(length);
    for (let i = 0; i < length; i++) {
      table.data[i] = valueAt(i);
      if (i % 512 === 511) yield 0;
    }
    return table;
  });
}
