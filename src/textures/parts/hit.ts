import { STEP_SAMPLES } from "../../engine/bands/band-gains.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { NEPERS_PER_DB, dbToGain } from "../../math/scalars.js";
import { NOISE_DELAY_SAMPLES } from "../../synthesis/band-noise/band-noise.js";
import type { EventClock } from "../../synthesis/event-clock.js";
import { MAX_MODE_FREQUENCY, MIN_MODE_HZ } from "../../synthesis/modes/gliding-modes.js";
import type { BurstRecipe, HitRecipe, RingRecipe } from "../format/recipe.js";
import type { Air } from "./air-absorption.js";
import type { Colour } from "./colour.js";
import { type Sources, Sum } from "./modulation.js";
import { Part, type Surroundings } from "./part.js";

/** Hits twice as large are about 2.3 times as rare, as among the crackles of recorded fires. */
const SIZE_EXPONENT: number = 1.2;

/** Over all the layers of a stage. Those past it are left out, so that no recipe can outrun the audio thread. */
export const MAX_HITS_PER_SECOND: number = 8000;

/** When hits fall within an update. */
export type HitTimes = Pick<EventClock, "next" | "position" | "follows">;

/** One hit, at once. It is ready again as soon as it has ended. */
export class SingleHit implements HitTimes {
  readonly position: number = 0;
  readonly follows: boolean = false;
  private isSounding: boolean = false;

  next(): boolean {
    return (this.isSounding = !this.isSounding);
  }
}

/** What the hit in hand is like. */
class Blow {
  amplitude: number = NaN;
  pan: number = NaN;
  /** From -1 to 1 within its range of colours. */
  pitch: number = NaN;
  waitSamples: number = 0;

  constructor(readonly air: Air | null) {}
}

/** A burst's recipe, in the units of the band engine. */
class BurstShape {
  readonly colour: Colour;
  readonly pitch: Sum;
  readonly octaves: number;
  /** Rates of decay of power, in nepers per step. */
  readonly fastestRate: number;
  readonly logSpread: number;
  readonly tailRate: number;
  readonly tailPower: number;

  constructor(around: Surroundings, sources: Sources, { colour, pitch, octaves, seconds, tail }: BurstRecipe) {
    const rateOf = (timeConstant: number): number => (2 * STEP_SAMPLES) / (timeConstant * around.sampleRate);
    this.colour = around.colour(colour);
    this.pitch = new Sum(sources, pitch);
    this.octaves = octaves;
    this.fastestRate = rateOf(seconds[0]);
    this.logSpread = Math.log(seconds[1] / seconds[0]);
    this.tailRate = rateOf(tail[1]);
    this.tailPower = dbToGain(2 * tail[0]);
  }
}

/** The recipe of a set of rings, in the units of the resonators. */
class RingShape {
  readonly count: number;
  readonly lowestHz: number;
  readonly octaves: number;
  readonly gain: number;
  readonly nepersPerOctave: number;
  /** 0 for a bubble. */
  readonly q: number;
  readonly rising: number;
  readonly pitch: Sum;

  constructor(
    sources: Sources,
    { count, hz, pitch, db, dbPerOctave, q, rising = 1 }: RingRecipe,
    readonly delaySamples: number,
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
}

/** A crackle, a drop or a bubble: a burst of noise and some rings, of one size and from one place. */
export class Hit extends Part {
  private readonly blow: Blow;
  private readonly type: string | undefined;
  private readonly burst: BurstShape | null;
  private readonly rings: RingShape[];
  private readonly sizeSpan: number;
  private readonly scatter: number;

  constructor(around: Surroundings, sources: Sources, recipe: HitRecipe, air: Air | null) {
    super(around, sources, recipe);
    const { burst, rings = [], rangeDb, scatter } = recipe;
    this.blow = new Blow(air);
    this.type = recipe.type;
    this.burst = burst ? new BurstShape(around, sources, burst) : null;
    // The band engine plays a burst a little after it is asked to, so the rings wait for it.
    this.rings = rings.map((ring) => new RingShape(sources, ring, burst ? NOISE_DELAY_SAMPLES : 0));
    this.sizeSpan = dbToGain(SIZE_EXPONENT * rangeDb) - 1;
    this.scatter = scatter;
  }

