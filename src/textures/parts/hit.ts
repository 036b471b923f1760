import { STEP_SAMPLES } from "../../engine/bands/band-gains.js";
import { TICK_SAMPLES } from "../../engine/tick.js";
import { NEPERS_PER_DB, dbToGain } from "../../math/scalars.js";
import { NOISE_DELAY_SAMPLES } from "../../synthesis/band-noise/band-noise.js";
import { HIGHEST_FREQUENCY } from "../../synthesis/modes/resonators.js";
import type { BurstRecipe, HitRecipe, RingRecipe } from "../recipe.js";
import type { Colour } from "./colour.js";
import { type Sources, Sum } from "./controls.js";
import { Part, type Surroundings } from "./part.js";

/** Hits twice as large are about 2.3 times as rare, as among the crackles of recorded fires. */
const SIZE_EXPONENT: number = 1.2;

/** What the hit in hand is like. */
class Blow {
  amplitude: number = NaN;
  pan: number = NaN;
  /** From -1 to 1 within its range of colours. */
  pitch: number = NaN;
  waitSamples: number = 0;
}

class BurstMaker {
  private readonly colour: Colour;
  private readonly pitch: Sum;
  private readonly octaves: number;
  /** Rates of decay of power, in nepers per step. */
  private readonly fastestRate: number;
  private readonly logSpread: number;
  private readonly tailRate: number;
  private readonly tailPower: number;

  constructor(
    private readonly around: Surroundings,
    sources: Sources,
    { colour, pitch, octaves, seconds, tail }: BurstRecipe,
  ) {
    const rateOf = (timeConstant: number): number => (2 * STEP_SAMPLES) / (timeConstant * around.sampleRate);
    this.colour = around.colour(colour);
    this.pitch = new Sum(sources, pitch);
    this.octaves = octaves;
    this.fastestRate = rateOf(seconds[0]);
    this.logSpread = Math.log(seconds[1] / seconds[0]);
    this.tailRate = rateOf(tail[1]);
    this.tailPower = dbToGain(2 * tail[0]);
  }

  make(blow: Blow): void {
    const { colour, tailRate } = this;
    this.pitch.update();
    colour.octaves = this.pitch.value + this.octaves * blow.pitch;
    const burst = this.around.field.addBurst(colour);
    const rate = this.fastestRate * Math.exp(-this.logSpread * this.around.dice.roll(1)[0]);
    const power = blow.amplitude * blow.amplitude;
    burst.snapDecay = Math.exp(-rate);
    burst.tailDecay = Math.exp(-tailRate);
    // Each step then gets the mean of the decay over it, so the energy is the same at every sample rate.
    burst.snap = (power * (1 / burst.snapDecay - 1)) / rate;
    burst.tail = (power * this.tailPower * (1 / burst.tailDecay - 1)) / tailRate;
    burst.pan = blow.pan;
    burst.waitSteps = (blow.waitSamples / STEP_SAMPLES) | 0;
  }
}

class RingMaker {
  private readonly count: number;
  private readonly lowestHz: number;
  private readonly octaves: number;
  private readonly gain: number;
  private readonly nepersPerOctave: number;
  /** 0 for a bubble. */
  private readonly q: number;

  constructor(
    private readonly around: Surroundings,
    { count, hz, db, dbPerOctave, q }: RingRecipe,
    private readonly delaySamples: number,
  ) {
    this.count = count;
    this.lowestHz = hz[0];
    this.octaves = Math.log2(hz[1] / hz[0]);
    this.gain = dbToGain(db);
    this.nepersPerOctave = dbPerOctave * NEPERS_PER_DB;
    this.q = q === "bubble" ? 0 : q;
  }

  make(blow: Blow): void {
    const { dice, resonators, sampleRate } = this.around;
    const count = (this.count + dice.roll(1)[0]) | 0;
    for (let ring = 0; ring < count; ring++) {
      const rolled = dice.roll(2);
      // Each has its own part of the range, so that several make a full sound.
      const octaves = (this.octaves * (ring + rolled[0])) / count;
      const hz = this.lowestHz * Math.exp(Math.LN2 * octaves);
      if (hz >= HIGHEST_FREQUENCY * sampleRate) continue;
      // Van den Doel's bubble: a radius of r metres rings at 3/r Hz, and rises by a tenth of its rate of decay.
      const perRadius = hz / 3;
      const decay = this.q > 0 ? (Math.PI * hz) / this.q : perRadius * (0.13 + 0.0072 * Math.sqrt(perRadius));
      const voice = resonators.add();
      voice.real = (rolled[1] < 0.5 ? -1 : 1) * blow.amplitude * this.gain * Math.exp(this.nepersPerOctave * octaves);
      voice.hz = hz;
      voice.hzPerTick = this.q > 0 ? 0 : (0.1 * decay * hz * TICK_SAMPLES) / sampleRate;
      voice.radius = Math.exp(-decay / sampleRate);
      voice.pan = blow.pan;
      voice.waitSamples = blow.waitSamples + this.delaySamples;
    }
  }
}

/** A crackle, a drop or a bubble: a burst of noise and some rings, of one size and from one place. */
export class Hit extends Part {
  private readonly blow: Blow = new Blow();
  private readonly burst: BurstMaker | null;
  private readonly rings: RingMaker[];
  private readonly sizeSpan: number;
  private readonly scatter: number;

  constructor(around: Surroundings, sources: Sources, recipe: HitRecipe) {
    super(around, sources, recipe);
    const { burst, rings = [], rangeDb, scatter } = recipe;
    this.burst = burst ? new BurstMaker(around, sources, burst) : null;
    // The band engine plays a burst a little after it is asked to, so the rings wait for it.
    this.rings = rings.map((ring) => new RingMaker(around, ring, burst ? NOISE_DELAY_SAMPLES : 0));
    this.sizeSpan = dbToGain(SIZE_EXPONENT * rangeDb) - 1;
    this.scatter = scatter;
  }

  /** With `follows`, it comes from the same place as the one before, and has much the same colour. */
  sound(waitSamples: number, follows: boolean): void {
    if (!this.follow()) return;
    const { blow, rings } = this;
    const rolled = this.around.dice.roll(4);
    const pitch = rolled[0] - rolled[1];
    if (follows && blow.pan === blow.pan) blow.pitch = 0.7 * blow.pitch + 0.5 * pitch;
    else {
      blow.pitch = pitch;
      blow.pan = Math.max(-1, Math.min(1, this.pan.value + this.scatter * (2 * rolled[2] - 1)));
    }
    blow.amplitude = this.level.value * Math.exp(-Math.log(1 + this.sizeSpan * rolled[3]) / SIZE_EXPONENT);
    blow.waitSamples = waitSamples;
    this.burst?.make(blow);
    for (let i = 0; i < rings.length; i++) rings[i].make(blow);
  }
}
