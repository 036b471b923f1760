// The engine of `FootstepSynth`: a gait times the footfalls, and each footfall feeds one bank of damped sinusoids.
import { MAX_LATE_SECONDS } from "../engine/commands.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { Random } from "../math/random.js";
import { GlidingModes } from "../synthesis/modes/gliding-modes.js";
import { BANK_TO_OUTPUT, Footfall } from "./footfall.js";
import { Gait } from "./gait.js";
import {
  FOOTSTEP_INFO,
  type FootstepConfig,
  type FootstepEvent,
  type FootstepShoe,
  type FootstepSignal,
  type FootstepSurface,
} from "./protocol.js";
import { type Shoe, type Surface, createShoes, createSurfaces } from "./surfaces.js";

/** How many steps can set off grains at once. */
const FOOTFALLS: number = 4;
/** No feet are quicker than this, so calls that come closer together are one step. */
const MIN_GAP_SECONDS: number = 0.05;
/** A quicker fade would click. */
const MIN_FADE_SECONDS: number = 0.002;
/** Peaks above this are rounded off, and never pass 1. */
const KNEE: number = 0.75;

class FootstepEngine implements Engine<FootstepEvent> {
  private readonly surfaces: Record<FootstepSurface, Surface> = createSurfaces();
  private readonly shoes: Record<FootstepShoe, Shoe> = createShoes();
  private surface: Surface = this.surfaces.stone;
  private shoe: Shoe = this.shoes.boot;
  private readonly gait: Gait;
  private readonly modes: GlidingModes;
  private readonly footfalls: Footfall[];
  private latest: number = 0;
  /** Control blocks until another step may follow the latest. */
  private gapBlocks: number = 0;
  private readonly minGapBlocks: number;
  private isWalking: boolean = false;
  private isSounding: boolean = false;
  /** None of what is sounding has been rendered yet. */
  private isUnheard: boolean = false;
  private isUnreported: boolean = false;
  private intoBlock: number = CONTROL_BLOCK_SAMPLES;
  /** The fade after a stop, and its change in each sample. */
  private gain: number = NaN;
  private gainStep: number = NaN;

  constructor(
    private readonly setup: EngineSetup<FootstepSignal>,
    config: FootstepConfig,
  ) {
    const random = new Random(setup.seed);
    this.gait = new Gait(setup.signals, setup.sampleRate, new Random(setup.seed, 1));
    this.modes = new GlidingModes(setup, { value: 0, placed: 0 });
    this.footfalls = Array.from({ length: FOOTFALLS }, () => new Footfall(setup, this.gait, this.modes, random));
    this.minGapBlocks = Math.ceil((MIN_GAP_SECONDS * setup.sampleRate) / CONTROL_BLOCK_SAMPLES);
    this.handle({ type: "change", ...config }, 0);
  }

  handle(event: FootstepEvent, lateSamples: number): void {
    const { gait, intoBlock } = this;
    const { sampleRate } = this.setup;
    if (event.type === "change") {
      if (event.surface) this.surface = this.surfaces[event.surface];
      if (event.shoe) this.shoe = this.shoes[event.shoe];
      return;
    }
    if (event.type === "stop") {
      this.isWalking = false;
      // A walk that began and ended while the node was loading is not heard afterwards.
      if (this.isUnheard && lateSamples > (event.fadeSeconds ?? MAX_LATE_SECONDS) * sampleRate) this.silence();
      else if (event.fadeSeconds !== undefined)
        this.gainStep = -1 / (Math.max(MIN_FADE_SECONDS, event.fadeSeconds) * sampleRate);
      return;
    }
    if (event.type === "start" ? this.isWalking : event.velocity === 0 || lateSamples > MAX_LATE_SECONDS * sampleRate)
      return;
    this.gainStep = 1 / (MIN_FADE_SECONDS * sampleRate);
    const isMoving = gait.update();
    if (event.type === "start") {
      this.isWalking = true;
      gait.restart();
      if (!isMoving || this.gapBlocks > 0) return;
      this.land(this.surface, 1);
    } else {
      // A faint step must not hide a firm one.
      if (this.gapBlocks > 0 && event.velocity < 2 * this.footfalls[this.latest].velocity) return;
      this.land(event.surface ? this.surfaces[event.surface] : this.surface, event.velocity);
    }
    if (intoBlock === CONTROL_BLOCK_SAMPLES) return;
    this.footfalls[this.latest].advance(CONTROL_BLOCK_SAMPLES - intoBlock);
    this.ring();
  }

  tick(): void {
    const { footfalls, modes } = this;
    this.intoBlock = 0;
    if (this.gapBlocks > 0) this.gapBlocks--;
    if (this.isWalking && this.gait.advance() && this.gapBlocks === 0) this.land(this.surface, 1);
    if (!this.isSounding) return;
    modes.output.data.fill(0);
    this.isSounding = modes.count > 0;
    for (let i = 0; i < FOOTFALLS; i++) {
      if (!footfalls[i].isActive) continue;
      footfalls[i].advance(CONTROL_BLOCK_SAMPLES);
      this.isSounding = true;
    }
    this.ring();
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const first = this.intoBlock;
    this.intoBlock += end - start;
    if (!this.isSounding) return;
    this.isUnheard = false;
    this.write(left, right, start, end, first);
    if (this.gain === 0) this.silence();
  }

  private write(left: Float32Array, right: Float32Array, start: number, end: number, first: number): void {
    const output = this.modes.output.data;
    const { gainStep } = this;
    const isFading = gainStep < 0 || this.gain < 1;
    for (let at = start, i = first; at < end; at++, i++) {
      let sample = BANK_TO_OUTPUT * output[i];
      if (isFading) sample *= this.gain = Math.max(0, Math.min(1, this.gain + gainStep));
      const over = Math.abs(sample) - KNEE;
      if (over > 0) sample = Math.sign(sample) * (KNEE + over / (1 + over / (1 - KNEE)));
      left[at] = right[at] = sample;
    }
  }

  private land(surface: Surface, velocity: number): void {
    this.latest = (this.latest + 1) % FOOTFALLS;
    this.footfalls[this.latest].velocity = velocity;
    this.footfalls[this.latest].begin(surface, this.shoe);
    this.gait.land();
    this.gapBlocks = this.minGapBlocks;
    if (!this.isSounding) this.gain = 1;
    this.isUnheard ||= !this.isSounding;
    this.isSounding = this.isUnreported = true;
  }

  /** Renders the new sinusoids, and at the start of a control block all, to its end. */
  private ring(): void {
    const { events } = this.setup;
    this.modes.tune(this.intoBlock > 0);
    this.modes.renderFrom(this.intoBlock);
    if (this.isUnreported && events.isWanted) {
      events.next.frame = events.clock.frame;
      events.next.type = this.gait.foot < 0 ? "left" : "right";
      events.next.level = this.footfalls[this.latest].level;
      events.next.pan = 0;
      events.add();
    }
    this.isUnreported = false;
  }

  private silence(): void {
    for (const footfall of this.footfalls) footfall.isActive = false;
    this.modes.clear();
    this.modes.output.data.fill(0);
    this.gapBlocks = 0;
    this.isSounding = this.isUnreported = false;
  }
}

export const FOOTSTEP_CORE: EngineDefinition<FootstepConfig, FootstepEvent, FootstepSignal> = {
  info: FOOTSTEP_INFO,
  create: (setup, config) => new FootstepEngine(setup, config),
};
