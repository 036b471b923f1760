// Zero-phase STFT filtering by weighted overlap-add, with sine windows at 50% overlap. It applies the bands, the
// spectrum and the stereo image to transients.
import type { EngineSetup } from "../../engine/engine.js";
import { sine } from "../../math/windows.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";
import type { Floats } from "../../wasm/heap.js";
import { BinGains } from "./bin-gains.js";
import type { FrameParameters } from "./frame-parameters.js";
import { ImageWeights } from "./image-weights.js";

export class FrameEqualiser {
  private readonly gains: BinGains;
  private readonly weights: ImageWeights;
  private readonly transform: Transform;
  private readonly window: Floats;

  constructor(
    private readonly setup: EngineSetup,
    readonly size: number,
  ) {
    const { memory, sampleRate } = setup;
    const frequenciesHz = new Float32Array(size / 2 + 1).map((_, bin) => (bin * sampleRate) / size);
    this.gains = new BinGains(setup, frequenciesHz);
    this.weights = new ImageWeights(frequenciesHz);
    this.transform = Transform.of(memory, size);
    this.window = sharedTable(memory, "sine window", size, (i) => sine((i + 0.5) / size));
  }

  /** Both are rings of `size` samples. The frame begins at `at`; a negative `at` drops its first half. */
  add(
    input: Float32Array,
    output: Float32Array,
    at: number,
    channel: number,
    image: Float32Array | undefined,
    params: FrameParameters,
  ): void {
    const { size, transform } = this;
    const { bands, spectrum } = this.setup;
    const window = this.window.data;
    const frame = transform.frame.data;
    const mask = size - 1;
    const first = at < 0 ? -at : 0;
    if (bands.isFlat && spectrum.isFlat && image === undefined) {
      for (let i = first; i < size; i++) output[(at + i) & mask] += window[i] * window[i] * input[(at + i) & mask];
      return;
    }
    frame.fill(0, 0, first);
    for (let i = first; i < size; i++) frame[i] = window[i] * input[(at + i) & mask];
    transform.forward();
    this.gains.apply(transform);
    if (image !== undefined) this.applyImage(channel, image, params);
    transform.inverse();
    for (let i = first; i < size; i++) output[(at + i) & mask] += (window[i] * frame[i]) / size;
  }

  private applyImage(channel: number, image: Float32Array, params: FrameParameters): void {
    const { middle, along, across } = this.weights;
    const real = this.transform.real.data;
    const imag = this.transform.imag.data;
    const sign = channel === 0 ? 1 : -1;
    this.weights.update(image, params);
    for (let bin = 0; bin < middle.length; bin++) {
      let re = middle[bin] + sign * along[bin];
      let im = sign * across[bin];
      // A texture's events are already panned, so they take only the magnitude of the image.
      if (params.width > 0) {
        re = Math.sqrt(re * re + im * im);
        im = 0;
      }
      const before = real[bin];
      real[bin] = before * re - imag[bin] * im;
      imag[bin] = before * im + imag[bin] * re;
    }
  }
}