  /**
   * Sets off the hits of one span. V8 boxes every number in a function until that has run often, which for rare hits
   * would take many minutes. So all their arithmetic is in this one, which runs in each update.
   */
  sound(times: HitTimes): void {
    const { around, blow, rings, level, pan, type, burst: shape } = this;
    const { dice, field, resonators, events, sampleRate, updateSamples } = around;
    const { air } = blow;
    while (times.next()) {
      if (around.hitsLeft === 0 || !this.follow()) continue;
      around.hitsLeft--;
      const rolled = dice.roll(shape === null ? 4 : 5);
      const pitch = rolled[0] - rolled[1];
      // One that follows another comes from the same place, and has much the same colour.
      if (times.follows && blow.pan === blow.pan) blow.pitch = 0.7 * blow.pitch + 0.5 * pitch;
      else {
        blow.pitch = pitch;
        blow.pan = Math.max(-1, Math.min(1, pan.value + this.scatter * (2 * rolled[2] - 1)));
      }
      blow.amplitude = level.value * Math.exp(-Math.log(1 + this.sizeSpan * rolled[3]) / SIZE_EXPONENT);
      blow.waitSamples = (times.position * updateSamples) | 0;
      if (shape !== null) {
        const { colour, tailRate } = shape;
        shape.pitch.update();
        colour.octaves = shape.pitch.value + shape.octaves * blow.pitch;
        colour.air = air === null ? null : air.shares;
        const burst = field.addBurst(colour);
        const rate = shape.fastestRate * Math.exp(-shape.logSpread * rolled[4]);
        const power = blow.amplitude * blow.amplitude;
        burst.snapDecay = Math.exp(-rate);
        burst.tailDecay = Math.exp(-tailRate);
        // Each step then gets the mean of the decay over it, so the energy is the same at every sample rate.
        burst.snap = (power * (1 / burst.snapDecay - 1)) / rate;
        burst.tail = (power * shape.tailPower * (1 / burst.tailDecay - 1)) / tailRate;
        burst.pan = blow.pan;
        burst.waitSteps = (blow.waitSamples / STEP_SAMPLES) | 0;
        burst.updateRank();
      }
      for (let i = 0; i < rings.length; i++) {
        const set = rings[i];
        const count = (set.count + dice.roll(1)[0]) | 0;
        set.pitch.update();
        for (let ring = 0; ring < count; ring++) {
          const rolled = dice.roll(3);
          // Each has its own part of the range, so that several make a full sound.
          const octaves = (set.octaves * (ring + rolled[0])) / count;
          const hz = set.lowestHz * Math.exp(Math.LN2 * (octaves + set.pitch.value));
          if (hz < MIN_MODE_HZ || hz >= MAX_MODE_FREQUENCY * sampleRate) continue;
          // Van den Doel's bubble: a radius of r metres rings at 3/r Hz, and rises by a tenth of its rate of decay.
          const perRadius = hz / 3;
          const decay = set.q > 0 ? (Math.PI * hz) / set.q : perRadius * (0.13 + 0.0072 * Math.sqrt(perRadius));
          const voice = resonators.add();
          voice.real = (rolled[1] < 0.5 ? -1 : 1) * blow.amplitude * set.gain * Math.exp(set.nepersPerOctave * octaves);
          if (air !== null) {
            air.probe = hz;
            air.attenuate();
            voice.real *= air.probe;
          }
          voice.hz = hz;
          voice.hzPerBlock = rolled[2] < set.rising ? (0.1 * decay * hz * CONTROL_BLOCK_SAMPLES) / sampleRate : 0;
          voice.radius = Math.exp(-decay / sampleRate);
          voice.pan = blow.pan;
          voice.waitSamples = blow.waitSamples + set.delaySamples;
        }
      }
      if (type !== undefined && events.isWanted) this.log(type);
    }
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
