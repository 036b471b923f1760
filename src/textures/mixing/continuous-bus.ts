// The bus for what sounds between a start and a stop: the recipe's steady layer, recurring gestures and callers,
// through a fade.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import { Fade } from "../../synthesis/fades/fade.js";
import type { PlaybackEvent } from "../../synthesis/fades/playback.js";
import type { TextureRecipe } from "../format/recipe.js";
import type { Layer } from "../parts/layer.js";
import { type ModSources, ModulatedValue } from "../parts/modulation.js";
import { type BusContext, REGULARITY, type Voices } from "../parts/part.js";
import { Frequency, Rhythm } from "../parts/rhythm.js";
import { Bus } from "./bus.js";

/** How many of one gesture can overlap. */
const MAX_LAYERS: number = 4;

export class ContinuousBus extends Bus {
  readonly fade: Fade;
  private readonly steady: Layer;
  private readonly rhythms: Rhythm[];

  constructor(
    setup: EngineSetup,
    signals: ModSources,
    { version, steady = {}, recurring, rhythms = [] }: TextureRecipe,
    createVoices: (bus: BusContext) => Voices | null,
  ) {
    super(setup, signals, 0, createVoices);
    this.fade = new Fade(setup.sampleRate);
    this.steady = this.addLayer(steady);
    this.rhythms = rhythms.map((rhythm) => {
      const perSecond = new ModulatedValue(this.steady.sources, rhythm.perSecond);
      return new Rhythm(this, this.createPool(rhythm, MAX_LAYERS), perSecond, rhythm);
    });
    if (!recurring) return;
    const { regularity = REGULARITY } = recurring;
    const layers = this.createPool(recurring, MAX_LAYERS, version > 1);
    this.rhythms.push(new Rhythm(this, layers, new Frequency(signals.period), { regularity }));
  }

  get silent(): boolean {
    return this.fade.silent;
  }

  handle(event: PlaybackEvent): void {
    if (event.type === "start" && this.silent) {
      this.reset();
      this.followPlace();
      this.steady.begin();
      for (let i = 0; i < this.rhythms.length; i++) this.rhythms[i].restart();
    }
    this.fade.handle(event);
  }

  /** Writes `[start, end)`, which begins `first` samples into the control block. */
  render(leftOutput: Float32Array, rightOutput: Float32Array, start: number, end: number, first: number): void {
    if (this.silent) return;
    const { levels } = this;
    const { left, right } = this.play(first);
    if (this.fade.steady && this.fade.level === 1 && end - start === CONTROL_BLOCK_SAMPLES && !this.outlets?.count) {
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
    for (let i = 0; i < this.rhythms.length; i++) this.rhythms[i].update();
    super.update();
  }
}
