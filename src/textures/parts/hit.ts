import { STEP_SAMPLES } from "../../engine/bands/band-gains.js";
import { TICK_SAMPLES } from "../../engine/tick.js";
import { NEPERS_PER_DB, dbToGain } from "../../math/scalars.js";
import { NOISE_DELAY_SAMPLES } from "../../synthesis/band-noise/band-noise.js";
import { HIGHEST_FREQUENCY, LOWEST_HZ } from "../../synthesis/modes/resonators.js";
import type { BurstRecipe, HitRecipe, RingRecipe } from "../recipe.js";
import type { Air } from "./air.js";
import type { Colour } from "./colour.js";
import { type Sources, Sum } from "./controls.js";
import { Part, type Surroundings } from "./part.js";

/** Hits twice as large are about 2.3 times as rare, as among the crackles of recorded fires. */
const SIZE_EXPONENT: number = 1.2;

/** Over all the layers of a stage. Those past it are left out, so that no recipe can outrun the audio thread. */
export const MAX_HITS_PER_SECOND: number = 8000;

/** What the hit in hand is like. */
class Blow {
  amplitude: number = NaN;
  pan: number = NaN;
  /** From -1 to 1 within its range of colours. */
  pitch: number = NaN;
  waitSamples: number = 0;

  constructor(readonly air: Air | null) {}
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
    colour.air = blow.air === null ? null : blow.air.shares;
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
  private readonly rising: number;
  private readonly pitch: Sum;

  constructor(
    private readonly around: Surroundings,
    sources: Sources,
    { count, hz, pitch, db, dbPerOctave, q, rising = 1 }: RingRecipe,
    private readonly delaySamples: number,
  ) {
    this.count = count;
    this.lowestHz = hz[0];
    this.octaves = Math.log2(hz[1] / hz[0]);
    this.gain = dbToGain(db);
    this.nepersPerOctave = dbPerOctave * NEPERS_PER_DB;
    this.q = q === "bubble" ? 0 : q;
    this.rising = q === "bubble" ? rising : 0;
    this.pitch = new Sum(sources, pitch);
  }

  make(blow: Blow): void {
    const { dice, resonators, sampleRate } = this.around;
    const count = (this.count + dice.roll(1)[0]) | 0;
    this.pitch.update();
    for (let ring = 0; ring < count; ring++) {
      const rolled = dice.roll(3);
      // Each has its own part of the range, so that several make a full sound.
      const octaves = (this.octaves * (ring + rolled[0])) / count;
      const hz = this.lowestHz * Math.exp(Math.LN2 * (octaves + this.pitch.value));
      if (hz < LOWEST_HZ || hz >= HIGHEST_FREQUENCY * sampleRate) continue;
      // Van den Doel's bubble: a radius of r metres rings at 3/r Hz, and rises by a tenth of its rate of decay.
      const perRadius = hz / 3;
      const decay = this.q > 0 ? (Math.PI * hz) / this.q : perRadius * (0.13 + 0.0072 * Math.sqrt(perRadius));
      const voice = resonators.add();
      voice.real = (rolled[1] < 0.5 ? -1 : 1) * blow.amplitude * this.gain * Math.exp(this.nepersPerOctave * octaves);
      if (blow.air !== null) {
        blow.air.probe = hz;
        blow.air.attenuate();
        voice.real *= blow.air.probe;
      }
      voice.hz = hz;
      voice.hzPerTick = rolled[2] < this.rising ? (0.1 * decay * hz * TICK_SAMPLES) / sampleRate : 0;
      voice.radius = Math.exp(-decay / sampleRate);
      voice.pan = blow.pan;
      voice.waitSamples = blow.waitSamples + this.delaySamples;
    }
  }
}

/** A crackle, a drop or a bubble: a burst of noise and some rings, of one size and from one place. */
export class Hit extends Part {
  private readonly blow: Blow;
  private readonly type: string | undefined;
  private readonly burst: BurstMaker | null;
  private readonly rings: RingMaker[];
  private readonly sizeSpan: number;
  private readonly scatter: number;

  constructor(around: Surroundings, sources: Sources, recipe: HitRecipe, air: Air | null) {
    super(around, sources, recipe);
    const { burst, rings = [], rangeDb, scatter } = recipe;
    this.blow = new Blow(air);
    this.type = recipe.type;
    this.burst = burst ? new BurstMaker(around, sources, burst) : null;
    // The band engine plays a burst a little after it is asked to, so the rings wait for it.
    this.rings = rings.map((ring) => new RingMaker(around, sources, ring, burst ? NOISE_DELAY_SAMPLES : 0));
    this.sizeSpan = dbToGain(SIZE_EXPONENT * rangeDb) - 1;
    this.scatter = scatter;
  }

  /** With `follows`, it comes from the same place as the one before, and has much the same colour. */
  sound(waitSamples: number, follows: boolean): void {
    if (this.around.hitsLeft === 0 || !this.follow()) return;
    this.around.hitsLeft--;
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
    if (this.type !== undefined && this.around.events.isWanted) this.log(this.type);
  }

  private log(type: string): void {
    const { blow } = this;
    const { events, width, fade } = this.around;
    events.next.type = type;
    events.next.frame = events.clock.frame + blow.waitSamples + (this.burst === null ? 0 : NOISE_DELAY_SAMPLES);
    events.next.level = blow.amplitude * fade.level;
    events.next.pan = blow.pan * width.value;
    events.add();
  }
}
