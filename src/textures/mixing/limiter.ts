// A look-ahead peak limiter with hold and release. It adds no latency, because the buses render a whole control block
// at once. It measures the continuous bus before its fade, so that the fade keeps its shape.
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

export class Limiter {
  /** The gain for each sample of the control block. */
  private readonly gains: Float64Array = new Float64Array(CONTROL_BLOCK_SAMPLES);
  /** Each sample's magnitude divided by its ceiling. */
  private readonly peakRatios: Float64Array = new Float64Array(CONTROL_BLOCK_SAMPLES);
  /** It is kept in an array, so that V8 does not box it when it is passed. */
  private readonly safePeak: Float64Array = new Float64Array(1);
  private readonly holdBlocks: number;
  private readonly releasePerBlock: number;
  private holdBlocksLeft: number = 0;
  /** The gain of the last sample played. */
  private gain: number = NaN;
  private isActive: boolean = false;

  constructor(
    private readonly ceilings: Ceilings,
    sampleRate: number,
  ) {
    this.holdBlocks = Math.ceil((HOLD_SECONDS * sampleRate) / CONTROL_BLOCK_SAMPLES);
    this.releasePerBlock = dbToGain((RELEASE_DB_PER_SECOND * CONTROL_BLOCK_SAMPLES) / sampleRate);
    this.gain = 1;
  }

  /** Sets the gains from `first` to the end of the control block. Call again if a sound begins. Silent buses are null. */
  plan(continuous: StereoView | null, oneOffs: StereoView | null, first: number): void {
    const { ceilings, safePeak } = this;
    if (first === 0 && this.holdBlocksLeft > 0) this.holdBlocksLeft--;
    if (continuous === null && oneOffs === null) this.gain = 1;
    safePeak[0] = ceilings.safePeak;
    this.isActive =
      this.gain < 1 ||
      (continuous !== null && hasPeakOver(continuous, safePeak)) ||
      (oneOffs !== null && hasPeakOver(oneOffs, safePeak));
    if (!this.isActive) return;
    ceilings.update();
    this.measure(continuous, oneOffs, first);
    this.ramp(first);
  }

  /** Scales `[start, end)`, which begins `first` samples into the control block. */
  apply(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    if (!this.isActive) return;
    const { gains } = this;
    for (let at = start, i = first; at < end; at++, i++) {
      left[at] *= gains[i];
      right[at] *= gains[i];
    }
    this.gain = gains[first + end - start - 1];
  }

  private measure(continuous: StereoView | null, oneOffs: StereoView | null, first: number): void {
    const { peakRatios, ceilings } = this;
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) {
      const steady = continuous === null ? 0 : Math.max(Math.abs(continuous.left[i]), Math.abs(continuous.right[i]));
      const added = oneOffs === null ? 0 : Math.max(Math.abs(oneOffs.left[i]), Math.abs(oneOffs.right[i]));
      peakRatios[i] = Math.max(
        steady / ceilings.continuous,
        added / ceilings.oneOffs,
        (steady + added) / ceilings.total,
      );
    }
  }

  /** The shallowest linear ramp that keeps every sample under its ceiling. It stops at the gain that the peak needs. */
  private ramp(first: number): void {
    const { gains, peakRatios, gain } = this;
    let highest = 1e-9;
    let slope = 0;
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) {
      highest = Math.max(highest, peakRatios[i]);
      if (peakRatios[i] * gain > 1) slope = Math.min(slope, (1 / peakRatios[i] - gain) / (i + 1 - first));
    }
    if (highest * gain > NEAR_CEILING) this.holdBlocksLeft = this.holdBlocks;
    const target = Math.min(1, 1 / highest, this.holdBlocksLeft > 0 ? gain : gain * this.releasePerBlock);
    if (target > gain) slope = (target - gain) / CONTROL_BLOCK_SAMPLES;
    const lowest = Math.min(gain, target);
    for (let i = first; i < CONTROL_BLOCK_SAMPLES; i++) gains[i] = Math.max(lowest, gain + slope * (i + 1 - first));
  }
}
