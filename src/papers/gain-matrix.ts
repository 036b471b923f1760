// Band gains over time, interpolated linearly between frames and held before the first and after the last.
import { withEdges } from "../synthesis/band-noise/noise-components.js";

/** A run of blocks of one length, in samples. */
export interface Blocks {
  start: number;
  length: number;
  count: number;
}

export class GainMatrix {
  /** The band centres, with the outer edge of the first and last bands at each end. */
  readonly pointsHz: number[];

  constructor(
    readonly centresHz: Float64Array,
    private readonly frames: Float32Array[],
    private readonly intervalSamples: number,
    readonly sampleRate: number,
  ) {
    this.pointsHz = withEdges(centresHz);
  }

  /** The bands that are below Nyquist and not silent throughout. */
  soundingBands(): number[] {
    return [...this.centresHz.keys()].filter(
      (band) => this.centresHz[band] <= this.sampleRate / 2 && this.frames.some((frame) => frame[band] > 0),
    );
  }

  /** A band's gain on each of the first `count` samples. */
  perSample(band: number, count: number): Float32Array {
    const { frames, intervalSamples } = this;
    const gains = new Float32Array(count).fill(frames[frames.length - 1][band]);
    for (let frame = 0, at = 0; frame < frames.length - 1 && at < count; frame++) {
      const [start, from] = [frame * intervalSamples, frames[frame][band]];
      const slope = (frames[frame + 1][band] - from) / intervalSamples;
      for (const end = Math.min(count, start + intervalSamples); at < end; at++)
        gains[at] = from + slope * (at - start);
    }
    return gains;
  }

  /** A band's mean gain over each block, or with `power` the root of its mean square. */
  perBlock(band: number, { start, length, count }: Blocks, power: boolean = false): Float32Array {
    const { frames, intervalSamples } = this;
    const last = frames.length - 1;
    const means = new Float32Array(count);
    // In frames. A sample reaches half a step each way.
    let position = (start - 0.5) / intervalSamples;
    for (let block = 0; block < count; block++) {
      const end = (start - 0.5 + (block + 1) * length) / intervalSamples;
      let sum = 0;
      while (position < end) {
        const frame = Math.max(-1, Math.floor(position));
        const next = frame < last ? Math.min(end, frame + 1) : end;
        const from = frames[Math.min(last, Math.max(0, frame))][band];
        const slope = frames[Math.min(last, frame + 1)][band] - from;
        const middle = from + slope * ((position + next) / 2 - frame);
        sum += (next - position) * (power ? middle * middle + (slope * (next - position)) ** 2 / 12 : middle);
        position = next;
      }
      const mean = (sum * intervalSamples) / length;
      means[block] = power ? Math.sqrt(mean) : mean;
    }
    return means;
  }

  /**
   * `perBlock` for the bins of a transform, leaving out the silent ones. Each band hands its power to the bins that it
   * covers between the midpoints to its neighbours, so one that is narrower than a bin keeps its level.
   */
  perBin(size: number, blocks: Blocks, power: boolean): Map<number, Float32Array> {
    const bins = new Map<number, Float32Array>();
    const midpoint = (i: number): number =>
      Math.max(0, Math.min(size / 2, ((this.pointsHz[i] + this.pointsHz[i + 1]) * size) / 2 / this.sampleRate));
    for (const band of this.soundingBands()) {
      const gains = this.perBlock(band, blocks, power);
      const [low, high] = [midpoint(band), midpoint(band + 1)];
      for (let bin = Math.round(low); bin <= Math.round(high); bin++) {
        const share = Math.min(high, bin + 0.5) - Math.max(low, bin - 0.5);
        if (share < 1e-9) continue;
        const sums = bins.get(bin) ?? new Float32Array(blocks.count);
        for (let i = 0; i < sums.length; i++) sums[i] += share * gains[i] * gains[i];
        bins.set(bin, sums);
      }
    }
    for (const sums of bins.values()) for (let i = 0; i < sums.length; i++) sums[i] = Math.sqrt(sums[i]);
    return bins;
  }
}
