// Modal synthesis of struck objects: damped sinusoids, a noise residual and a contact burst. All modes are rendered one
// short frame ahead. A strike in mid-frame is added to the rest of that frame, so it starts on its own sample.
import { MAX_LATE_SECONDS } from "../engine/commands.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { Random } from "../math/random.js";
import { centsToRatio } from "../math/scalars.js";
import { EvolvingStrikes } from "../synthesis/modes/evolving-strikes.js";
import { ModeEqualiser } from "../synthesis/modes/mode-equaliser.js";
import { ModeMasking } from "../synthesis/modes/mode-masking.js";
import { ModePool } from "../synthesis/modes/mode-pool.js";
import { type RingModes, modeKernel } from "../synthesis/modes/modes.kernel.js";
import {
  NOISE_SHARE,
  RATE_SCALE,
  RESIDUAL_SPEED,
  RIGHT_OUTPUT,
  SAMPLE_PERIOD,
  TONE_SHARE,
  TURNS_PER_HZ,
} from "../synthesis/modes/modes.layout.js";
import { PlacedModes } from "../synthesis/modes/placed-modes.js";
import { SharedNoise } from "../synthesis/modes/shared-noise.js";
import { StereoView } from "../wasm/stereo-view.js";
import { StrikeExciter } from "./exciters/strike-exciter.js";
import { createBodies } from "./objects/bodies.js";
import { MAX_RATE_SCALE } from "./objects/materials.js";
import {
  IMPACT_INFO,
  type ImpactConfig,
  type ImpactEvent,
  type ImpactSignal,
  SHAKE_SECONDS,
  type StoreEvent,
  type StrikeEvent,
} from "./protocol.js";

/** The residual's envelope is computed once a frame, which limits how far its noise can be sped up. */
const MAX_RESIDUAL_SPEED: number = 2;
const FRAMES_PER_SWEEP: number = 8;
/** Less blur counts as none, which avoids denormal numbers. */
const MIN_BLUR: number = 1e-6;
/** The T60 of a strike that is choked, as when a hi-hat closes. */
const CHOKE_SECONDS: number = 0.06;

export class ImpactEngine implements Engine<ImpactEvent> {
  private readonly pool: ModePool;
  private readonly view: StereoView;
  private readonly exciter: StrikeExciter;
  private readonly equaliser: ModeEqualiser;
  private readonly evolving: EvolvingStrikes;
  private readonly masking: ModeMasking;
  private readonly sharedNoise: SharedNoise;
  private readonly ring: RingModes;
  private readonly stored: Map<number, StoreEvent> = new Map();
  /** Shorter at low sample rates, so that gains and blur still move in steps of 2 ms or less. */
  private readonly frameSamples: number;
  /** Made for the first strike that has a point of its own. */
  private placed: PlacedModes | null = null;
  private maxPolyphony: number;
  private intoBlock: number = 0;
  private intoFrame: number = 0;
  private framesUntilSweep: number = 0;
  /** The groups before this one are in the frame already. */
  private rendered: number = 0;
  private detune: number = NaN;
  private damping: number = NaN;
  private blur: number = NaN;
  /** Detune or damping has moved since the last whole frame. */
  private needsRetune: boolean = false;

  /** Without `takesShortcuts` it renders every mode and every noise, which is what the shortcuts are held to. */
  constructor(
    private readonly setup: EngineSetup<ImpactSignal>,
    config: ImpactConfig,
    private readonly takesShortcuts: boolean = true,
  ) {
    const { memory, sampleRate, seed, signals } = setup;
    const random = new Random(seed);
    this.pool = new ModePool(memory, sampleRate, random);
    this.view = new StereoView(this.pool.output, RIGHT_OUTPUT, CONTROL_BLOCK_SAMPLES);
    this.pool.settings.data[SAMPLE_PERIOD] = 1 / sampleRate;
    this.exciter = new StrikeExciter(memory.shared("bodies", createBodies), signals, random);
    this.equaliser = new ModeEqualiser(setup, this.pool);
    this.ring = modeKernel(memory, this.pool);
    this.frameSamples = CONTROL_BLOCK_SAMPLES >> (sampleRate >= 32000 ? 0 : sampleRate >= 16000 ? 1 : 2);
    this.evolving = new EvolvingStrikes(this.pool, random, this.frameSamples / sampleRate, SHAKE_SECONDS);
    this.masking = new ModeMasking(this.pool, this.frameSamples);
    this.sharedNoise = new SharedNoise(this.pool, this.frameSamples);
    this.maxPolyphony = config.maxPolyphony;
  }

  handle(event: ImpactEvent, lateSamples: number): void {
    switch (event.type) {
      case "strike":
        if (lateSamples <= MAX_LATE_SECONDS * this.setup.sampleRate) this.strike(event);
        return;
      case "release":
        return this.pool.release(event);
      case "store":
        if (event.modes) this.stored.set(event.key, event);
        else this.stored.delete(event.key);
        return;
      case "polyphony":
        this.maxPolyphony = event.maxPolyphony;
        this.pool.limitTo(event.maxPolyphony);
    }
  }

