import type { Controls } from "../../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { ContactSignal } from "../protocol.js";

/** Twice over, this smooths the steps of a game loop that runs at 60 Hz. */
const SMOOTHING_SECONDS: number = 0.012;
/** Nearer than this, a value has arrived. */
const ARRIVED: number = 1e-5;

/** A contact's signals, smoothed. */
export class Motion {
  speed: number = NaN;
  force: number = NaN;
  roughness: number = NaN;
  pan: number = NaN;

  private readonly controls: Controls[string][];
  /** Two stages for each. */
  private readonly stages: Float64Array = new Float64Array(8);
  private readonly share: number;

  constructor({ speed, force, roughness, pan }: Controls<ContactSignal>, sampleRate: number) {
    this.controls = [speed, force, roughness, pan];
    this.share = 1 - Math.exp(-CONTROL_BLOCK_SAMPLES / sampleRate / SMOOTHING_SECONDS);
  }

  /** Moves on by a tick, or with `isAtOnce` all the way. */
  follow(isAtOnce: boolean): void {
    const { controls, stages, share } = this;
    for (let i = 0; i < controls.length; i++) {
      const { value } = controls[i];
      stages[2 * i] += share * (value - stages[2 * i]);
      stages[2 * i + 1] += share * (stages[2 * i] - stages[2 * i + 1]);
      if (isAtOnce || Math.abs(stages[2 * i + 1] - value) < ARRIVED) stages[2 * i] = stages[2 * i + 1] = value;
    }
    this.speed = stages[1];
    this.force = stages[3];
    this.roughness = stages[5];
    this.pan = stages[7];
  }
}
