import { MIN_MODE_HZ, type GlidingMode } from "../../synthesis/modes/gliding-modes.js";
import type { WhistleRecipe } from "../format/recipe.js";
import type { Air } from "./air-absorption.js";
import { Quantity, type Sources } from "./modulation.js";
import { Part, type Surroundings } from "./part.js";

export class Whistle extends Part {
  private readonly hz: Quantity;
  private readonly q: number;
  private voice: GlidingMode | null = null;

  constructor(
    around: Surroundings,
    sources: Sources,
    recipe: WhistleRecipe,
    private readonly air: Air | null,
  ) {
    super(around, sources, recipe);
    this.hz = new Quantity(sources, recipe.hz);
    this.q = recipe.q;
  }

  update(): void {
    if (!this.follow()) return this.release();
    const { resonators, dice, sampleRate } = this.around;
    const voice = (this.voice = this.voice?.owner === this ? this.voice : resonators.add());
    this.hz.update();
    voice.owner = this;
    voice.hz = Math.max(MIN_MODE_HZ, this.hz.value);
    voice.pan = this.pan.value;
    voice.radius = Math.exp((-Math.PI * voice.hz) / (this.q * sampleRate));
    // Uniform noise has a power of 1/3, and half of the pole's energy is in the part that is heard.
    voice.drive = this.level.value * Math.sqrt(6 * (1 - voice.radius * voice.radius));
    if (this.air !== null) {
      this.air.probe = voice.hz;
      this.air.attenuate();
      voice.drive *= this.air.probe;
    }
    // The resonator's own generator would repeat in a few hours.
    voice.noise = (dice.roll(1)[0] * 2 ** 30) | 0;
  }

  /** Stops blowing, and lets it ring out. */
  release(): void {
    if (this.voice?.owner === this) this.voice.drive = 0;
  }
}
