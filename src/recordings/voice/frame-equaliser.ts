import type { EngineSetup } from "../../engine/engine.js";
import { sampleWindow, sine } from "../../math/windows.js";
import { type InverseFft, createInverseFft } from "../../synthesis/frames/fft.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import { BinGains } from "./bin-gains.js";

/** Puts a waveform through the bands and the spectrum, in half-overlapping frames and with no delay. */
export class FrameEqualiser {
  private readonly gains: BinGains;
  private readonly inverseFft: InverseFft;
  private readonly window: Float64Array;
  private readonly real: Floats;
  private readonly imag: Floats;
  private readonly frame: Floats;

  constructor(
    private readonly setup: EngineSetup,
    readonly size: number,
  ) {
    const { memory, sampleRate } = setup;
    this.gains = new BinGains(
      setup,
      new Float32Array(size / 2 + 1).map((_, bin) => (bin * sampleRate) / size),
    );
    this.inverseFft = createInverseFft(memory, size);
    this.window = memory.shared(`sine window ${size}`, () => sampleWindow(sine, size, 0.5));
    this.real = memory.floats(size / 2 + 1);
    this.imag = memory.floats(size / 2 + 1);
    this.frame = memory.floats(size);
  }

  /** Both are rings of `size` samples. The frame begins at `at`; a negative `at` drops its first half. */
  add(input: Float32Array, output: Float32Array, at: number): void {
    const { size, window } = this;
    const { bands, spectrum } = this.setup;
    const frame = this.frame.data;
    const mask = size - 1;
    const first = at < 0 ? -at : 0;
    if (bands.isFlat && spectrum.isFlat) {
      for (let i = first; i < size; i++) output[(at + i) & mask] += window[i] * window[i] * input[(at + i) & mask];
      return;
    }
    frame.fill(0, 0, first);
    for (let i = first; i < size; i++) frame[i] = window[i] * input[(at + i) & mask];
    this.gains.update();
    this.hartley(null);
    this.hartley(this.gains.values);
    for (let i = first; i < size; i++) output[(at + i) & mask] += (window[i] * frame[i]) / size;
  }

  /** The Hartley transform is its own inverse, and real gains act on it as on Fourier's, so one kernel serves both ways. */
  private hartley(gains: Float32Array | null): void {
    const { size } = this;
    const frame = this.frame.data;
    const real = this.real.data;
    const imag = this.imag.data;
    const half = size >> 1;
    for (let bin = 0; bin <= half; bin++) {
      const mirror = bin === 0 || bin === half ? 0 : frame[size - bin];
      const gain = gains === null ? 1 : gains[bin];
      real[bin] = gain * (frame[bin] + mirror);
      imag[bin] = gain * (mirror - frame[bin]);
    }
    imag[0] = imag[half] = 0;
    this.inverseFft(this.real, this.imag, this.frame);
  }
}
