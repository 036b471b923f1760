// The playground's own audio worklet.
import { Leveller } from "./leveller.js";

declare const sampleRate: number;
declare const AudioWorkletProcessor: new () => { port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

const PIECE_SAMPLES: number = 4096;
/** A browser may give no channels while nothing sounds, and that time counts too. */
const SILENT_BLOCK: Float32Array = new Float32Array(128);

/** It runs until the page sends any message. */
abstract class StereoProcessor extends AudioWorkletProcessor {
  private isWanted: boolean = true;

  constructor() {
    super();
    this.port.onmessage = (): void => void (this.isWanted = false);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const left = inputs[0][0] ?? SILENT_BLOCK;
    this.take(left, inputs[0][1] ?? left, outputs[0]);
    return this.isWanted;
  }

  protected abstract take(left: Float32Array, right: Float32Array, output: Float32Array[]): void;
}

/** Posts its input to the page, in pieces. */
class TapeProcessor extends StereoProcessor {
  private readonly piece: Float32Array = new Float32Array(2 * PIECE_SAMPLES);
  private filled: number = 0;

  protected take(left: Float32Array, right: Float32Array): void {
    for (let i = 0; i < left.length; i++) {
      this.piece[this.filled++] = left[i];
      this.piece[this.filled++] = right[i];
      if (this.filled < this.piece.length) continue;
      this.port.postMessage(this.piece);
      this.filled = 0;
    }
  }
}

/** Tells the page when it begins and ceases to limit. */
class LevellerProcessor extends StereoProcessor {
  private readonly leveller: Leveller = new Leveller(sampleRate);

  protected take(left: Float32Array, right: Float32Array, output: Float32Array[]): void {
    const wasLimiting = this.leveller.isLimiting;
    output[0].set(left);
    output[1].set(right);
    this.leveller.process(output[0], output[1]);
    if (this.leveller.isLimiting !== wasLimiting) this.port.postMessage(!wasLimiting);
  }
}

registerProcessor("tape", TapeProcessor);
registerProcessor("leveller", LevellerProcessor);
