// The base of the parts of a layer. Each has a modulated level and pan.
import type { EventLog } from "../../engine/event-log.js";
import type { Random } from "../../math/random.js";
import type { GlidingModes } from "../../synthesis/modes/gliding-modes.js";
import type { PartRecipe, Points } from "../format/recipe.js";
import type { NoiseMixer } from "../mixing/noise-mixer.js";
import type { AirAbsorption } from "./air-absorption.js";
import type { Colour } from "./colour.js";
import { type ModSource, type ModSources, ModSum, ModulatedValue } from "./modulation.js";

/** What a part needs of the bus that it plays on. */
export interface BusContext {
  readonly sampleRate: number;
  /** The samples from one update of the parts to the next. */
  readonly updateSamples: number;
  readonly random: Random;
  readonly noiseMixer: NoiseMixer;
  readonly resonators: GlidingModes;
  readonly events: EventLog;
  readonly width: ModSource;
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
