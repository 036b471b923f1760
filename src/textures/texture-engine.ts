import { MAX_LATE_SECONDS } from "../engine/commands.js";
import type { Engine, EngineSetup } from "../engine/engine.js";
import type { Control } from "../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { Ambience } from "./mixing/continuous-bus.js";
import { Ceilings } from "./mixing/ceilings.js";
import { Limiter } from "./mixing/limiter.js";
import { OneOffs } from "./mixing/one-off-bus.js";
import { Source, type Sources } from "./parts/modulation.js";
import type { TextureEvent } from "./protocol.js";
import type { TextureRecipe } from "./format/recipe.js";

/** Of each of two poles: enough to join up values that are set once in each frame of an animation. */
const SMOOTHING_SECONDS: number = 0.012;

/** Plays any texture from its recipe. */
export class TextureEngine implements Engine<TextureEvent> {
  private readonly controls: Control[];
  /** The controls after one pole of smoothing, and after both. */
  private readonly halfway: Float64Array;
  private readonly signals: Source[];
  private readonly smoothing: number;
  private readonly maxLateSamples: number;
  private readonly ambience: Ambience;
  private readonly named: Sources;
  private readonly limiter: Limiter;
  /** False from a tick or an event until the limiter has seen what they bring. */
  private isPlanned: boolean = false;
  /** Built on first use, which halves the work of making a texture. */
  private oneOffs: OneOffs | null = null;
  private intoBlock: number = 0;
  /** Until something has been heard, signals need no smoothing. */
  private heard: boolean = false;

  constructor(
    private readonly setup: EngineSetup,
    private readonly recipe: TextureRecipe,
  ) {
    this.controls = Object.values(setup.signals);
    this.signals = Object.entries(setup.signals).map(
      ([name, { spec }]) => new Source(spec.default, recipe.signals?.[name]?.inOctaves),
    );
    this.halfway = new Float64Array(this.controls.length);
    this.named = Object.fromEntries(Object.keys(setup.signals).map((name, index) => [name, this.signals[index]]));
    this.smoothing = Math.exp(-CONTROL_BLOCK_SAMPLES / (SMOOTHING_SECONDS * setup.sampleRate));
    this.maxLateSamples = MAX_LATE_SECONDS * setup.sampleRate;
    this.ambience = new Ambience(setup, this.named, recipe);
    this.limiter = new Limiter(new Ceilings(setup, this.named, recipe), setup.sampleRate);
  }

  private get silent(): boolean {
    return this.ambience.silent && (this.oneOffs === null || this.oneOffs.silent);
  }

  handle(event: TextureEvent, lateSamples: number): void {
    this.isPlanned = false;
    if (!this.heard) this.followSignals();
    if (event.type !== "oneOff") this.ambience.handle(event);
    else if (this.recipe.oneOff && lateSamples <= this.maxLateSamples) {
      this.oneOffs ??= new OneOffs(this.setup, this.named, this.recipe.oneOff);
      this.oneOffs.handle(event);
    }
  }

  tick(): void {
    this.intoBlock = 0;
    this.isPlanned = false;
    this.followSignals();
    this.ambience.tick();
    this.oneOffs?.tick();
    if (this.silent) this.heard = false;
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { ambience, oneOffs, limiter, intoBlock } = this;
    const started = ambience.silent ? null : ambience.output;
    const triggered = oneOffs === null || oneOffs.silent ? null : oneOffs.output;
    this.heard ||= !this.silent;
    ambience.render(left, right, start, end, intoBlock);
    oneOffs?.render(left, right, start, end, intoBlock);
    if (!this.isPlanned) limiter.plan(started, triggered, intoBlock);
    this.isPlanned = true;
    limiter.apply(left, right, start, end, intoBlock);
    this.intoBlock += end - start;
  }

  private followSignals(): void {
    const { controls, halfway, signals, smoothing } = this;
    for (let i = 0; i < controls.length; i++) {
      const target = controls[i].value;
      if (this.heard && Math.abs(signals[i].value - target) + Math.abs(halfway[i] - target) > 1e-6) {
        halfway[i] = target + (halfway[i] - target) * smoothing;
        signals[i].value = halfway[i] + (signals[i].value - halfway[i]) * smoothing;
      } else signals[i].value = halfway[i] = target;
      const signal = signals[i];
      if (signal.counted !== signal) signal.counted.value = Math.log2(signal.value / signal.origin);
    }
  }
}
