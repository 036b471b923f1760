import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Transform } from "../../synthesis/frames/transform.js";
import type { Arena } from "../../wasm/arena.js";
import { FRAME_PARTS, FrozenSound } from "./freeze-synthesis.js";
import { Snapshot } from "./freeze-analysis.js";
import type { Tape } from "../input/input-history.js";

/** One moment of a tape: it is analysed over some ticks, and then plays without end. */
export class FrozenMoment {
  stage: "unused" | "analysing" | "priming" | "ready" = "unused";
  /** Set before `addTo`: its share of the mix at the start of the tick, and at the end. */
  firstShare: number = NaN;
  lastShare: number = NaN;

  private readonly snapshot: Snapshot;
  private readonly sound: FrozenSound;
  private readonly half: number;
  /** Ticks since the snapshot's moment; then the parts drawn; then the place in the rings. */
  private age: number = 0;
  private drawn: number = 0;
  private place: number = 0;

  constructor(memory: Arena, transform: Transform, live: Tape, seed: number) {
    this.snapshot = new Snapshot(memory, transform, live);
    this.sound = new FrozenSound(memory, transform, this.snapshot, seed);
    this.half = transform.size / 2;
  }

  get isHeard(): boolean {
    return this.firstShare + this.lastShare > 0 && !this.snapshot.isSilent;
  }

  /** Takes the moment that ends at the tape's present. */
  begin(): void {
    this.age = 0;
    this.snapshot.begin();
    this.stage = this.snapshot.isSilent ? "ready" : "analysing";
  }

  /** Call on each later tick, once the tape has moved on. */
  advance(): void {
    switch (this.stage) {
      case "unused":
        return;
      case "analysing":
        if (!this.snapshot.advance(++this.age * CONTROL_BLOCK_SAMPLES)) return;
        this.sound.begin(this.half + (this.age + 2 * FRAME_PARTS) * CONTROL_BLOCK_SAMPLES);
        this.drawn = 0;
        this.stage = "priming";
        return;
      case "priming":
        // The first frame's first half is never played.
        this.sound.draw(this.drawn % FRAME_PARTS, this.drawn < FRAME_PARTS ? 2 : 0);
        if (++this.drawn < 2 * FRAME_PARTS) return;
        this.place = 0;
        this.stage = "ready";
        return this.drawAhead();
      case "ready":
        this.place = (this.place + CONTROL_BLOCK_SAMPLES) % (3 * this.half);
        if (!this.snapshot.isSilent) this.drawAhead();
    }
  }

  /** Adds a tick to the tape. Its noise has the power of its share times `noiseScales`, at the start and at the end. */
  addTo(mixed: Tape, noiseScales: Float64Array): void {
    if (!this.isHeard) return;
    const { firstShare, lastShare } = this;
    const { isMono } = this.snapshot;
    const { now } = mixed;
    // Partials carry on in phase, so they fade in amplitude. Fresh noise fades in power.
    const step = (lastShare - firstShare) / CONTROL_BLOCK_SAMPLES;
    const firstNoise = Math.sqrt(firstShare * noiseScales[0]);
    const noiseStep = (Math.sqrt(lastShare * noiseScales[1]) - firstNoise) / CONTROL_BLOCK_SAMPLES;
    mixed.isWide ||= !isMono;
    for (let side = 0; side < 2; side++) {
      const output = mixed.sides[side].data;
      const tone = this.sound.tones[isMono ? 0 : side].data;
      const noise = this.sound.noises[isMono ? 0 : side].data;
      for (let i = 0, at = this.place; i < CONTROL_BLOCK_SAMPLES; i++, at++)
        output[now + i] += tone[at] * (firstShare + i * step) + noise[at] * (firstNoise + i * noiseStep);
    }
  }

  /** While one third of the rings plays, the next is completed. */
  private drawAhead(): void {
    const ticks = this.half / CONTROL_BLOCK_SAMPLES;
    const tick = ((this.place % this.half) / CONTROL_BLOCK_SAMPLES) | 0;
    const third = (((this.place / this.half) | 0) + 1) % 3;
    for (let part = 0; part < FRAME_PARTS; part++)
      if ((((part * ticks) / FRAME_PARTS) | 0) === tick) this.sound.draw(part, third);
  }
}
