import type { EngineSetup } from "../../engine/engine.js";
import { nextPowerOfTwo } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import type { Floats } from "../../wasm/heap.js";
import { FilterResponse } from "./filter-response.js";
import type { Tape } from "../input/input-history.js";
import { Transform, sharedTable } from "../../synthesis/frames/transform.js";

export function convolverSize(reach: number, hop: number): number {
  return nextPowerOfTwo(2 * reach + hop);
}

/** Filters a tape by overlap-save, with linear phase. When the response changes, the old and the new are cross-faded. */
export class Convolver {
  /** The latest hop, for each side. */
  readonly outputs: readonly Float32Array[];
  isSilent: boolean = true;

  private readonly transform: Transform;
  private readonly response: FilterResponse;
  private readonly ones: Floats;
  private readonly fade: Floats;
  private readonly older: readonly Float32Array[];

  constructor(
    setup: EngineSetup,
    private readonly tape: Tape,
    private readonly reach: number,
    private readonly hop: number,
  ) {
    const { memory } = setup;
    this.transform = Transform.of(memory, convolverSize(reach, hop));
    this.response = new FilterResponse(setup, this.transform, reach);
    this.ones = sharedTable(memory, "ones", this.transform.size, () => 1);
    this.fade = sharedTable(memory, "fade", hop, (i) => hann((i + 0.5) / hop / 2));
    this.outputs = [0, 1].map(() => new Float32Array(hop));
    this.older = [0, 1].map(() => new Float32Array(hop));
  }

  /** Makes the hop that ends `reach` before the tape's present. */
  next(): void {
    const { response, outputs, older, hop } = this;
    const wasSilent = this.isSilent;
    this.isSilent = this.tape.quietFor >= 2 * this.reach + hop;
    if (this.isSilent) return;
    const isFading = response.isStale && !wasSilent;
    if (isFading) this.filter(older);
    if (response.isStale) response.update();
    this.filter(outputs);
    const fade = this.fade.data;
    for (let side = 0; side < 2 && isFading; side++) {
      const output = outputs[side];
      const old = older[side];
      for (let i = 0; i < hop; i++) output[i] = old[i] + (output[i] - old[i]) * fade[i];
    }
  }

  private filter(outputs: readonly Float32Array[]): void {
    const { tape, transform, response, reach, hop } = this;
    const { size, frame } = transform;
    const isMono = tape.monoFor >= size;
    for (let side = 0; side < (isMono ? 1 : 2); side++) {
      let source = tape.sides[side].data;
      let from = tape.now - reach - hop;
      if (!response.isFlat) {
        transform.vectors.multiply(tape.sides[side], tape.now - size, this.ones, 0, frame, 0, size);
        transform.forward();
        transform.scale(response.gains);
        transform.inverse();
        source = frame.data;
        from = size - reach - hop;
      }
      const output = outputs[side];
      for (let i = 0; i < hop; i++) output[i] = source[from + i];
    }
    if (isMono) outputs[1].set(outputs[0]);
  }
}
