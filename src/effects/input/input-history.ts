import type { AudioInputs } from "../../engine/audio-inputs.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

const LONG_AGO: number = 2 ** 29;

/** The latest samples of a stereo sound, in one piece, so that a kernel can read any stretch of them. */
export class Tape {
  readonly sides: readonly Floats[];
  /** Where the present tick begins. At least `length` samples lie before it. */
  now: number;
  /** Samples before this tick since it last sounded, and since its sides last differed, in whole ticks. */
  quietFor: number = LONG_AGO;
  monoFor: number = LONG_AGO;
  /** For whoever writes this tick to set. */
  isSounding: boolean = false;
  isWide: boolean = false;

  constructor(
    memory: Arena,
    private readonly length: number,
  ) {
    this.sides = [0, 1].map(() => memory.floats(length + 16 * CONTROL_BLOCK_SAMPLES + (length >> 2)));
    this.now = length;
  }

  /** Takes `[start, end)` of an input as the samples from `from` in this tick. */
  record(audio: AudioInputs, input: number, start: number, end: number, from: number): void {
    const left = this.sides[0].data;
    const right = this.sides[1].data;
    const first = this.now + from;
    const hasLeft = audio.read(input, 0, start, end, left, first);
    if (!audio.read(input, 1, start, end, right, first) && !hasLeft) return;
    this.isSounding = true;
    for (let i = first; i < first + end - start && !this.isWide; i++) this.isWide = left[i] !== right[i];
  }

  tick(): void {
    const { sides, length } = this;
    this.quietFor = this.isSounding ? 0 : Math.min(LONG_AGO, this.quietFor + CONTROL_BLOCK_SAMPLES);
    this.monoFor = this.isWide ? 0 : Math.min(LONG_AGO, this.monoFor + CONTROL_BLOCK_SAMPLES);
    this.isSounding = this.isWide = false;
    // A tape that is all silence can stand still.
    if (this.quietFor > length + CONTROL_BLOCK_SAMPLES) return;
    this.now += CONTROL_BLOCK_SAMPLES;
    if (this.now + CONTROL_BLOCK_SAMPLES <= sides[0].data.length) return;
    for (let side = 0; side < 2; side++) sides[side].data.copyWithin(0, this.now - length, this.now);
    this.now = length;
  }
}
