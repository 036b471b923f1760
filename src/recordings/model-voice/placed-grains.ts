// Plays a texture's transients from their own points. Each has a lane with rings of its own, through the voice's equaliser.
import type { Space, Spot } from "../../engine/places/placement.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { FrameEqualiser } from "./frame-equaliser.js";
import type { FrameParameters } from "./frame-parameters.js";
import { Lane } from "./lane.js";

const MAX_LANES: number = 12;

export class PlacedGrains {
  /** The samples of the control block that come before the span that is being rendered. */
  spanStart: number = 0;
  /** They are made as they are needed. */
  private readonly lanes: Lane[] = [];

  constructor(
    private readonly space: Space,
    private readonly equaliser: FrameEqualiser,
  ) {}

  /** A lane at a new point of the place, or null if all are busy. */
  open(): Lane | null {
    const { lanes, space } = this;
    let index = 0;
    while (index < lanes.length && lanes[index].hopsLeft > 0) index++;
    if (index === MAX_LANES) return null;
    if (index === lanes.length) lanes.push(new Lane(this.equaliser.size));
    const lane = lanes[index];
    space.draw();
    lane.spot = space.openSpot();
    for (let axis = 0; axis < 3; axis++) lane.point[axis] = space.point[axis];
    lane.write().fill(0);
    lane.shaped.fill(0);
    lane.mixed.fill(0);
    return lane;
  }

  clear(): void {
    for (let i = 0; i < this.lanes.length; i++) this.lanes[i].hopsLeft = 0;
  }

  shape(at: number, params: FrameParameters): void {
    for (let i = 0; i < this.lanes.length; i++) {
      const { raw, shaped, hopsLeft } = this.lanes[i];
      if (hopsLeft > 0) this.equaliser.add(raw, shaped, at, 0, undefined, params);
    }
  }

  /** Takes the hop that begins at `at` out of the rings. */
  mix(from: FrameParameters, to: FrameParameters, at: number): void {
    const step = (to.transients - from.transients) / HOP_SAMPLES;
    for (let index = 0; index < this.lanes.length; index++) {
      const lane = this.lanes[index];
      if (lane.hopsLeft === 0) continue;
      lane.hopsLeft--;
      const { raw, shaped, mixed } = lane;
      for (let i = 0, gain = from.transients; i < HOP_SAMPLES; i++, gain += step) {
        mixed[i] = gain * shaped[at + i];
        raw[at + i] = shaped[at + i] = 0;
      }
    }
  }

  /** Plays `count` samples of the hop from `from` on. They begin `offset` samples into the span, and into `levels`. */
  deliver(from: number, count: number, levels: Float32Array, offset: number): void {
    for (let index = 0; index < this.lanes.length; index++) {
      const { mixed, spot, hopsLeft } = this.lanes[index];
      if (hopsLeft === 0) continue;
      const block = (spot as Spot).write();
      for (let i = 0; i < count; i++) block[this.spanStart + offset + i] += levels[offset + i] * mixed[from + i];
    }
  }
}
