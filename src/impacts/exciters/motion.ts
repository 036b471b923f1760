// Smooths a contact's signals at control rate, with two one-pole low-pass filters in series.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Controls } from "../../engine/signals.js";
import type { ContactSignal } from "../protocol.js";

/** The time constant of each pole. It smooths the steps of a game loop that runs at 60 Hz. */
const SMOOTHING_SECONDS: number = 0.012;
/** A value that is this near its target snaps to it. */
const SETTLED: number = 1e-5;

export class Motion {
  speed: number = NaN;
  force: number = NaN;
  roughness: number = NaN;
  pan: number = NaN;

  private readonly controls: Controls[string][];
  /** Two filter states for each signal. */
  private readonly stages: Float64Array = new Float64Array(8);
  private readonly coefficient: number;

  constructor({ speed, force, roughness, pan }: Controls<ContactSignal>, sampleRate: number) {
    this.controls = [speed, force, roughness, pan];
    this.coefficient = 1 - Math.exp(-CONTROL_BLOCK_SAMPLES / sampleRate / SMOOTHING_SECONDS);
  }

  /** Advances by one control block, or jumps to the targets. */
  update(skipsSmoothing: boolean): void {
    const { controls, stages, coefficient } = this;
    for (let i = 0; i < controls.length; i++) {
      const { value } = controls[i];
      stages[2 * i] += coefficient * (value - stages[2 * i]);
      stages[2 * i + 1] += coefficient * (stages[2 * i] - stages[2 * i + 1]);
      if (skipsSmoothing || Math.abs(stages[2 * i + 1] - value) < SETTLED) stages[2 * i] = stages[2 * i + 1] = value;
    }
    this.speed = stages[1];
    this.force = stages[3];
    this.roughness = stages[5];
    this.pan = stages[7];
  }
}
