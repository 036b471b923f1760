// A hit is one transient, such as a crackle, a drop or a bubble: a noise burst and some damped sinusoids (rings), which
// share a pan and an amplitude that is drawn from a power law.
import { STEP_SAMPLES } from "../../engine/bands/band-gains.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Outlet } from "../../engine/places/outlets.js";
import { NEPERS_PER_DB, TWO_PI, dbToGain } from "../../math/scalars.js";
import { NOISE_DELAY_SAMPLES } from "../../synthesis/band-noise/band-noise.js";
import { MAX_GLIDING_FREQUENCY, MIN_GLIDING_HZ } from "../../synthesis/modes/gliding-modes.js";
import type { BurstRecipe, HitRecipe, RingRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "./air-absorption.js";
import type { Colour } from "./colour.js";
import { type ModSources, ModSum } from "./modulation.js";
import { type BusContext, type HitTimes, Part } from "./part.js";
import { Placement } from "./placement.js";
import { RandomSpectrum } from "./random-spectrum.js";

/** Hits twice as large are about 2.3 times as rare, as among the crackles of recorded fires. */
const SIZE_EXPONENT: number = 1.2;

const MAX_DEVIATIONS: number = 3;

/** The limit for all the layers of a bus. Further hits are dropped, so that no recipe can overload the audio thread. */
export const MAX_HITS_PER_SECOND: number = 8000;

/** The random values of the current hit. */
class HitState {
  amplitude: number = NaN;
  pan: number = NaN;
  /** From -1 to 1 within its range of colours. */
  pitch: number = NaN;
  waitSamples: number = 0;
}

/** A burst's recipe, in the units of the band engine. */
class BurstShape {
  readonly colour: Colour;
  readonly pitch: ModSum;
  readonly octaves: number;
  /** Rates of decay of power, in nepers per step. */
  readonly fastestRate: number;
  readonly logSpread: number;
  readonly tailRate: number;
  readonly tailPower: number;
  /** The share of its full amplitude that it gains in each step. */
  readonly risePerStep: number;
  readonly spectrum: RandomSpectrum | null;

  constructor(bus: BusContext, sources: ModSources, recipe: BurstRecipe) {
    const { colour, pitch, octaves, seconds, tail, riseSeconds = 0, rippleDb = 0, tiltDb = 0 } = recipe;
    const rateOf = (timeConstant: number): number => (2 * STEP_SAMPLES) / (timeConstant * bus.sampleRate);
    this.colour = bus.colour(colour);
    this.pitch = new ModSum(sources, pitch);
    this.octaves = octaves;
    this.fastestRate = rateOf(seconds[0]);
    this.logSpread = Math.log(seconds[1] / seconds[0]);
    this.tailRate = rateOf(tail[1]);
    this.tailPower = dbToGain(2 * tail[0]);
    this.risePerStep = Math.min(1, STEP_SAMPLES / (riseSeconds * bus.sampleRate));
    this.spectrum = rippleDb + tiltDb > 0 ? new RandomSpectrum(bus, rippleDb, tiltDb) : null;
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
  readonly pitch: ModSum;

  constructor(
    sources: ModSources,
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
    this.pitch = new ModSum(sources, pitch);
  }
}

export class Hit extends Part {
  /** The caller that makes the hit, if any. Without one, each hit has a place of its own. */
  source: Placement | null = null;

  private readonly hit: HitState = new HitState();
  private readonly type: string | undefined;
  private readonly burst: BurstShape | null;
  private readonly rings: RingShape[];
  private readonly sizeSpan: number;
  private readonly spreadNepers: number;
  private readonly placement: Placement;

  constructor(bus: BusContext, sources: ModSources, recipe: HitRecipe, air: AirAbsorption | null) {
    super(bus, sources, recipe, air);
    const { burst, rings = [], rangeDb, spreadDb = 0, scatter } = recipe;
    this.type = recipe.type;
    this.burst = burst ? new BurstShape(bus, sources, burst) : null;
    // The band engine plays a burst a little after it is asked to, so the rings wait for it.
    this.rings = rings.map((ring) => new RingShape(sources, ring, burst ? NOISE_DELAY_SAMPLES : 0));
    this.sizeSpan = dbToGain(SIZE_EXPONENT * rangeDb) - 1;
    this.spreadNepers = spreadDb * NEPERS_PER_DB;
    this.placement = new Placement(this.pan, scatter);
  }

  /**
   * Triggers the hits of one update. V8 boxes every number in a function until that has run often, which for rare hits
   * would take many minutes. So all their arithmetic is in this one, which runs in each update.
   */
  trigger(times: HitTimes, delaySamples: number): void {
    const { bus, air, hit, rings, level, placement, type, burst: shape } = this;
    const { random, noiseMixer, resonators, outlets, events, sampleRate, updateSamples } = bus;
    while (times.next()) {
      if (bus.hitsLeft === 0 || !this.updateLevelAndPan()) continue;
      bus.hitsLeft--;
      const draws = random.uniforms(shape === null ? 4 : 5);
      const pitch = draws[0] - draws[1];
      // Hits in a cluster share a pan, and have similar colours.
      if (times.follows && hit.pan === hit.pan) hit.pitch = 0.7 * hit.pitch + 0.5 * pitch;
      else {
        hit.pitch = pitch;
        placement.side = 2 * draws[2] - 1;
        placement.update();
        hit.pan = (this.source ?? placement).pan;
      }
      hit.amplitude = level.value * Math.exp(-Math.log(1 + this.sizeSpan * draws[3]) / SIZE_EXPONENT);
      if (this.spreadNepers > 0) {
        // The Box-Muller transform. It replaces only the first two draws, which have been used.
        random.uniforms(2);
        const normal = Math.sqrt(-2 * Math.log(1 - draws[0])) * Math.cos(TWO_PI * draws[1]);
        hit.amplitude *= Math.exp(this.spreadNepers * Math.max(-MAX_DEVIATIONS, Math.min(MAX_DEVIATIONS, normal)));
      }
      hit.waitSamples = (delaySamples + times.position * (updateSamples - delaySamples)) | 0;
      let outlet = null;
      if (outlets !== null) {
        const isCall = this.source !== null;
        outlets.amplitude = hit.amplitude;
        outlet = outlets.open((this.source ?? placement).point, isCall || times.follows, isCall);
      }
      if (shape !== null) {
        const { colour, tailRate } = shape;
        shape.pitch.update();
        colour.octaves = shape.pitch.value + shape.octaves * hit.pitch;
        colour.air = air === null ? null : air.powerGains;
        const burst = noiseMixer.addBurst(colour);
        const rate = shape.fastestRate * Math.exp(-shape.logSpread * draws[4]);
        const power = hit.amplitude * hit.amplitude;
        burst.directDecay = Math.exp(-rate);
        burst.tailDecay = Math.exp(-tailRate);
        // Each step then gets the mean of the decay over it, so the energy is the same at every sample rate.
        burst.direct = (power * (1 / burst.directDecay - 1)) / rate;
        burst.tail = (power * shape.tailPower * (1 / burst.tailDecay - 1)) / tailRate;
        burst.risen = burst.risePerStep = shape.risePerStep;
        burst.pan = hit.pan;
        burst.outlet = outlet;
        burst.waitSteps = (hit.waitSamples / STEP_SAMPLES) | 0;
        burst.updateRank();
        shape.spectrum?.apply(noiseMixer.mix.colours.data, burst.row);
      }
      for (let i = 0; i < rings.length; i++) {
        const set = rings[i];
        const count = (set.count + random.uniforms(1)[0]) | 0;
        set.pitch.update();
        for (let ring = 0; ring < count; ring++) {
          const draws = random.uniforms(3);
          // Stratified sampling spreads the rings over the range.
          const octaves = (set.octaves * (ring + draws[0])) / count;
          const hz = set.lowestHz * Math.exp(Math.LN2 * (octaves + set.pitch.value));
          if (hz < MIN_GLIDING_HZ || hz >= MAX_GLIDING_FREQUENCY * sampleRate) continue;
          // Van den Doel's bubble: a radius of r metres rings at 3/r Hz, and rises by a tenth of its rate of decay.
          const perRadius = hz / 3;
          const decay = set.q > 0 ? (Math.PI * hz) / set.q : perRadius * (0.13 + 0.0072 * Math.sqrt(perRadius));
          const voice = resonators.add();
          voice.real = (draws[1] < 0.5 ? -1 : 1) * hit.amplitude * set.gain * Math.exp(set.nepersPerOctave * octaves);
          if (air !== null) {
            air.probe = hz;
            air.attenuate();
            voice.real *= air.probe;
          }
          voice.hz = hz;
          voice.hzPerBlock = draws[2] < set.rising ? (0.1 * decay * hz * CONTROL_BLOCK_SAMPLES) / sampleRate : 0;
          voice.radius = Math.exp(-decay / sampleRate);
          voice.pan = hit.pan;
          voice.outlet = outlet;
          voice.waitSamples = hit.waitSamples + set.delaySamples;
        }
      }
      // A hit that has joined the whole of a place does not stand out.
      if (type !== undefined && events.isWanted && (outlet !== null || !outlets?.isInUse)) this.log(type, outlet);
    }
  }

  private log(type: string, outlet: Outlet | null): void {
    const { hit } = this;
    const { events, width, fade } = this.bus;
    events.next.type = type;
    events.next.frame = events.clock.frame + hit.waitSamples + (this.burst === null ? 0 : NOISE_DELAY_SAMPLES);
    events.next.level = hit.amplitude * fade.level;
    events.next.pan = hit.pan * width.value;
    events.point = outlet && outlet.point;
    events.add();
  }
}
