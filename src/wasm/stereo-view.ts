import type { Floats } from "./heap.js";

/** The two channels that lie in one block, as arrays that can be copied whole. */
export class StereoView {
  left: Float32Array = new Float32Array(0);
  right: Float32Array = this.left;
  private viewed: Float32Array | null = null;

  constructor(
    private readonly block: Floats,
    private readonly rightAt: number,
    private readonly length: number,
  ) {}

  /** Call it before each use, since the memory may have moved. */
  fresh(): this {
    const { data } = this.block;
    if (data === this.viewed) return this;
    this.viewed = data;
    this.left = data.subarray(0, this.length);
    this.right = data.subarray(this.rightAt, this.rightAt + this.length);
    return this;
  }
}
