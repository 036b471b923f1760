// The start of a hit or a tone at a set time after its layer begins, to the sample.
import type { Amount } from "../format/recipe.js";
import { type ModSources, ModulatedValue } from "./modulation.js";
import type { BusContext, HitTimes } from "./part.js";

export const MAX_GESTURE_SECONDS: number = 600;

export class Onset implements HitTimes {
  readonly follows: boolean = false;
  position: number = NaN;
  isPending: boolean = false;
  /** Seconds after the layer begins. It is read once, as the layer begins. */
  readonly at: ModulatedValue;

  private delaySamples: number = 0;
  private frame: number = NaN;

  constructor(
    private readonly bus: BusContext,
    sources: ModSources,
    at: Amount = { value: 0 },
  ) {
    this.at = new ModulatedValue(sources, at);
  }

  /** The layer begins this many samples from now. */
  arm(delaySamples: number): void {
    this.isPending = true;
    this.delaySamples = delaySamples;
  }

  /** True once, in the update that the onset falls within. */
  next(): boolean {
    if (!this.isPending) return false;
    const { events, sampleRate, updateSamples } = this.bus;
    const now = events.clock.frame;
    if (this.delaySamples >= 0) {
      this.at.update();
      this.frame = now + this.delaySamples + Math.round(Math.min(MAX_GESTURE_SECONDS, this.at.value) * sampleRate);
      this.delaySamples = -1;
    }
    this.isPending = this.frame - now > updateSamples;
    // The middle of the sample, so that rounding cannot move it to the one before.
    this.position = (Math.max(0, this.frame - now) + 0.5) / updateSamples;
    return !this.isPending;
  }
}
