// Posts what passes through it to the page, in pieces, until the page sends any message.
declare const AudioWorkletProcessor: new () => { port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

const PIECE_SAMPLES: number = 4096;

registerProcessor(
  "tape",
  class extends AudioWorkletProcessor {
    private readonly piece: Float32Array = new Float32Array(2 * PIECE_SAMPLES);
    private filled: number = 0;
    private isWanted: boolean = true;

    constructor() {
      super();
      this.port.onmessage = (): void => void (this.isWanted = false);
    }

    process(inputs: Float32Array[][]): boolean {
      const channels = inputs[0];
      for (let i = 0; channels.length > 0 && i < channels[0].length; i++) {
        this.piece[this.filled++] = channels[0][i];
        this.piece[this.filled++] = channels[channels.length - 1][i];
        if (this.filled < this.piece.length) continue;
        this.port.postMessage(this.piece);
        this.filled = 0;
      }
      return this.isWanted;
    }
  },
);

export {};
