// A drift that returns to its first value at the end of a loop and then repeats, so that swells and glides cross the
// seam whole.
import type { Random } from "../../math/random.js";
import { clamp, lerp } from "../../math/scalars.js";
import type { DriftRecipe } from "../format/recipe.js";
import { Drift, type ModSources, ModulatedValue } from "../parts/modulation.js";
import type { BusContext } from "../parts/part.js";

export class LoopDrift extends Drift {
  /** Its value at each update of the first pass. */
  private readonly firstPass: Float32Array;
  private readonly turnsPerSecond: ModulatedValue;
  /** It rises from 0 to 1 as the drift returns. */
  private returned: number = 0;

  constructor(
    private readonly bus: BusContext,
    sources: ModSources,
    recipe: DriftRecipe,
    random: Random,
    private readonly loopSamples: number,
  ) {
    super(sources, recipe, random, bus.updateSamples / bus.sampleRate);
    this.turnsPerSecond = new ModulatedValue(sources, recipe.hz);
    this.firstPass = new Float32Array(Math.ceil(loopSamples / bus.updateSamples));
  }

  override advance(): void {
    const { firstPass, loopSamples, turnsPerSecond } = this;
    const { events, sampleRate, updateSamples } = this.bus;
    const { frame } = events.clock;
    const at = (frame % loopSamples) / updateSamples;
    const index = Math.floor(at);
    if (frame >= loopSamples) {
      this.value = lerp(firstPass[index], firstPass[(index + 1) % firstPass.length], at - index);
      return;
    }
    super.advance();
    turnsPerSecond.update();
    // The return takes as long as one of its own turns.
    const returnSamples = Math.min(loopSamples, sampleRate / turnsPerSecond.value);
    const share = (this.returned = clamp(1 - (loopSamples - frame) / returnSamples, this.returned, 1));
    this.value = firstPass[index] = lerp(this.value, firstPass[0], share * share * (3 - 2 * share));
  }
}
