// Linear-phase FFT convolution by overlap-save. When the response changes, the old and new outputs are cross-faded.
import type { EngineSetup } from "../../engine/engine.js";
import { nextPowerOfTwo } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import type { Floats } from "../../wasm/heap.js";
import { FilterResponse } from "./filter-response.js";
import type { InputHistory } from "../input/input-history.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";

export function convolverSize(halfLength: number, hop: number): number {
  return nextPowerOfTwo(2 * halfLength + hop);
}

export class Convolver {
  /** The latest hop of each channel. */
  readonly outputs: readonly Float32Array[];
  isSilent: boolean = true;

  private readonly transform: Transform;
  private readonly response: FilterResponse;
  private readonly ones: Floats;
  private readonly fade: Floats;
  private readonly older: readonly Float32Array[];

  constructor(
    setup: EngineSetup,
    private readonly history: InputHistory,
    private readonly halfLength: number,
    private readonly hop: number,
  ) {
    const { memory } = setup;
    this.transform = Transform.of(memory, convolverSize(halfLength, hop));
    this.response = new FilterResponse(setup, this.transform, halfLength);
    this.ones = sharedTable(memory, "ones", this.transform.size, () => 1);
    this.fade = sharedTable(memory, "fade", hop, (i) => hann((i + 0.5) / hop / 2));
    this.outputs = [0, 1].map(() => new Float32Array(hop));
    this.older = [0, 1].map(() => new Float32Array(hop));
  }

  /** Filters the hop that ends `halfLength` samples before the current control block. */
  next(): void {
    const { response, outputs, older, hop } = this;
    const wasSilent = this.isSilent;
    this.isSilent = this.history.silentSamples >= 2 * this.halfLength + hop;
    if (this.isSilent) return;
    const isFading = response.isStale && !wasSilent;
    if (isFading) this.filter(older);
    if (response.isStale) response.update();
    this.filter(outputs);
    const fade = this.fade.data;
    for (let channel = 0; channel < 2 && isFading; channel++) {
      const output = outputs[channel];
      const old = older[channel];
      for (let i = 0; i < hop; i++) output[i] = old[i] + (output[i] - old[i]) * fade[i];
    }
  }

  private filter(outputs: readonly Float32Array[]): void {
    const { history, transform, response, halfLength, hop } = this;
    const { size, frame } = transform;
    const isMono = history.monoSamples >= size;
    for (let channel = 0; channel < (isMono ? 1 : 2); channel++) {
      let source = history.channels[channel].data;
      let from = history.now - halfLength - hop;
      if (!response.isFlat) {
        transform.vectors.multiply(history.channels[channel], history.now - size, this.ones, 0, frame, 0, size);
        transform.forward();
        transform.scale(response.gains);
        transform.inverse();
        source = frame.data;
        from = size - halfLength - hop;
      }
      const output = outputs[channel];
      for (let i = 0; i < hop; i++) output[i] = source[from + i];
    }
    if (isMono) outputs[1].set(outputs[0]);
  }
}
