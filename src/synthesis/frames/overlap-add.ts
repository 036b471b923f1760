// Weighted overlap-add: inverse-FFT frames are multiplied by a synthesis window and summed into an output buffer.
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { type VectorKernels, vectorKernels } from "./vectors.kernel.js";

export class OverlapAdd {
  private readonly vectors: VectorKernels;
  private readonly half: number;

  /** The window's halves apply to the frame from `headAt` and from `tailAt`. A zero-phase frame has its tail first. */
  constructor(
    memory: Arena,
    private readonly frame: Floats,
    private readonly window: Floats,
    private readonly headAt: number = 0,
    private readonly tailAt: number = window.data.length >> 1,
  ) {
    this.vectors = vectorKernels(memory);
    this.half = window.data.length >> 1;
  }

  /**
   * Adds the frame to a ring buffer of whole half windows, from `at`. A negative `at` drops the first half. With
   * `replacesTail` the second half overwrites what is there, so that old samples need no clearing.
   */
  add(output: Floats, at: number, replacesTail: boolean = false): void {
    const next = at + this.half < output.data.length ? at + this.half : 0;
    if (at >= 0) this.vectors.accumulate(this.frame, this.headAt, this.window, 0, output, at, this.half, at);
    this.writeTail(output, next, replacesTail);
  }

  /** Moves `output` on by half a window. Its first half becomes finished samples, and its second half carries over. */
  shiftIn(output: Floats): void {
    this.vectors.accumulate(this.frame, this.headAt, this.window, 0, output, 0, this.half, this.half);
    this.writeTail(output, this.half, true);
  }

  private writeTail(output: Floats, at: number, replaces: boolean): void {
    const { vectors, frame, window, half, tailAt } = this;
    if (replaces) vectors.multiply(frame, tailAt, window, half, output, at, half);
    else vectors.accumulate(frame, tailAt, window, half, output, at, half, at);
  }
}
