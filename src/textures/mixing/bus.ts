import type { EventLog } from "../../engine/event-log.js";
import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { Random, deriveSeed } from "../../math/random.js";
import { BandNoise } from "../../synthesis/band-noise/band-noise.js";
import { GlidingModes } from "../../synthesis/modes/gliding-modes.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import type { Floats } from "../../wasm/heap.js";
import { StereoView } from "../../wasm/stereo-view.js";
import { Layer } from "../parts/layer.js";
import { type BlendSides, sideBlender } from "./stereo-width.kernel.js";
import { Colour } from "../parts/colour.js";
import { Source, type Sources } from "../parts/modulation.js";
import { MAX_HITS_PER_SECOND } from "../parts/hit.js";
import { NoiseField } from "./noise-mixer.js";
import type { Surroundings } from "../parts/part.js";
import type { GestureRecipe, Points } from "../format/recipe.js";

/** Often enough for the quickest flutter. The beds glide from one update to the next. */
const UPDATES_PER_SECOND: number = 180;

/** Plays layers. Each side has band noise of its own, so that every part can have a place between the speakers. */
export abstract class Stage implements Surroundings {
  readonly sampleRate: number;
  readonly updateSamples: number;
  readonly dice: Random;
  readonly field: NoiseField;
  readonly resonators: GlidingModes;
  readonly events: EventLog;
  readonly centresHz: Float64Array;
  readonly width: Source;
  abstract readonly fade: { readonly level: number };
  /** The tick in progress, once it has been played. */
  readonly output: StereoView;
  hitsLeft: number = 0;

  protected readonly layers: Layer[] = [];
  /** A tick is made only once it is needed, which may be in its middle. */
  protected made: boolean = false;

  private readonly leftNoise: BandNoise;
  private readonly rightNoise: BandNoise;
  private readonly blend: BlendSides;
  private readonly blendGains: Floats;
  private readonly colours: Map<Points, Colour> = new Map();
  private readonly mono: Source = new Source();
  private readonly ticksPerUpdate: number;
  private readonly hitsPerUpdate: number;
  private sinceUpdate: number = 0;
  private untilShaping: number = 0;
  private waking: boolean = true;
  private angle: number = NaN;

  constructor(
    private readonly setup: EngineSetup,
    private readonly signals: Sources,
    stream: number,
  ) {
    const { memory, sampleRate, bands } = setup;
    const seed = deriveSeed(setup.seed, stream);
    this.sampleRate = sampleRate;
    this.ticksPerUpdate = Math.max(1, Math.round(sampleRate / (CONTROL_BLOCK_SAMPLES * UPDATES_PER_SECOND)));
    this.updateSamples = this.ticksPerUpdate * CONTROL_BLOCK_SAMPLES;
    this.width = signals.width;
    this.events = setup.events;
    this.centresHz = bands.centresHz;
    this.hitsPerUpdate = Math.ceil((MAX_HITS_PER_SECOND * this.updateSamples) / sampleRate);
    this.dice = new Random(seed, 0);
    this.field = new NoiseField(setup, this.ticksPerUpdate);
    this.resonators = new GlidingModes(setup, this.width);
    this.output = new StereoView(this.resonators.output, RIGHT_SIDE, CONTROL_BLOCK_SAMPLES);
    this.blend = sideBlender(memory);
    this.blendGains = memory.floats(4);
    this.leftNoise = new BandNoise(memory, sampleRate, deriveSeed(seed, 1), bands.centresHz);
    this.rightNoise = new BandNoise(memory, sampleRate, deriveSeed(seed, 2), bands.centresHz);
  }

  colour(points: Points): Colour {
    const colour = this.colours.get(points) ?? new Colour(points, this.centresHz);
    this.colours.set(points, colour);
    return colour;
  }

  tick(): void {
    this.made = false;
  }

  protected addLayer(recipe: Partial<GestureRecipe>): Layer {
    return this.layers[this.layers.push(new Layer(this, this.signals, recipe)) - 1];
  }

  /** The layer that has ended or is nearest to its end. Up to `limit`, more are built as they are needed, which spreads the work. */
  protected spareLayer(recipe: GestureRecipe, limit: number): Layer {
    const { layers } = this;
    let oldest = layers[0];
    for (let i = 1; i < layers.length; i++) if (layers[i].progress.value > oldest.progress.value) oldest = layers[i];
    return layers.length < limit && oldest.progress.value < 1 ? this.addLayer(recipe) : oldest;
  }

  /** Forgets what was sounding when the stage fell silent. The next tick made is at full level from its start. */
  protected wake(): void {
    for (let i = 0; i < this.layers.length; i++) this.layers[i].progress.value = 1;
    this.resonators.clear();
    this.field.burstCount = this.sinceUpdate = this.untilShaping = 0;
    this.leftNoise.skip();
    this.rightNoise.skip();
    this.hitsLeft = this.hitsPerUpdate;
    this.waking = true;
    this.made = false;
  }

  /** The tick in progress, complete from `first` on until something new begins in it. */
  protected play(first: number): StereoView {
    if (!this.made) this.makeTick();
    this.resonators.renderFrom(first);
    return this.output.fresh();
  }

  /** Called `UPDATES_PER_SECOND` times a second, more or less. */
  protected update(): void {
    const { layers } = this;
    for (let i = 0; i < layers.length; i++) if (layers[i].progress.value < 1) layers[i].update();
  }

  private makeTick(): void {
    const { field, leftNoise, rightNoise } = this;
    if (this.sinceUpdate === 0) {
      field.clearBeds();
      this.update();
      this.hitsLeft = this.hitsPerUpdate;
      if (this.waking) field.settleBeds();
    }
    field.advance(this.sinceUpdate);
    this.sinceUpdate = (this.sinceUpdate + 1) % this.ticksPerUpdate;
    this.followSpectrum();
    leftNoise.render(field.mix.left, this.mono);
    rightNoise.render(field.mix.right, this.mono);
    this.blendSides();
    this.resonators.tune(false);
    this.waking = false;
    this.made = true;
  }

  /** A change is taken up at once, but a spectrum that keeps moving is read only as often as the beds are. */
  private followSpectrum(): void {
    if (this.untilShaping > 0) this.untilShaping--;
    else if (this.leftNoise.shape(this.setup.spectrum)) this.untilShaping = this.ticksPerUpdate - 1;
    this.rightNoise.shapeLike(this.leftNoise);
  }

  /** Leaks each side into the other at constant power, gliding to the new width. */
  private blendSides(): void {
    const gains = this.blendGains.data;
    const angle = (Math.PI / 4) * this.width.value;
    if (this.waking) this.angle = angle;
    if (this.waking || angle !== this.angle || gains[2] !== 0 || gains[3] !== 0) {
      gains[0] = Math.SQRT1_2 * Math.cos(this.angle);
      gains[1] = Math.SQRT1_2 * Math.sin(this.angle);
      gains[2] = (Math.fround(Math.SQRT1_2 * Math.cos(angle)) - gains[0]) / CONTROL_BLOCK_SAMPLES;
      gains[3] = (Math.fround(Math.SQRT1_2 * Math.sin(angle)) - gains[1]) / CONTROL_BLOCK_SAMPLES;
    }
    this.angle = angle;
    this.blend(this.leftNoise.left, this.rightNoise.left, this.blendGains, this.resonators.output);
  }
}
