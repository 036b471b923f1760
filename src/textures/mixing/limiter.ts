import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { dbToGain } from "../../math/scalars.js";
import type { StereoView } from "../../wasm/stereo-view.js";
import type { Ceilings } from "./ceilings.js";

/** Longer than a cycle of any pitch, and than the gaps between most hits, so that the gain does not follow them. */
const HOLD_SECONDS: number = 0.3;
const RELEASE_DB_PER_SECOND: number = 20;
/** A peak that comes to this share of the ceiling renews the hold. */
const NEAR_CEILING: number = 0.9;

function hasPeakOver({ left, right }: StereoView, limit: Float64Array): boolean {
  const most = limit[0];
  for (let i = 0; i < CONTROL_BLOCK_SAMPLES; i++)
    if (Math.abs(left[i]) > most || Math.abs(right[i]) > most) return true;
  return false;
}

/**
 * A peak limiter that adds no delay: stages make a whole tick at once, so it looks ahead to the end of that. It reads
 * the ambience before its fade, and so leaves the fade its shape. Sound under the ceilings is not touched.
 */
export class Limiter {
  /** For each sample of the tick. */
  private readonly gains: Float64Array = new Float64Array(CONTROL_BLOCK_SAMPLES);
  /** Each sample over its ceiling. */
  private readonly loads: Float64Array = new Float64Array(CONTROL_BLOCK_SAMPLES);
  /** In an array, so that it is not boxed on its way. */
  private readonly safePeak: Float64Array = new Float64Array(1);
  private readonly holdTicks: number;
  private readonly releasePerTick: number;
  private ticksToHold: number = 0;
  /** That of the last sample played. */
  private gain: number = NaN;
  private isActive: boolean = false;

  constructor(
    private readonly ceilings: Ceilings,
    sampleRate: number,
  ) {
    this.holdTicks = Math.ceil((HOLD_SECONDS * sampleRate) / CONTROL_BLOCK_SAMPLES);
    this.releasePerTick = dbToGain((RELEASE_DB_PER_SECOND * CONTROL_BLOCK_SAMPLES) / sampleRate);
    this.gain = 1;
  }

  /** Sets the gains from `first` to the end of the tick. Call again if a sound begins within it. Silent stages are null. */
  plan(ambience: StereoView | null, oneOffs: StereoView | null, first: number): void {
    const { ceilings, safePeak } = this;
    if (first === 0 && this.ticksToHold > 0) this.ticksToHold--;
    if (ambience === null && oneOffs === null) this.gain = 1;
    safePeak[0] = ceilings.safePeak;
    this.isActive =
      this.gain < 1 ||
      (ambience !== null && hasPeakOver(ambience, safePeak)) ||
      (oneOffs !== null && hasPeakOver(oneOffs, safePeak));
    if (!this.isActive) return;
    ceilings.update();
    this.measure(ambience, oneOffs, first);
    this.ramp(first);
  }

  /** Scales `[start, end)`, which begins `first` samples into the tick. */
  apply(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    if (!this.isActive) return;
    const { gains } = this;
    for (let at = start, i = first; at < end; at++, i++) {
      left[at] *= gains[i];
      right[at] *= gains[i];
    }
    this.gain = gains[first + end - start - 1];
  }

  private measure(ambience: StereoView | null, oneOffs: StereoView | null, first: number): void {
    const { loads, ceilings } = this;
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) {
      const steady = ambience === null ? 0 : Math.max(Math.abs(ambience.left[i]), Math.abs(ambience.right[i]));
      const added = oneOffs === null ? 0 : Math.max(Math.abs(oneOffs.left[i]), Math.abs(oneOffs.right[i]));
      loads[i] = Math.max(steady / ceilings.ambience, (steady + added) / ceilings.total);
    }
  }

  /** The gentlest straight line that keeps every sample under its ceiling, and levels off at the gain of the highest. */
  private ramp(first: number): void {
    const { gains, loads, gain } = this;
    let highest = 1e-9;
    let slope = 0;
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) {
      highest = Math.max(highest, loads[i]);
      if (loads[i] * gain > 1) slope = Math.min(slope, (1 / loads[i] - gain) / (i + 1 - first));
    }
    if (highest * gain > NEAR_CEILING) this.ticksToHold = this.holdTicks;
    const target = Math.min(1, 1 / highest, this.ticksToHold > 0 ? gain : gain * this.releasePerTick);
    if (target > gain) slope = (target - gain) / CONTROL_BLOCK_SAMPLES;
    const lowest = Math.min(gain, target);
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) gains[i] = Math.max(lowest, gain + slope * (i + 1 - first));
  }
}
