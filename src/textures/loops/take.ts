// One run of a texture's engine with the clocks and drifts of a loop.
import { Renderer, type RendererOptions, type Stereo } from "../../engine/renderer.js";
import { Random } from "../../math/random.js";
import type { EventClock } from "../../synthesis/event-clock.js";
import { define } from "../definition.js";
import type { DriftRecipe, TextureRecipe } from "../format/recipe.js";
import type { Drift, ModSources } from "../parts/modulation.js";
import type { BusContext, Looping } from "../parts/part.js";
import type { TextureEvent } from "../protocol.js";
import { createVoices } from "../voices/voices.js";
import { LoopClock, RhythmClock } from "./loop-clock.js";
import { LoopDrift } from "./loop-drift.js";

export const BLOCK_SAMPLES: number = 1024;
/** The engine uses the seed's first few streams. */
const FIRST_DRIFT_STREAM: number = 16;

/** What the takes of one loop share. */
export interface LoopSettings {
  options: RendererOptions<null, string>;
  sampleRate: number;
  loopSamples: number;
}

/** The callers wait out the first update, as the rhythms do. */
const createLateVoices: typeof createVoices = (bus, ...rest) => {
  const voices = createVoices(bus, ...rest);
  if (voices === null) return null;
  const update = voices.update.bind(voices);
  voices.update = (): void => {
    if (bus.events.clock.frame > 0) update();
  };
  return voices;
};

export class Take implements Looping {
  readonly renderer: Renderer<null, TextureEvent>;
  /** How many samples have been rendered. */
  frame: number = 0;
  /** The controls of the steady layer, which is the last endless one to be made. */
  steadySources: ModSources = {};

  private readonly block: Stereo = { left: new Float32Array(BLOCK_SAMPLES), right: new Float32Array(BLOCK_SAMPLES) };
  private readonly gestures: { isActive: boolean }[] = [];
  private readonly regularIntervals: number[] = [];
  private bus: BusContext | null = null;
  private driftCount: number = 0;

  constructor(
    recipe: TextureRecipe,
    private readonly settings: LoopSettings,
  ) {
    const engine = define("texture", { presets: {}, ...recipe }, createLateVoices);
    const create: typeof engine.create = (setup) => engine.create(Object.assign(setup, { looping: this }), null);
    this.renderer = new Renderer({ ...engine, create }, settings.options).send({ type: "start", fadeSeconds: 0 });
  }

  /** Whether a gesture or a call is under way, even if it is silent for the moment. */
  get isBusy(): boolean {
    return this.gestures.some(({ isActive }) => isActive) || this.bus?.voices?.isSounding === true;
  }

  /** The next `BLOCK_SAMPLES`, which last until the next call. */
  renderBlock(): Stereo {
    this.renderer.fill(this.block.left, this.block.right);
    this.frame += BLOCK_SAMPLES;
    return this.block;
  }

  createClock(bus: BusContext, regularity: number, isRhythm?: boolean): EventClock {
    const { loopSamples } = this.settings;
    if (isRhythm) return new RhythmClock(bus, regularity, loopSamples, this.regularIntervals);
    return new LoopClock(bus, regularity, loopSamples);
  }

  /** Each drift has random numbers of its own, so that it is the same in every take. */
  createDrift(bus: BusContext, sources: ModSources, recipe: DriftRecipe): Drift {
    const random = new Random(this.settings.options.seed ?? 0, FIRST_DRIFT_STREAM + this.driftCount++);
    return new LoopDrift(bus, sources, recipe, random, this.settings.loopSamples);
  }

  watchLayer(bus: BusContext, layer: { isActive: boolean; sources: ModSources }, hasEnd: boolean): void {
    this.bus = bus;
    if (hasEnd) this.gestures.push(layer);
    else this.steadySources = layer.sources;
  }
}
