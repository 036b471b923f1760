// A point source that stays put in the world, for one strike, drop or call.
import type { Spot } from "../../engine/places/placement.js";
import { Emitter, type Scene } from "./emitter.js";
import { SampleHistory } from "./sample-history.js";
import { Shape } from "./shape.js";

/** An engine may open a spot in one control block, and first write to it in the next. */
const HOLD_BLOCKS: number = 2;

export class FixedSpot implements Spot {
  readonly emitter: Emitter;
  private readonly input: SampleHistory;
  private heldBlocks: number = 0;

  constructor(
    scene: Scene,
    readonly index: number,
  ) {
    this.emitter = new Emitter(scene, new Shape(scene.listener, 1), 1);
    this.input = new SampleHistory(2 * scene.frames.hop);
  }

  get isFree(): boolean {
    return this.heldBlocks === 0 && this.input.blocksLeft === 0;
  }

  /** `point` is laid out like `Space.point`. */
  isAt(point: Float64Array): boolean {
    const { data, refDistance } = this.emitter.shape;
    return data[0] === point[0] && data[1] === point[1] && data[2] === point[2] && refDistance === point[3];
  }

  glideTo(point: Float64Array): void {
    const { emitter } = this;
    for (let axis = 0; axis < 3; axis++) emitter.shape.data[axis] = point[axis];
    emitter.shape.refDistance = point[3];
    emitter.hasChanged = true;
  }

  write(): Float32Array {
    this.heldBlocks = HOLD_BLOCKS;
    return this.input.block;
  }

  finishBlock(): void {
    if (this.heldBlocks > 0) this.heldBlocks--;
    this.input.finishBlock();
  }

  finishHop(isUpdate: boolean): void {
    const { emitter, input } = this;
    if (input.blocksLeft === 0) return emitter.rest(isUpdate);
    emitter.advance(isUpdate);
    emitter.emit(0, input.samples, 0);
  }
}
