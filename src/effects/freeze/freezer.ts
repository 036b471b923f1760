// Spectral freeze: fades from the live input to a resynthesis of it, captured when `freeze` left 0 or at the last `capture`.
import type { EngineSetup } from "../../engine/engine.js";
import type { Control } from "../../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { deriveSeed } from "../../math/random.js";
import { Transform } from "../../synthesis/frames/transform.js";
import { FreezeVoice } from "./freeze-voice.js";
import { freezeFrameSamples } from "./freeze-analysis.js";
import type { InputHistory } from "../input/input-history.js";
import { ZeroWatcher } from "./zero-watcher.js";

/** The quickest that the frozen sound fades in or out. */
const FADE_SECONDS: number = 0.015;
/** From one capture to the next. */
const CROSS_FADE_SECONDS: number = 0.03;
/** An analysis takes fewer control blocks than this, at any sample rate. */
const ANALYSIS_BLOCKS: number = 32;

export function freezerHistorySamples(sampleRate: number): number {
  return 2 * freezeFrameSamples(sampleRate) + ANALYSIS_BLOCKS * CONTROL_BLOCK_SAMPLES;
}

export class Freezer {
  private readonly freeze: Control;
  private readonly zeros: ZeroWatcher;
  private readonly maxStep: number;
  private readonly crossFadeStep: number;
  private readonly noiseScales: Float64Array = new Float64Array(2);
  private held: FreezeVoice;
  /** The voice that a new capture is fading in. */
  private next: FreezeVoice;
  /** `freeze` has returned to 0, so the held voice must fade out even if `freeze` rises again. */
  private isReleased: boolean = false;
  /** A capture waits until the one before it has faded in. */
  private isCaptureDue: boolean = false;
  /** The frozen sound's share of the mix, and the next voice's share of that. */
  private share: number = NaN;
  private crossFade: number = NaN;

  constructor(
    { memory, sampleRate, seed, signals, events }: EngineSetup<"freeze">,
    private readonly live: InputHistory,
    private readonly mixed: InputHistory,
  ) {
    const transform = Transform.of(memory, freezeFrameSamples(sampleRate));
    this.held = new FreezeVoice(memory, transform, live, sampleRate, seed);
    this.next = new FreezeVoice(memory, transform, live, sampleRate, deriveSeed(seed, 1));
    this.freeze = signals.freeze;
    this.freeze.watcher = this.zeros = new ZeroWatcher(events.clock);
    this.maxStep = CONTROL_BLOCK_SAMPLES / sampleRate / FADE_SECONDS;
    this.crossFadeStep = CONTROL_BLOCK_SAMPLES / sampleRate / CROSS_FADE_SECONDS;
    this.share = this.crossFade = 0;
  }

  capture(): void {
    this.isCaptureDue = true;
    // Automation would overwrite this value, so a node also schedules the change on its own signal.
    if (this.freeze.value === 0) this.freeze.value = 1;
  }

  /** Writes a control block of `mixed`. Call it after recording the block, and before the histories advance. */
  mixBlock(): void {
    const { live, mixed, held, next, noiseScales } = this;
    const first = this.share;
    held.firstShare = first * (1 - this.crossFade);
    next.firstShare = first * this.crossFade;
    if (held.stage === "ready") {
      const target = this.isReleased ? 0 : this.freeze.value;
      this.share = Math.max(first - this.maxStep, Math.min(first + this.maxStep, target));
    }
    if (next.stage === "ready") this.crossFade = Math.min(1, this.crossFade + this.crossFadeStep);
    held.lastShare = this.share * (1 - this.crossFade);
    next.lastShare = this.share * this.crossFade;
    mixed.isSounding = held.isHeard || next.isHeard || (live.isSounding && first + this.share < 2);
    mixed.isStereo = live.isStereo;
    const step = (this.share - first) / CONTROL_BLOCK_SAMPLES;
    for (let channel = 0; channel < 2; channel++) {
      const input = live.channels[channel].data;
      const output = mixed.channels[channel].data;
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

  /** Call it after the histories have advanced. */
  update(): void {
    if (this.crossFade === 1) this.endCrossFade();
    const { held, next } = this;
    const isWanted = this.freeze.value > 0;
    if (this.zeros.take() || !isWanted) this.isReleased = true;
    if (this.isReleased && this.share === 0) {
      held.stage = next.stage = "unused";
      this.crossFade = 0;
    }
    held.advance();
    next.advance();
    if (held.stage === "unused" && isWanted) {
      this.isReleased = this.isCaptureDue = false;
      held.begin();
    } else if (this.isCaptureDue && !this.isReleased && held.stage === "ready" && next.stage === "unused") {
      this.isCaptureDue = false;
      next.begin();
    }
  }

  private endCrossFade(): void {
    const last = this.held;
    this.held = this.next;
    this.next = last;
    last.stage = "unused";
    this.crossFade = 0;
  }
}
