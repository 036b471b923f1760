export const TAPE_SECONDS: number = 30;
const SILENCE: number = 1e-5;

const isSound = (sample: number): boolean => Math.abs(sample) > SILENCE;

/** The 30 seconds up to the last sound. It is given pieces of one length, with left and right in turn. */
export class Tape {
  private readonly pieces: Float32Array[] = [];
  /** Silent pieces join the tape only when a sound follows, so that a pause before saving loses nothing. */
  private silentPieces: number = 0;

  constructor(private readonly sampleRate: number) {}

  add(piece: Float32Array): void {
    const capacity = Math.floor((2 * TAPE_SECONDS * this.sampleRate) / piece.length);
    if (!piece.some(isSound)) return void (this.silentPieces = Math.min(capacity, this.silentPieces + 1));
    for (; this.silentPieces > 0; this.silentPieces--) this.pieces.push(new Float32Array(piece.length));
    this.pieces.push(piece);
    this.pieces.splice(0, this.pieces.length - capacity);
  }

  /** From the first sound to the last, or nothing if there has been none. */
  read(): { left: Float32Array; right: Float32Array } | undefined {
    if (this.pieces.length === 0) return undefined;
    const samples = new Float32Array(this.pieces.length * this.pieces[0].length);
    this.pieces.forEach((piece, index) => samples.set(piece, index * piece.length));
    let last = samples.length - 1;
    while (!isSound(samples[last])) last--;
    const [start, end] = [samples.findIndex(isSound) >> 1, (last >> 1) + 1];
    const [left, right] = [0, 1].map((channel) =>
      new Float32Array(end - start).map((_, frame) => samples[2 * (start + frame) + channel]),
    );
    return { left, right };
  }
}
