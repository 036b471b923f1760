// Procedural synthesis of sound textures from a recipe, as noise bands and random transients. The engine smooths the
// signals at control rate, and sums a continuous bus and a one-off bus into a limiter.
import { MAX_LATE_SECONDS } from "../engine/commands.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { Engine, EngineSetup } from "../engine/engine.js";
import type { Pausable } from "../engine/places/placement.js";
import type { Control } from "../engine/signals.js";
import type { TextureRecipe } from "./format/recipe.js";
import { Ceilings } from "./mixing/ceilings.js";
import { ContinuousBus } from "./mixing/continuous-bus.js";
import { Limiter } from "./mixing/limiter.js";
import { OneOffBus } from "./mixing/one-off-bus.js";
import { ModSource, type ModSources } from "./parts/modulation.js";
import type { TextureEvent } from "./protocol.js";
import type { createVoices } from "./voices/voices.js";

/** The time constant of each of two poles. It smooths values that are set once per animation frame. */
const SMOOTHING_SECONDS: number = 0.012;

export class TextureEngine implements Engine<TextureEvent>, Pausable {
  private readonly controls: Control[];
  /** The controls after one pole of smoothing, and after both. */
  private readonly firstPole: Float64Array;
  private readonly signals: ModSource[];
  private readonly smoothing: number;
  private readonly maxLateSamples: number;
  private readonly continuous: ContinuousBus;
  private readonly sources: ModSources;
  private readonly ceilings: Ceilings;
  private readonly limiter: Limiter;
  /** False from the start of a control block, or from an event, until the limiter has read the new samples. */
  private isPlanned: boolean = false;
  /** Built on first use, which halves the work of making a texture. */
  private oneOffs: OneOffBus | null = null;
  private intoBlock: number = 0;
  /** Until something has been heard, signals need no smoothing. */
  private hasSounded: boolean = false;

  /** Without `voices`, it plays no tones and no callers. */
  constructor(
    private readonly setup: EngineSetup,
    private readonly recipe: TextureRecipe,
    private readonly voices: typeof createVoices = () => null,
  ) {
    this.controls = Object.values(setup.signals);
    this.signals = Object.entries(setup.signals).map(
      ([name, { spec }]) => new ModSource(spec.default, recipe.signals?.[name]?.inOctaves),
    );
    this.firstPole = new Float64Array(this.controls.length);
    this.sources = Object.fromEntries(Object.keys(setup.signals).map((name, index) => [name, this.signals[index]]));
    this.smoothing = Math.exp(-CONTROL_BLOCK_SAMPLES / (SMOOTHING_SECONDS * setup.sampleRate));
    this.maxLateSamples = MAX_LATE_SECONDS * setup.sampleRate;
    this.continuous = new ContinuousBus(setup, this.sources, recipe, (bus) =>
      voices(bus, setup, this.sources, recipe, true),
    );
    this.ceilings = new Ceilings(setup, this.sources, recipe);
    this.limiter = new Limiter(this.ceilings, setup.sampleRate);
    setup.placement.pausable = this;
  }

  private get silent(): boolean {
    return this.continuous.silent && (this.oneOffs === null || this.oneOffs.silent);
  }

  handle(event: TextureEvent, lateSamples: number): void {
    this.isPlanned = false;
    if (!this.hasSounded) this.smoothSignals();
    if (event.type !== "oneOff") this.continuous.handle(event);
    else if ((this.recipe.oneOff || this.recipe.callers) && lateSamples <= this.maxLateSamples) {
      this.oneOffs ??= this.createOneOffs();
      this.oneOffs.handle(event);
    }
  }

  tick(): void {
    this.intoBlock = 0;
    this.isPlanned = false;
    this.smoothSignals();
    this.continuous.startBlock();
    this.oneOffs?.startBlock();
    if (this.silent) this.hasSounded = false;
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { continuous, oneOffs, limiter, intoBlock } = this;
    const started = continuous.silent ? null : continuous;
    const triggered = oneOffs === null || oneOffs.silent ? null : oneOffs;
    this.hasSounded ||= !this.silent;
    continuous.render(left, right, start, end, intoBlock);
    oneOffs?.render(left, right, start, end, intoBlock);
    if (!this.isPlanned) limiter.plan(started && started.measure(), triggered && triggered.measure(), intoBlock);
    this.isPlanned = true;
    limiter.apply(left, right, start, end, intoBlock);
    this.intoBlock += end - start;
    started?.deliver(limiter, intoBlock, this.intoBlock);
    triggered?.deliver(limiter, intoBlock, this.intoBlock);
  }

  /** Fades and one-offs are played to their ends. */
  findCeiling(): void {
    const { placement } = this.setup;
    if (placement.isAsleep) {
      this.hasSounded = false;
      this.smoothSignals();
    }
    this.ceilings.update();
    const isSteady = this.continuous.fade.steady && this.oneOffs?.silent !== false;
    placement.ceiling = isSteady ? this.ceilings.continuous : 0;
  }

  private createOneOffs(): OneOffBus {
    const { setup, sources, recipe, voices } = this;
    return new OneOffBus(setup, sources, recipe.oneOff, (bus) => voices(bus, setup, sources, recipe, false));
  }

  private smoothSignals(): void {
    const { controls, firstPole, signals, smoothing } = this;
    for (let i = 0; i < controls.length; i++) {
      const target = controls[i].value;
      if (this.hasSounded && Math.abs(signals[i].value - target) + Math.abs(firstPole[i] - target) > 1e-6) {
        firstPole[i] = target + (firstPole[i] - target) * smoothing;
        signals[i].value = firstPole[i] + (signals[i].value - firstPole[i]) * smoothing;
      } else signals[i].value = firstPole[i] = target;
      const signal = signals[i];
      if (signal.scaled !== signal) signal.scaled.value = Math.log2(signal.value / signal.origin);
    }
  }
}
