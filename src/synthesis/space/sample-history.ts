import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";

/** The latest samples of one channel, which are written a control block at a time. */
export class SampleHistory {
  readonly block: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  /** The newest come last. */
  readonly samples: Float32Array;
  /** For how many more control blocks `samples` holds sound. */
  blocksLeft: number = 0;

  constructor(length: number) {
    this.samples = new Float32Array(length);
  }

  /** Moves `block` into the history, and clears it. */
  finishBlock(): void {
    const { block, samples } = this;
    let i = 0;
    while (i < CONTROL_BLOCK_SAMPLES && block[i] === 0) i++;
    if (i < CONTROL_BLOCK_SAMPLES) this.blocksLeft = (samples.length / CONTROL_BLOCK_SAMPLES) | 0;
    else if (this.blocksLeft > 0) this.blocksLeft--;
    else return;
    samples.copyWithin(0, CONTROL_BLOCK_SAMPLES).set(block, samples.length - CONTROL_BLOCK_SAMPLES);
    block.fill(0);
  }
}
