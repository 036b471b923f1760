import type { EngineSetup } from "../engine/engine.js";
import { TICK_SAMPLES } from "../engine/tick.js";
import { FRAME_PARTS, FrozenSound } from "./frozen-sound.js";
import { Snapshot, snapshotFrameSamples } from "./snapshot.js";
import type { Tape } from "./tape.js";
import { Transform } from "../synthesis/frames/transform.js";

/** The quickest that the frozen sound fades in or out. */
const FADE_SECONDS: number = 0.015;
/** More than a snapshot takes, at any sample rate. */
const SNAPSHOT_TICKS: number = 32;

/** How much of the input a freezer needs on its tape. */
export function freezerTapeSamples(sampleRate: number): number {
  return 2 * snapshotFrameSamples(sampleRate) + SNAPSHOT_TICKS * TICK_SAMPLES;
}

/** Copies the live tape to another, fading it to the sound as it was when `freeze` left 0. */
export class Freezer {
  private readonly snapshot: Snapshot;
  private readonly sound: FrozenSound;
  private readonly half: number;
  private readonly mostStep: number;
  private stage: "live" | "analysing" | "priming" | "frozen" = "live";
  /** `freeze` has been back to 0, so this snapshot must fade out even if it rises again. */
  private isSpent: boolean = false;
  /** Ticks since the snapshot's moment; then the parts drawn; then the place in the rings. */
  private age: number = 0;
  private drawn: number = 0;
  private place: number = 0;
  private share: number = NaN;

  constructor(
    private readonly setup: EngineSetup<"freeze">,
    private readonly live: Tape,
    private readonly mixed: Tape,
  ) {
    const { memory, sampleRate, seed } = setup;
    const transform = Transform.of(memory, snapshotFrameSamples(sampleRate));
    this.snapshot = new Snapshot(memory, transform, live);
    this.sound = new FrozenSound(memory, transform, this.snapshot, seed);
    this.half = transform.size / 2;
    this.mostStep = TICK_SAMPLES / sampleRate / FADE_SECONDS;
    this.share = 0;
  }

  /** Call once a tick has been recorded, and before the tapes move on. */
  mixTick(): void {
    const { live, mixed, snapshot } = this;
    const first = this.share;
    if (this.stage === "frozen") {
      const aim = this.isSpent ? 0 : this.setup.signals.freeze.value;
      this.share = Math.max(first - this.mostStep, Math.min(first + this.mostStep, aim));
    }
    const isHeld = first + this.share > 0 && !snapshot.isSilent;
    mixed.isSounding = isHeld || (live.isSounding && first + this.share < 2);
    mixed.isWide = live.isWide || (isHeld && !snapshot.isMono);
    // Partials carry on in phase, so they fade in amplitude. Fresh noise fades in power.
    const step = (this.share - first) / TICK_SAMPLES;
    const firstNoise = Math.sqrt(first * (2 - first));
    const noiseStep = (Math.sqrt(this.share * (2 - this.share)) - firstNoise) / TICK_SAMPLES;
    for (let side = 0; side < 2; side++) {
      const input = live.sides[side].data;
      const output = mixed.sides[side].data;
      const { now } = mixed;
      if (!mixed.isSounding) output.fill(0, now, now + TICK_SAMPLES);
      else
        for (let i = 0, from = live.now; i < TICK_SAMPLES; i++)
          output[now + i] = input[from + i] * (1 - first - i * step);
      if (!isHeld) continue;
      const tone = this.sound.tones[snapshot.isMono ? 0 : side].data;
      const noise = this.sound.noises[snapshot.isMono ? 0 : side].data;
      for (let i = 0, at = this.place; i < TICK_SAMPLES; i++, at++)
        output[now + i] += tone[at] * (first + i * step) + noise[at] * (firstNoise + i * noiseStep);
    }
  }

  /** Call once the tapes have moved on. */
  tick(): void {
    const isWanted = this.setup.signals.freeze.value > 0;
    this.isSpent ||= !isWanted;
    if (this.isSpent && this.share === 0) this.stage = "live";
    switch (this.stage) {
      case "live":
        if (!isWanted) return;
        this.isSpent = false;
        this.age = 0;
        this.snapshot.begin();
        this.stage = this.snapshot.isSilent ? "frozen" : "analysing";
        return;
      case "analysing":
        if (!this.snapshot.advance(++this.age * TICK_SAMPLES)) return;
        this.sound.begin(this.half + (this.age + 2 * FRAME_PARTS) * TICK_SAMPLES);
        this.drawn = 0;
        this.stage = "priming";
        return;
      case "priming":
        // The first frame's first half is never played.
        this.sound.draw(this.drawn % FRAME_PARTS, this.drawn < FRAME_PARTS ? 2 : 0);
        if (++this.drawn < 2 * FRAME_PARTS) return;
        this.place = 0;
        this.stage = "frozen";
        return this.drawAhead();
      case "frozen":
        this.place = (this.place + TICK_SAMPLES) % (3 * this.half);
        if (!this.snapshot.isSilent) this.drawAhead();
    }
  }

  /** While one third of the rings plays, the next is completed. */
  private drawAhead(): void {
    const ticks = this.half / TICK_SAMPLES;
    const tick = ((this.place % this.half) / TICK_SAMPLES) | 0;
    const third = (((this.place / this.half) | 0) + 1) % 3;
    for (let part = 0; part < FRAME_PARTS; part++)
      if ((((part * ticks) / FRAME_PARTS) | 0) === tick) this.sound.draw(part, third);
  }
}
