// A linear dry/wet cross-fade. The gains add up to 1, so that an effect which does nothing leaves the input unchanged.
import type { Control } from "../../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";

export class WetMix {
  /** The wet gain at the start and at the end of the control block. */
  private first: number = NaN;
  private last: number = NaN;

  constructor(private readonly wet: Control) {}

  update(): void {
    this.first = this.last === this.last ? this.last : this.wet.value;
    this.last = this.wet.value;
  }

  /** From `start`, `output` holds the wet samples `[from, to)` of the block, which begins at `dryStart` in `dry`. */
  blend(output: Float32Array, start: number, dry: Float32Array, from: number, to: number, dryStart: number = 0): void {
    const { first } = this;
    const step = (this.last - first) / CONTROL_BLOCK_SAMPLES;
    if (first === 1 && step === 0) return;
    for (let i = from, at = start; i < to; i++, at++) {
      const wet = first + (i + 1) * step;
      output[at] = output[at] * wet + dry[dryStart + i] * (1 - wet);
    }
  }
}
