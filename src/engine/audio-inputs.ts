/** 60 dB over full scale. Anything louder is a fault upstream, and would overflow a power. */
const LOUDEST: number = 1000;
/** -180 dB. Anything softer counts as silence, which keeps denormal numbers out. */
const SOFTEST: number = 1e-9;

/** An effect's stereo inputs, for the block that is being rendered. */
export class AudioInputs {
  private readonly inputs: (readonly Float32Array[])[] = [];

  /** Host only. One channel serves both sides, and none is silence. */
  connect(input: number, channels: readonly Float32Array[]): void {
    this.inputs[input] = channels;
  }

  /** Copies `[start, end)` of one side to `target[at...]`, with 0 for NaN. Returns whether any of it sounds. */
  read(input: number, side: number, start: number, end: number, target: Float32Array, at: number): boolean {
    const channels = this.inputs[input];
    let isSounding = false;
    let i = start;
    if (channels !== undefined && channels.length > 0) {
      const samples = channels[side < channels.length ? side : 0];
      for (const last = Math.min(end, samples.length); i < last; i++, at++) {
        const sample = samples[i];
        const size = Math.abs(sample);
        if (size > SOFTEST && size < Infinity) {
          target[at] = size > LOUDEST ? (LOUDEST * sample) / size : sample;
          isSounding = true;
        } else target[at] = 0;
      }
    }
    if (i < end) target.fill(0, at, at + end - i);
    return isSounding;
  }
}
