// A stereo mix bus that renders layers: stereo band noise for beds and bursts, then resonators for rings and whistles,
// then tones.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import type { EventLog } from "../../engine/event-log.js";
import type { Outlets } from "../../engine/places/outlets.js";
import type { Space } from "../../engine/places/placement.js";
import { Random, deriveSeed } from "../../math/random.js";
import { BandNoise } from "../../synthesis/band-noise/band-noise.js";
import { GlidingModes, type TextureWidth } from "../../synthesis/modes/gliding-modes.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import { StereoView } from "../../wasm/stereo-view.js";
import type { GestureRecipe, Points } from "../format/recipe.js";
import { Colour } from "../parts/colour.js";
import { MAX_HITS_PER_SECOND } from "../parts/hit.js";
import { LayerPool, type SpareLayers } from "../parts/layer-pool.js";
import { Layer } from "../parts/layer.js";
import type { ModSources } from "../parts/modulation.js";
import type { BusContext, Looping, Voices } from "../parts/part.js";
import type { Limiter } from "./limiter.js";
import { NoiseMixer } from "./noise-mixer.js";

/** The control rate of the parts, which suits the fastest modulation. Beds are interpolated between updates. */
const UPDATES_PER_SECOND: number = 180;

class BusWidth implements TextureWidth {
  value: number = NaN;
  placed: number = NaN;
}

/** It bounds the work of a recipe that has many rhythms, all of which overlap. */
const SPARE_LAYERS: number = 7;

export abstract class Bus implements BusContext {
  readonly sampleRate: number;
  readonly updateSamples: number;
  readonly random: Random;
  readonly noiseMixer: NoiseMixer;
  readonly resonators: GlidingModes;
  readonly voices: Voices | null;
  readonly events: EventLog;
  readonly centresHz: Float64Array;
  readonly looping?: Looping;
  readonly width: BusWidth = new BusWidth();
  abstract readonly fade: { readonly level: number };
  /** The current control block, once it has been rendered. */
  readonly output: StereoView;
  /** Made once the texture has had a place. */
  outlets: Outlets | null = null;
  hitsLeft: number = 0;

  protected readonly layers: Layer[] = [];
  /** The level of each sample of the control block. */
  protected readonly levels: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  /** A control block is rendered only when it is needed, which may be partway through it. */
  protected isRendered: boolean = false;

  private readonly seed: number;
  private readonly unusedChannel: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private readonly noise: BandNoise;
  private readonly colours: Map<Points, Colour> = new Map();
  private readonly spareLayers: SpareLayers = { left: SPARE_LAYERS };
  private readonly blocksPerUpdate: number;
  private readonly hitsPerUpdate: number;
  private blocksSinceUpdate: number = 0;
  private blocksUntilShaping: number = 0;
  private isFirstBlock: boolean = true;

  constructor(
    private readonly setup: EngineSetup & { looping?: Looping },
    private readonly signals: ModSources,
    stream: number,
    createVoices: (bus: BusContext) => Voices | null,
  ) {
    const { memory, sampleRate, bands } = setup;
    const seed = (this.seed = deriveSeed(setup.seed, stream));
    this.sampleRate = sampleRate;
    this.blocksPerUpdate = Math.max(1, Math.round(sampleRate / (CONTROL_BLOCK_SAMPLES * UPDATES_PER_SECOND)));
    this.updateSamples = this.blocksPerUpdate * CONTROL_BLOCK_SAMPLES;
    this.events = setup.events;
    this.looping = setup.looping;
    this.centresHz = bands.centresHz;
    this.hitsPerUpdate = Math.ceil((MAX_HITS_PER_SECOND * this.updateSamples) / sampleRate);
    this.random = new Random(seed, 0);
    this.noiseMixer = new NoiseMixer(setup, this.blocksPerUpdate, this.width);
    this.resonators = new GlidingModes(setup, this.width);
    this.output = new StereoView(this.resonators.output, RIGHT_SIDE, CONTROL_BLOCK_SAMPLES);
    this.noise = new BandNoise(memory, sampleRate, deriveSeed(seed, 1), bands.centresHz);
    this.voices = createVoices(this);
  }

