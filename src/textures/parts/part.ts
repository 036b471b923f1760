// The base of the parts of a layer. Each has a modulated level and pan.
import type { EventLog } from "../../engine/event-log.js";
import type { Outlets } from "../../engine/places/outlets.js";
import type { Random } from "../../math/random.js";
import type { EventClock } from "../../synthesis/event-clock.js";
import type { GlidingModes, TextureWidth } from "../../synthesis/modes/gliding-modes.js";
import type { DriftRecipe, GestureRecipe, PartRecipe, Points } from "../format/recipe.js";
import type { NoiseMixer } from "../mixing/noise-mixer.js";
import type { AirAbsorption } from "./air-absorption.js";
import type { Colour } from "./colour.js";
import { type Drift, type ModSources, ModSum, ModulatedValue } from "./modulation.js";

/** The usual regularity of gestures and calls. Gaps are at least 0.65 of the mean, and now and then more than twice it. */
export const REGULARITY: number = 0.65;

/** When hits fall within an update. */
export type HitTimes = Pick<EventClock, "next" | "position" | "follows">;

/** A part that starts on an exact sample. `trigger` is called in every update, of which it skips `delaySamples`. */
export interface TimedPart {
  trigger(times: HitTimes, delaySamples: number): void;
}

/** The tones and callers of a bus. Their code is in voices/. */
export interface Voices {
  readonly isSounding: boolean;
  createTones(sources: ModSources, layer: Partial<GestureRecipe>, air: AirAbsorption | null): TimedPart[];
  /** Silences them all. On the continuous bus, the callers then begin. */
  restart(): void;
  /** One caller calls, from the next sample. */
  call(velocity: number): void;
  update(): void;
  /** These two add to the resonators' output: the reverb at the start of a control block, and tones from any sample. */
  startBlock(): void;
  renderFrom(start: number): void;
}

/** Given to the engine only to render a loop, whose clocks and drifts must repeat. Its code is in loops/. */
export interface Looping {
  createClock(bus: BusContext, regularity: number, isRhythm?: boolean): EventClock;
  /** For a layer that has no end. */
  createDrift(bus: BusContext, sources: ModSources, recipe: DriftRecipe): Drift;
  watchLayer(bus: BusContext, layer: { isActive: boolean; sources: ModSources }, hasEnd: boolean): void;
}

/** What a part needs of the bus that it plays on. */
export interface BusContext {
  readonly sampleRate: number;
  /** The samples from one update of the parts to the next. */
  readonly updateSamples: number;
  readonly random: Random;
  readonly noiseMixer: NoiseMixer;
  readonly resonators: GlidingModes;
  readonly voices: Voices | null;
  readonly events: EventLog;
  readonly width: TextureWidth;
  readonly outlets: Outlets | null;
  readonly looping?: Looping;
  /** The bus's fade, by which the levels of reported events are scaled. */
  readonly fade: { readonly level: number };
  /** How many more hits may start before the next update. */
  hitsLeft: number;
  readonly centresHz: Float64Array;
  colour(points: Points): Colour;
}

/** -100 dBFS. A part below this is skipped. */
const SILENT_LEVEL: number = 1e-5;

export abstract class Part {
  protected readonly level: ModulatedValue;
  protected readonly pan: ModSum;

  constructor(
    protected readonly bus: BusContext,
    sources: ModSources,
    recipe: PartRecipe,
    protected readonly air: AirAbsorption | null = null,
  ) {
    this.level = new ModulatedValue(sources, recipe.level);
    this.pan = new ModSum(sources, recipe.pan);
  }

  /** Returns false if the part is inaudible. */
  protected updateLevelAndPan(): boolean {
    this.level.update();
    this.pan.update();
    this.pan.value = Math.max(-1, Math.min(1, this.pan.value));
    return this.level.value > SILENT_LEVEL;
  }
}
