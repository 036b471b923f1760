// A tone is the part of a layer that plays one oscillator, with a modulated level, pan, pitch and rate of pulses.
import type { Amount, ToneRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "../parts/air-absorption.js";
import { type ModSources, ModulatedValue } from "../parts/modulation.js";
import { MAX_GESTURE_SECONDS, type Onset } from "../parts/onset.js";
import { type BusContext, Part, type TimedPart } from "../parts/part.js";
import type { OscillatorBank } from "./oscillator-bank.js";
import type { Oscillator } from "./oscillator.js";
import { Timbre } from "./timbre.js";

export class Tone extends Part implements TimedPart {
  private readonly timbre: Timbre;
  private readonly hz: ModulatedValue;
  /** Its own length, or else its layer's, or null if neither has an end. */
  private readonly seconds: ModulatedValue | null;
  private readonly endsWithLayer: boolean;
  private oscillator: Oscillator | null = null;

  constructor(
    bus: BusContext,
    sources: ModSources,
    recipe: ToneRecipe,
    air: AirAbsorption | null,
    layerSeconds: Amount | undefined,
    private readonly bank: OscillatorBank,
  ) {
    super(bus, sources, recipe, air);
    const { hz, seconds = layerSeconds } = recipe;
    this.timbre = new Timbre(sources, recipe, air);
    this.hz = new ModulatedValue(sources, hz);
    this.seconds = seconds ? new ModulatedValue(sources, seconds) : null;
    this.endsWithLayer = !recipe.seconds;
  }

  /** Starts the tone if it is due, and passes on the present values of its controls. */
  trigger(onset: Onset): void {
    const { timbre, seconds } = this;
    const { sampleRate, updateSamples } = this.bus;
    const isAudible = this.updateLevelAndPan();
    if (onset.next()) {
      seconds?.update();
      const lasts = seconds === null ? Infinity : Math.min(MAX_GESTURE_SECONDS, seconds.value);
      const length = Math.round((lasts - (this.endsWithLayer ? onset.at.value : 0)) * sampleRate);
      this.oscillator = length > 0 ? this.bank.add(this, timbre, (onset.position * updateSamples) | 0) : null;
      if (this.oscillator !== null) this.oscillator.contour.length = length;
    }
    const { oscillator } = this;
    if (oscillator === null || oscillator.owner !== this || onset.isPending) return;
    this.hz.update();
    timbre.pulseRate?.update();
    oscillator.contour.hz = this.hz.value;
    oscillator.contour.gain = isAudible ? this.level.value : 0;
    oscillator.contour.glideScale = oscillator.sendGain = 1;
    oscillator.pan = this.pan.value;
    if (timbre.pulseRate !== null) oscillator.pulsesPerSecond = timbre.pulseRate.value;
  }
}