  colour(points: Points): Colour {
    const colour = this.colours.get(points) ?? new Colour(this.setup.memory, points, this.centresHz);
    this.colours.set(points, colour);
    return colour;
  }

  startBlock(): void {
    this.isRendered = false;
  }

  /** What the limiter must see of the current control block. */
  measure(): StereoView {
    return this.outlets?.count ? this.outlets.measure(this.output) : this.output.fresh();
  }

  /** Plays the outlets for `[first, end)` of the control block, once that has been rendered and limited. */
  deliver(limiter: Limiter, first: number, end: number): void {
    if (!this.outlets?.count) return;
    limiter.apply(this.levels, this.unusedChannel, first, end, first);
    this.outlets.deliver(this.levels, first, end);
  }

  /** Call it before any sound begins. */
  protected followPlace(): void {
    const { share, space } = this.setup.placement;
    const { value } = this.signals.width;
    this.width.value = value + share * (1 - value);
    this.width.placed = share;
    if (space !== null) this.outlets ??= this.createOutlets(space);
  }

  protected addLayer(recipe: Partial<GestureRecipe>, curvesWait?: boolean): Layer {
    return this.layers[this.layers.push(new Layer(this, this.signals, recipe, curvesWait)) - 1];
  }

  protected createPool(recipe: GestureRecipe, limit: number, curvesWait?: boolean): LayerPool {
    return new LayerPool(() => this.addLayer(recipe, curvesWait), limit, this.spareLayers);
  }

  /** Clears what was sounding when the bus fell silent. The next control block is at full level from its start. */
  protected reset(): void {
    for (let i = 0; i < this.layers.length; i++) this.layers[i].end();
    this.voices?.restart();
    this.resonators.clear();
    this.outlets?.clear();
    this.noiseMixer.burstCount = this.blocksSinceUpdate = this.blocksUntilShaping = 0;
    this.noise.skip();
    this.hitsLeft = this.hitsPerUpdate;
    this.isFirstBlock = true;
    this.isRendered = false;
  }

  /** Returns the current control block. It is valid from `first` on, until a new sound begins in it. */
  protected play(first: number): StereoView {
    if (!this.isRendered) this.renderBlock();
    this.resonators.renderFrom(first);
    this.voices?.renderFrom(first);
    return this.output.fresh();
  }

  /** Called about `UPDATES_PER_SECOND` times a second. */
  protected update(): void {
    const { layers } = this;
    for (let i = 0; i < layers.length; i++) if (layers[i].isActive) layers[i].update();
    this.voices?.update();
  }

  private renderBlock(): void {
    const { noiseMixer, noise } = this;
    this.followPlace();
    this.outlets?.startBlock();
    if (this.blocksSinceUpdate === 0) {
      noiseMixer.clearBeds();
      this.update();
      this.hitsLeft = this.hitsPerUpdate;
      if (this.isFirstBlock) noiseMixer.settleBeds();
    }
    noiseMixer.advance(this.blocksSinceUpdate);
    this.outlets?.finishNoise();
    this.blocksSinceUpdate = (this.blocksSinceUpdate + 1) % this.blocksPerUpdate;
    this.followSpectrum();
    noise.renderStereo(noiseMixer.mix);
    // The resonators write past the end of the control block, and would accumulate there if it were not cleared.
    const output = this.resonators.output.data.fill(0);
    output.set(noise.left.data);
    output.set(noise.right.data, RIGHT_SIDE);
    this.resonators.tune(false);
    this.voices?.startBlock();
    this.isFirstBlock = false;
    this.isRendered = true;
  }

  private createOutlets(space: Space): Outlets {
    const { memory, sampleRate } = this.setup;
    let stream = 2;
    return space.createOutlets(
      () => new BandNoise(memory, sampleRate, deriveSeed(this.seed, stream++), this.centresHz),
    );
  }

  /** A single change applies at once, but a spectrum that keeps moving is read only once per update. */
  private followSpectrum(): void {
    if (this.blocksUntilShaping > 0) this.blocksUntilShaping--;
    else if (this.noise.shape(this.setup.spectrum)) this.blocksUntilShaping = this.blocksPerUpdate - 1;
  }
}