  tick(): void {
    // Signals are read at the start of each frame: once per control block, or more often at low sample rates.
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { pool, frameSamples } = this;
    while (start < end) {
      const count = Math.min(end - start, frameSamples - this.intoFrame);
      if (this.intoFrame === 0) this.startFrame();
      if (pool.count > 0) {
        if (this.rendered < pool.count) this.renderAhead();
        const output = pool.output.data;
        if (count === CONTROL_BLOCK_SAMPLES) {
          left.set(this.view.fresh().left, start);
          right.set(this.view.right, start);
        } else {
          for (let i = 0, at = this.intoFrame; i < count; i++, at++) {
            left[start + i] = output[at];
            right[start + i] = output[RIGHT_OUTPUT + at];
          }
        }
      }
      start += count;
      this.intoBlock = (this.intoBlock + count) & (CONTROL_BLOCK_SAMPLES - 1);
      this.intoFrame = (this.intoFrame + count) & (frameSamples - 1);
    }
  }

  private strike(event: StrikeEvent): void {
    const { pool, exciter } = this;
    if (event.choke) for (const kind of event.choke) pool.choke(exciter.numberOf(kind), CHOKE_SECONDS);
    if (event.velocity === 0 || !pool.limitTo(this.maxPolyphony - 1)) return;
    if (this.takesShortcuts) exciter.strikesPerBurst = this.sharedNoise.sharers;
    exciter.strike(event, typeof event.modes === "number" ? this.stored.get(event.modes) : undefined);
    const first = pool.count;
    this.readSignals();
    const spot = this.spotFor(event);
    const pan = spot < 0 ? (event.pan ?? 0) * (1 - this.setup.placement.share) : 0;
    pool.add(exciter, centsToRatio(this.detune), pan, event.id ?? 0);
    if (spot >= 0) pool.placeAt(first, spot);
    const { traits, velocity } = event;
    if (this.takesShortcuts && !traits?.shake) this.sharedNoise.offer(first);
    this.equaliser.apply(first);
    if (traits?.sag || traits?.shake) this.evolving.begin(first, (traits.sag ?? 0) * velocity ** 2, traits.shake ?? 0);
  }

  /** In a place that has a size, each strike falls somewhere. At a point it has no spot, and moves with the place. */
  private spotFor({ place }: StrikeEvent): number {
    const { placement } = this.setup;
    if (place === undefined && !placement.space?.isExtended) return -1;
    const space = placement.openSpace();
    this.placed ??= new PlacedModes(this.pool, this.ring, space);
    if (place === undefined) space.draw();
    else space.aim(place);
    return space.openSpot().index;
  }

  private startFrame(): void {
    const { pool } = this;
    this.rendered = 0;
    if (pool.count === 0) return;
    pool.output.data.fill(0);
    this.sharedNoise.advance();
    if (--this.framesUntilSweep <= 0) {
      this.framesUntilSweep = FRAMES_PER_SWEEP;
      pool.sweep();
    }
    this.readSignals();
    this.evolving.advance();
    if (this.equaliser.hasChanged() || this.needsRetune) {
      this.equaliser.apply(0);
      this.masking.isUrgent = true;
    }
    if (this.takesShortcuts) this.masking.advance();
  }

  private renderAhead(): void {
    const { placed, rendered, pool, intoFrame, frameSamples, needsRetune } = this;
    if (placed === null) this.ring(rendered, pool.count, intoFrame, frameSamples, needsRetune);
    else {
      placed.frameStart = this.intoBlock - intoFrame;
      placed.ring(rendered, pool.count, intoFrame, frameSamples, needsRetune);
    }
    this.rendered = this.pool.count;
    if (this.intoFrame === 0) this.needsRetune = false;
  }

  private readSignals(): void {
    const { detune, damping, blur } = this.setup.signals;
    const settings = this.pool.settings.data;
    if (detune.value !== this.detune || damping.value !== this.damping) {
      this.detune = detune.value;
      this.damping = damping.value;
      this.needsRetune = true;
      settings[TURNS_PER_HZ] = Math.exp((this.detune * Math.LN2) / 1200) / this.setup.sampleRate;
      settings[RESIDUAL_SPEED] = Math.ceil(
        256 * Math.min(MAX_RESIDUAL_SPEED, Math.exp((this.detune * Math.LN2) / 1200)),
      );
      settings[RATE_SCALE] = Math.exp(this.damping * Math.log(MAX_RATE_SCALE));
    }
    if (blur.value !== this.blur) {
      this.blur = blur.value;
      this.masking.isUrgent = true;
      const angle = this.blur < MIN_BLUR ? 0 : (this.blur * Math.PI) / 2;
      settings[TONE_SHARE] = Math.cos(angle);
      settings[NOISE_SHARE] = Math.sin(angle);
    }
  }
}

export const IMPACT_CORE: EngineDefinition<ImpactConfig, ImpactEvent, ImpactSignal> = {
  info: IMPACT_INFO,
  create: (setup, config) => new ImpactEngine(setup, config),
};
