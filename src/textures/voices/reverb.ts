// Reverberation from a feedback delay network of four lines with a Hadamard matrix, after Jot and Chaigne (1991), behind
// three of Schroeder's all-pass diffusers. All the delays lie end to end in one circular buffer.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { LN_1000, dbToGain, nextPowerOfTwo } from "../../math/scalars.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import type { ReverbRecipe } from "../format/recipe.js";

/** The diffusers, and then the lines. */
const DELAY_SECONDS: number[] = [0.0031, 0.0073, 0.0119, 0.0193, 0.0371, 0.0593, 0.0839];
const DIFFUSERS: number = 3;
const DIFFUSION: number = 0.6;
/** It keeps the decaying lines from becoming denormal. */
const OFFSET: number = 1e-18;

export class Reverb {
  /** It is rendered until it has fallen by 80 dB. */
  readonly tailBlocks: number;
  blocksLeft: number = 0;

  private readonly buffer: Float32Array;
  /** Delay `k` is written at `taps[k] + 1` and read at `taps[k + 1]`, counted from `head`. */
  private readonly taps: Int32Array = new Int32Array(DELAY_SECONDS.length + 1);
  /** The loss of each line, with the matrix's scale of a half. */
  private readonly feedback: Float64Array;
  private readonly gain: number;
  private head: number = 0;

  constructor(
    { db, seconds }: ReverbRecipe,
    sampleRate: number,
    private readonly width: { readonly value: number },
  ) {
    const { taps } = this;
    DELAY_SECONDS.forEach((delay, k) => (taps[k + 1] = taps[k] + 1 + Math.round(delay * sampleRate)));
    this.buffer = new Float32Array(nextPowerOfTwo(taps[DELAY_SECONDS.length] + 1));
    this.feedback = Float64Array.from(
      DELAY_SECONDS.slice(DIFFUSERS),
      (delay) => Math.exp((-LN_1000 * delay) / seconds) / 2,
    );
    // This share of the energy survives each pass, and the mid and the side are each the sum of two lines.
    const kept = this.feedback.reduce((sum, gain) => sum + gain * gain, 0);
    this.gain = dbToGain(db) * Math.sqrt((1 - kept) / 2);
    this.tailBlocks = Math.ceil((((80 / 60) * seconds + 0.2) * sampleRate) / CONTROL_BLOCK_SAMPLES);
  }

  clear(): void {
    this.buffer.fill(0);
    this.blocksLeft = 0;
  }

  /** Adds one control block to `output`. */
  render(input: Float32Array, output: Float32Array): void {
    const { buffer, taps, feedback } = this;
    const mask = buffer.length - 1;
    const midGain = this.gain * Math.cos((Math.PI / 4) * this.width.value);
    const sideGain = this.gain * Math.sin((Math.PI / 4) * this.width.value);
    let { head } = this;
    for (let i = 0; i < CONTROL_BLOCK_SAMPLES; i++) {
      head = (head - 1) & mask;
      let sample = input[i] + OFFSET;
      for (let k = 0; k < DIFFUSERS; k++) {
        const delayed = buffer[(head + taps[k + 1]) & mask];
        sample += DIFFUSION * delayed;
        buffer[(head + taps[k] + 1) & mask] = sample;
        sample = delayed - DIFFUSION * sample;
      }
      let a = buffer[(head + taps[4]) & mask];
      let b = buffer[(head + taps[5]) & mask];
      let c = buffer[(head + taps[6]) & mask];
      let d = buffer[(head + taps[7]) & mask];
      output[i] += midGain * (a + c) + sideGain * (b + d);
      output[RIGHT_SIDE + i] += midGain * (a + c) - sideGain * (b + d);
      a *= feedback[0];
      b *= feedback[1];
      c *= feedback[2];
      d *= feedback[3];
      // With one input inverted, paths of equal length do not add up in the mid, which would make it louder than the side.
      buffer[(head + taps[3] + 1) & mask] = sample + (a + b) + (c + d);
      buffer[(head + taps[4] + 1) & mask] = sample + (a - b) + (c - d);
      buffer[(head + taps[5] + 1) & mask] = -sample + (a + b) - (c + d);
      buffer[(head + taps[6] + 1) & mask] = sample + (a - b) - (c - d);
    }
    this.head = head;
    this.blocksLeft--;
  }
}
