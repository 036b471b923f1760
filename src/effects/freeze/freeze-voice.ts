// One capture of the spectral freeze. It is analysed over several control blocks, and then resynthesised indefinitely.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Transform } from "../../synthesis/frames/transform.js";
import type { Arena } from "../../wasm/arena.js";
import { FRAME_PARTS, FreezeSynthesis } from "./freeze-synthesis.js";
import { FreezeAnalysis } from "./freeze-analysis.js";
import type { InputHistory } from "../input/input-history.js";

export class FreezeVoice {
  stage: "unused" | "analysing" | "priming" | "ready" = "unused";
  /** Its share of the mix at the start and at the end of the control block. Set them before `addTo`. */
  firstShare: number = NaN;
  lastShare: number = NaN;

  private readonly analysis: FreezeAnalysis;
  private readonly synthesis: FreezeSynthesis;
  private readonly half: number;
  private blocksSinceCapture: number = 0;
  private partsDrawn: number = 0;
  private readAt: number = 0;

  constructor(memory: Arena, transform: Transform, live: InputHistory, sampleRate: number, seed: number) {
    this.analysis = new FreezeAnalysis(memory, transform, live, sampleRate);
    this.synthesis = new FreezeSynthesis(memory, transform, this.analysis, seed);
    this.half = transform.size / 2;
  }

  get isHeard(): boolean {
    return this.firstShare + this.lastShare > 0 && !this.analysis.isSilent;
  }

  /** Captures the input up to the current control block. */
  begin(): void {
    this.blocksSinceCapture = 0;
    this.analysis.begin();
    this.stage = this.analysis.isSilent ? "ready" : "analysing";
  }

  /** Call it in each later control block, after the history has advanced. */
  advance(): void {
    switch (this.stage) {
      case "unused":
        return;
      case "analysing":
        if (!this.analysis.advance(++this.blocksSinceCapture * CONTROL_BLOCK_SAMPLES)) return;
        this.synthesis.begin(this.half + (this.blocksSinceCapture + 2 * FRAME_PARTS) * CONTROL_BLOCK_SAMPLES);
        this.partsDrawn = 0;
        this.stage = "priming";
        return;
      case "priming":
        // The first frame's first half is never played.
        this.synthesis.draw(this.partsDrawn % FRAME_PARTS, this.partsDrawn < FRAME_PARTS ? 2 : 0);
        if (++this.partsDrawn < 2 * FRAME_PARTS) return;
        this.readAt = 0;
        this.stage = "ready";
        return this.drawAhead();
      case "ready":
        this.readAt = (this.readAt + CONTROL_BLOCK_SAMPLES) % (3 * this.half);
        if (!this.analysis.isSilent) this.drawAhead();
    }
  }

  /** Adds a control block to `mixed`. The noise's power is its share times `noiseScales`, at the start and at the end. */
  addTo(mixed: InputHistory, noiseScales: Float64Array): void {
    if (!this.isHeard) return;
    const { firstShare, lastShare } = this;
    const { isMono } = this.analysis;
    const { now } = mixed;
    // Partials stay in phase with the input, so they fade in amplitude. The noise is uncorrelated, so it fades in power.
    const step = (lastShare - firstShare) / CONTROL_BLOCK_SAMPLES;
    const firstNoise = Math.sqrt(firstShare * noiseScales[0]);
    const noiseStep = (Math.sqrt(lastShare * noiseScales[1]) - firstNoise) / CONTROL_BLOCK_SAMPLES;
    mixed.isStereo ||= !isMono;
    for (let channel = 0; channel < 2; channel++) {
      const output = mixed.channels[channel].data;
      const tone = this.synthesis.tones[isMono ? 0 : channel].data;
      const noise = this.synthesis.noises[isMono ? 0 : channel].data;
      for (let i = 0, at = this.readAt; i < CONTROL_BLOCK_SAMPLES; i++, at++)
        output[now + i] += tone[at] * (firstShare + i * step) + noise[at] * (firstNoise + i * noiseStep);
    }
  }

  /** While one third of each ring buffer plays, the next third is completed. */
  private drawAhead(): void {
    const blocks = this.half / CONTROL_BLOCK_SAMPLES;
    const block = ((this.readAt % this.half) / CONTROL_BLOCK_SAMPLES) | 0;
    const third = (((this.readAt / this.half) | 0) + 1) % 3;
    for (let part = 0; part < FRAME_PARTS; part++)
      if ((((part * blocks) / FRAME_PARTS) | 0) === block) this.synthesis.draw(part, third);
  }
}
