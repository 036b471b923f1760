import type { Control } from "../../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";

/** Blends an effect with its input. The two add up to 1, so that an effect which does nothing changes nothing. */
export class WetMix {
  /** At the start and the end of the tick. */
  private first: number = NaN;
  private last: number = NaN;

  constructor(private readonly wet: Control) {}

  update(): void {
    this.first = this.last === this.last ? this.last : this.wet.value;
    this.last = this.wet.value;
  }

  /** `output[start...]` is the effect for samples `[from, to)` of the tick, which lie in `dry` from `dryStart + from`. */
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
