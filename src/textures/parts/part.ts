import type { EventLog } from "../../engine/event-log.js";
import type { GlidingModes } from "../../synthesis/modes/gliding-modes.js";
import type { Random } from "../../math/random.js";
import type { PartRecipe, Points } from "../format/recipe.js";
import type { Colour } from "./colour.js";
import { Quantity, type Source, type Sources, Sum } from "./modulation.js";
import type { NoiseField } from "../mixing/noise-mixer.js";

/** What parts play on. */
export interface Surroundings {
  readonly sampleRate: number;
  /** From one update of the parts to the next. */
  readonly updateSamples: number;
  readonly dice: Random;
  readonly field: NoiseField;
  readonly resonators: GlidingModes;
  readonly events: EventLog;
  readonly width: Source;
  /** The level of the fade, which what is logged has yet to pass through. */
  readonly fade: { readonly level: number };
  /** How many more hits there is time for before the next update. */
  hitsLeft: number;
  readonly centresHz: Float64Array;
  colour(points: Points): Colour;
}

/** -100 dBFS. A part below this is skipped. */
const SILENT_LEVEL: number = 1e-5;

/** Something with a level and a place. */
export abstract class Part {
  protected readonly level: Quantity;
  protected readonly pan: Sum;

  constructor(
    protected readonly around: Surroundings,
    sources: Sources,
    recipe: PartRecipe,
  ) {
    this.level = new Quantity(sources, recipe.level);
    this.pan = new Sum(sources, recipe.pan);
  }

  /** Brings the level and place up to date. False if there is nothing to hear. */
  protected follow(): boolean {
    this.level.update();
    this.pan.update();
    this.pan.value = Math.max(-1, Math.min(1, this.pan.value));
    return this.level.value > SILENT_LEVEL;
  }
}
