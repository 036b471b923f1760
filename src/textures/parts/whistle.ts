// A whistle is a complex one-pole resonator that is driven by white noise, with a modulated frequency and a constant Q.
import { type GlidingMode, MIN_GLIDING_HZ } from "../../synthesis/modes/gliding-modes.js";
import type { WhistleRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "./air-absorption.js";
import { type ModSources, ModulatedValue } from "./modulation.js";
import { type BusContext, Part } from "./part.js";

export class Whistle extends Part {
  private readonly hz: ModulatedValue;
  private readonly q: number;
  private voice: GlidingMode | null = null;

  constructor(bus: BusContext, sources: ModSources, recipe: WhistleRecipe, air: AirAbsorption | null) {
    super(bus, sources, recipe, air);
    this.hz = new ModulatedValue(sources, recipe.hz);
    this.q = recipe.q;
  }

  /** If it is not sounding yet, it starts `delaySamples` from now. */
  update(delaySamples: number): void {
    if (!this.updateLevelAndPan()) return this.release();
    const { resonators, random, sampleRate } = this.bus;
    const voice = (this.voice = this.voice?.owner === this ? this.voice : resonators.add());
    this.hz.update();
    if (voice.owner === null) voice.waitSamples = delaySamples;
    voice.owner = this;
    voice.hz = Math.max(MIN_GLIDING_HZ, this.hz.value);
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
    voice.noise = (random.uniforms(1)[0] * 2 ** 30) | 0;
  }

  /** Stops the noise, and lets the resonator decay. */
  release(): void {
    if (this.voice?.owner === this) this.voice.drive = 0;
  }
}
