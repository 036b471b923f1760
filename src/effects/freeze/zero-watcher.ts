import { type AutomationCall, CANCEL, SET, TARGET } from "../../engine/automation.js";
import type { SignalWatcher } from "../../engine/signals.js";

/** Detects that a signal has been at 0, however briefly. An engine reads signals at control rate, and could miss it. */
export class ZeroWatcher implements SignalWatcher {
  /** The frames at which automation reaches 0, with the earliest last. */
  private readonly frames: number[] = [];
  private wasSet: boolean = false;
  private isConnected: boolean = false;
  /** The frame of a 0 that the latest call cancelled at its own time. */
  private cancelledFrame: number = NaN;

  constructor(private readonly clock: { readonly frame: number }) {}

  set(value: number): void {
    this.wasSet ||= value === 0;
  }

  automate({ kind, frame, value }: AutomationCall): void {
    const { frames } = this;
    // Assigning a param's `value` is a cancel and then a set, which takes the place of a 0 assigned just before.
    const replacesZero = kind === SET && frame === this.cancelledFrame;
    this.cancelledFrame = NaN;
    if (kind !== CANCEL && !replacesZero && (kind === TARGET || value !== 0)) return;
    let later = 0;
    while (later < frames.length && frames[later] >= frame) later++;
    if (kind !== CANCEL) frames.splice(later, 0, frame);
    else if (frames.splice(0, later).includes(frame)) this.cancelledFrame = frame;
  }

  connect(): void {
    this.isConnected = true;
  }

  /** Whether it has been at 0 since the last call. With a connected input, a scheduled 0 is only part of the value. */
  take(): boolean {
    const { frames } = this;
    let wasZero = this.wasSet;
    this.wasSet = false;
    for (; frames.length > 0 && frames[frames.length - 1] <= this.clock.frame; frames.pop()) wasZero = true;
    return wasZero && !this.isConnected;
  }
}
