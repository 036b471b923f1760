// The bus for what sounds between a start and a stop: the recipe's steady layer and recurring gestures, through a fade.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import { EventClock } from "../../synthesis/event-clock.js";
import { Fade } from "../../synthesis/fades/fade.js";
import type { PlaybackEvent } from "../../synthesis/fades/playback.js";
import type { GestureRecipe, TextureRecipe } from "../format/recipe.js";
import type { Layer } from "../parts/layer.js";
import type { ModSource, ModSources } from "../parts/modulation.js";
import { Bus } from "./bus.js";

/** The steady layer and four gestures. */
const MAX_LAYERS: number = 5;
/** Gaps are at least 0.65 of the period, and now and then more than twice it. */
const REGULARITY: number = 0.65;

export class ContinuousBus extends Bus {
  readonly fade: Fade;
  private readonly levels: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private readonly steady: Layer;
  private readonly recurring: GestureRecipe | undefined;
  private readonly clock: EventClock;
  private readonly period: ModSource;

  constructor(setup: EngineSetup, signals: ModSources, { steady = {}, recurring }: TextureRecipe) {
    super(setup, signals, 0);
    this.fade = new Fade(setup.sampleRate);
    this.steady = this.addLayer(steady);
    this.recurring = recurring;
    this.clock = new EventClock(this.random, -(recurring?.regularity ?? REGULARITY));
    this.period = signals.period;
  }

  get silent(): boolean {
    return this.fade.silent;
  }

  handle(event: PlaybackEvent): void {
    if (event.type === "start" && this.silent) {
      this.reset();
      this.steady.begin();
      this.clock.restart(true);
    }
    this.fade.handle(event);
  }

  /** Writes `[start, end)`, which begins `first` samples into the control block. */
  render(leftOutput: Float32Array, rightOutput: Float32Array, start: number, end: number, first: number): void {
    if (this.silent) return;
    const { levels } = this;
    const { left, right } = this.play(first);
    if (this.fade.steady && this.fade.level === 1 && end - start === CONTROL_BLOCK_SAMPLES) {
      leftOutput.set(left, start);
      rightOutput.set(right, start);
      return;
    }
    this.fade.fill(levels, first, first + end - start);
    for (let at = start, i = first; at < end; at++, i++) {
      leftOutput[at] = left[i] * levels[i];
      rightOutput[at] = right[i] * levels[i];
    }
  }

  protected override update(): void {
    if (this.recurring) {
      this.clock.expected = this.updateSamples / (this.sampleRate * this.period.value);
      while (this.clock.next()) this.allocateLayer(this.recurring, MAX_LAYERS).begin();
    }
    super.update();
  }
}
