// The recent samples of a stereo input. The buffer is linear, not circular, so that a kernel can read any span of it.
import type { AudioInputs } from "../../engine/audio-inputs.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

const MAX_COUNT: number = 2 ** 29;

export class InputHistory {
  readonly channels: readonly Floats[];
  /** Where the current control block begins. At least `length` samples lie before it. */
  now: number;
  /** How long the input has been silent, and how long its channels have been equal, in samples of whole control blocks. */
  silentSamples: number = MAX_COUNT;
  monoSamples: number = MAX_COUNT;
  /** The code that writes the current control block sets these. */
  isSounding: boolean = false;
  isStereo: boolean = false;

  constructor(
    memory: Arena,
    private readonly length: number,
  ) {
    this.channels = [0, 1].map(() => memory.floats(length + 16 * CONTROL_BLOCK_SAMPLES + (length >> 2)));
    this.now = length;
  }

  /** Copies `[start, end)` of an input into the current control block, from sample `from`. */
  record(audio: AudioInputs, input: number, start: number, end: number, from: number): void {
    const left = this.channels[0].data;
    const right = this.channels[1].data;
    const first = this.now + from;
    const hasLeft = audio.read(input, 0, start, end, left, first);
    if (!audio.read(input, 1, start, end, right, first) && !hasLeft) return;
    this.isSounding = true;
    for (let i = first; i < first + end - start && !this.isStereo; i++) this.isStereo = left[i] !== right[i];
  }

  advance(): void {
    const { channels, length } = this;
    this.silentSamples = this.isSounding ? 0 : Math.min(MAX_COUNT, this.silentSamples + CONTROL_BLOCK_SAMPLES);
    this.monoSamples = this.isStereo ? 0 : Math.min(MAX_COUNT, this.monoSamples + CONTROL_BLOCK_SAMPLES);
    this.isSounding = this.isStereo = false;
    // A history that holds only silence need not advance.
    if (this.silentSamples > length + CONTROL_BLOCK_SAMPLES) return;
    this.now += CONTROL_BLOCK_SAMPLES;
    if (this.now + CONTROL_BLOCK_SAMPLES <= channels[0].data.length) return;
    for (let channel = 0; channel < 2; channel++) channels[channel].data.copyWithin(0, this.now - length, this.now);
    this.now = length;
  }
}
