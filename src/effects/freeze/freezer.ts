import type { EngineSetup } from "../../engine/engine.js";
import type { Control } from "../../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { deriveSeed } from "../../math/random.js";
import { Transform } from "../../synthesis/frames/transform.js";
import { FrozenMoment } from "./freeze-voice.js";
import { snapshotFrameSamples } from "./freeze-analysis.js";
import type { Tape } from "../input/input-history.js";
import { ZeroWatcher } from "./zero-watcher.js";

/** The quickest that the frozen sound fades in or out. */
const FADE_SECONDS: number = 0.015;
/** From one moment to the next. */
const CROSS_FADE_SECONDS: number = 0.03;
/** More than a snapshot takes, at any sample rate. */
const SNAPSHOT_TICKS: number = 32;

/** How much of the input a freezer needs on its tape. */
export function freezerTapeSamples(sampleRate: number): number {
  return 2 * snapshotFrameSamples(sampleRate) + SNAPSHOT_TICKS * CONTROL_BLOCK_SAMPLES;
}

/** Copies the live tape to another, fading it to the sound as it was when `freeze` left 0, or at the last capture. */
export class Freezer {
  private readonly freeze: Control;
  private readonly zeros: ZeroWatcher;
  private readonly mostStep: number;
  private readonly crossStep: number;
  private readonly noiseScales: Float64Array = new Float64Array(2);
  private held: FrozenMoment;
  /** The one that a capture is bringing in. */
  private next: FrozenMoment;
  /** `freeze` has been back to 0, so what is held must fade out even if it rises again. */
  private isSpent: boolean = false;
  /** A capture waits until the one before it has come in. */
  private isCaptureDue: boolean = false;
  /** The frozen sound's share of the mix, and the next moment's share of that. */
  private share: number = NaN;
  private crossed: number = NaN;

  constructor(
    { memory, sampleRate, seed, signals, events }: EngineSetup<"freeze">,
    private readonly live: Tape,
    private readonly mixed: Tape,
  ) {
    const transform = Transform.of(memory, snapshotFrameSamples(sampleRate));
    this.held = new FrozenMoment(memory, transform, live, seed);
    this.next = new FrozenMoment(memory, transform, live, deriveSeed(seed, 1));
    this.freeze = signals.freeze;
    this.freeze.watcher = this.zeros = new ZeroWatcher(events.clock);
    this.mostStep = CONTROL_BLOCK_SAMPLES / sampleRate / FADE_SECONDS;
    this.crossStep = CONTROL_BLOCK_SAMPLES / sampleRate / CROSS_FADE_SECONDS;
    this.share = this.crossed = 0;
  }

  capture(): void {
    this.isCaptureDue = true;
    // This lasts only on a plain value. A node, whose signal is automated, raises it itself.
    if (this.freeze.value === 0) this.freeze.value = 1;
  }

  /** Call once a tick has been recorded, and before the tapes move on. */
  mixTick(): void {
    const { live, mixed, held, next, noiseScales } = this;
    const first = this.share;
    held.firstShare = first * (1 - this.crossed);
    next.firstShare = first * this.crossed;
    if (held.stage === "ready") {
      const aim = this.isSpent ? 0 : this.freeze.value;
      this.share = Math.max(first - this.mostStep, Math.min(first + this.mostStep, aim));
    }
    if (next.stage === "ready") this.crossed = Math.min(1, this.crossed + this.crossStep);
    held.lastShare = this.share * (1 - this.crossed);
    next.lastShare = this.share * this.crossed;
    mixed.isSounding = held.isHeard || next.isHeard || (live.isSounding && first + this.share < 2);
    mixed.isWide = live.isWide;
    const step = (this.share - first) / CONTROL_BLOCK_SAMPLES;
    for (let side = 0; side < 2; side++) {
      const input = live.sides[side].data;
      const output = mixed.sides[side].data;
      const { now } = mixed;
      if (!mixed.isSounding) output.fill(0, now, now + CONTROL_BLOCK_SAMPLES);
      else
        for (let i = 0, from = live.now; i < CONTROL_BLOCK_SAMPLES; i++)
          output[now + i] = input[from + i] * (1 - first - i * step);
    }
    // The frozen noise makes up the power that the input has lost.
    noiseScales[0] = 2 - first;
    noiseScales[1] = 2 - this.share;
    held.addTo(mixed, noiseScales);
    next.addTo(mixed, noiseScales);
  }

  /** Call once the tapes have moved on. */
  tick(): void {
    if (this.crossed === 1) this.endCrossFade();
    const { held, next } = this;
    const isWanted = this.freeze.value > 0;
    if (this.zeros.take() || !isWanted) this.isSpent = true;
    if (this.isSpent && this.share === 0) {
      held.stage = next.stage = "unused";
      this.crossed = 0;
    }
    held.advance();
    next.advance();
    if (held.stage === "unused" && isWanted) {
      this.isSpent = this.isCaptureDue = false;
      held.begin();
    } else if (this.isCaptureDue && !this.isSpent && held.stage === "ready" && next.stage === "unused") {
      this.isCaptureDue = false;
      next.begin();
    }
  }

  private endCrossFade(): void {
    const last = this.held;
    this.held = this.next;
    this.next = last;
    last.stage = "unused";
    this.crossed = 0;
  }
}
