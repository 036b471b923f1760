// One step, as a force that drives a floor (Turchet, Applied Acoustics 2016). The heel lands, and then the sole. Each
// strikes what is solid, and sets off grains and bubbles at a rate that follows the rise of the force.
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { EngineSetup } from "../engine/engine.js";
import type { Random } from "../math/random.js";
import { NEPERS_PER_DB } from "../math/scalars.js";
import { EventClock } from "../synthesis/event-clock.js";
import { type GlidingModes, MAX_GLIDING_FREQUENCY } from "../synthesis/modes/gliding-modes.js";
import type { Gait } from "./gait.js";
import { DEFAULT_SPEED, DEFAULT_WEIGHT, type FootstepSignal } from "./protocol.js";
import type { Layer, Shoe, Surface } from "./surfaces.js";

/** The energy of an ordinary step, in amplitude squared times seconds. */
const STEP_ENERGY: number = 0.00016;
/**
 * The bank runs this much below the output. It then drops a sinusoid at -74 dBFS, where the rest of the step masks it,
 * and so has far fewer to ring.
 */
export const BANK_TO_OUTPUT: number = 4;
/** No speed and weight make a step's amplitude more than this many times an ordinary one's. */
const MAX_LEVEL: number = 2.2;
/** The sole lands a fifth of a step after the heel, which is this long in an ordinary walk. */
const SOLE_SECONDS: number = 0.1;
/** A tread does not touch all at once, so the modes of one contact begin within this time. */
const TOUCH_SECONDS: number = 0.0015;
const ORDINARY_STEPS_PER_SECOND: number = 1.92;
/** Loose ground is at rest after this many of its time constants. */
const SETTLING: number = 8;
/** Loose ground gives way in slips, which last about this long. */
const SLIP_SECONDS: number = 0.009;
/** No two patches of ground are the same, so the slope of the spectrum varies by this many nepers an octave. */
const TILT_RANGE: number = 0.5;
/** In place of a mode's index. */
const GRAIN: number = -1;

export class Footfall {
  isActive: boolean = false;
  /** The amplitude relative to an ordinary step's. It is known after the first `advance`. */
  level: number = NaN;
  velocity: number = NaN;

  private surface!: Surface;
  private shoe!: Shoe;
  private readonly clock: EventClock;
  private readonly touchSamples: number;
  private age: number = 0;
  /** The span in hand: its length in samples, and its ends in seconds from the heel. */
  private samples: number = 0;
  private from: number = NaN;
  private to: number = NaN;
  /** These are drawn for each step. `duration` scales its times, and `pitch` its frequencies. */
  private duration: number = NaN;
  private pitch: number = NaN;
  private contactSeconds: number = NaN;
  private soleSeconds: number = NaN;
  private soleShare: number = NaN;
  private tilt: number = NaN;
  private slip: number = NaN;
  /** The next grain's energy against the mean, and the next sinusoid's start in the span. */
  private grainEnergy: number = NaN;
  private wait: number = 0;

  constructor(
    private readonly setup: EngineSetup<FootstepSignal>,
    private readonly gait: Gait,
    private readonly modes: GlidingModes,
    private readonly random: Random,
  ) {
    this.clock = new EventClock(random, 0);
    this.clock.restart(false);
    this.touchSamples = Math.ceil(TOUCH_SECONDS * setup.sampleRate);
  }

  /** Set `velocity` first. */
  begin(surface: Surface, shoe: Shoe): void {
    this.surface = surface;
    this.shoe = shoe;
    this.age = 0;
    this.isActive = true;
  }

  /** Adds the sinusoids that begin in the next `samples`, which end with the control block. */
  advance(samples: number): void {
    const { surface, shoe, gait } = this;
    const { sampleRate, signals } = this.setup;
    const draws = this.random.uniforms(this.age === 0 ? 8 : 2);
    // In a method of its own, this would run too seldom to be compiled, and would box its numbers.
    if (this.age === 0) {
      const { running, foot } = gait;
      const weight = signals.weight.value / DEFAULT_WEIGHT;
      const size = Math.max(0.1, Math.min(20, weight));
      const effort = Math.sqrt((weight * gait.speed) / DEFAULT_SPEED) * (1 - 0.15 * running);
      this.level = this.velocity * Math.min(MAX_LEVEL, effort) * (0.88 + 0.07 * foot + 0.24 * draws[2]);
      const pace = Math.min(1.3, ORDINARY_STEPS_PER_SECOND / gait.stepsPerSecond);
      this.duration = pace * (1 - 0.3 * running) * (0.92 + 0.16 * draws[3]);
      this.pitch = size ** -0.15 * (0.98 - 0.03 * foot + 0.04 * draws[4]);
      // Hertz's law of contact: a heavier body stays longer, and a faster one less long.
      this.contactSeconds = shoe.contactSeconds * size ** 0.4 * (gait.speed * (this.velocity + 0.01)) ** -0.2;
      // A runner lands almost flat.
      this.soleSeconds = SOLE_SECONDS * this.duration * (1 - 0.7 * running) * (0.88 + 0.05 * foot + 0.24 * draws[5]);
      const odds = (surface.sole / (1 - surface.sole)) * shoe.sole ** surface.hardness * (0.6 + 0.8 * draws[6]);
      this.soleShare = odds / (1 + odds);
      this.tilt = TILT_RANGE * (draws[7] - 0.5);
    }
    if (this.age === 0 || draws[0] * SLIP_SECONDS * sampleRate < samples) this.slip = 2 * draws[1] - 1;
    this.samples = samples;
    this.from = this.age / sampleRate;
    this.to = (this.age += samples) / sampleRate;
    this.isActive = this.to <= this.soleSeconds;
    const isContact = this.from === 0 || (this.from <= this.soleSeconds && !this.isActive);
    if (isContact && surface.hardness > 0) this.strike(shoe.sound);
    for (let i = 0; i < surface.layers.length; i++) {
      const layer = surface.layers[i];
      if (layer.seconds > 0) this.press(layer);
      else if (isContact) this.strike(layer);
    }
  }

  /** This runs too seldom to be compiled, so it leaves all fractions to `ring`, where they are not boxed. */
  private strike(layer: Layer): void {
    for (let i = 0; i < layer.count; i++) {
      this.wait = (37 * i * i) % this.touchSamples;
      this.ring(layer, i);
    }
  }

  /** After each contact the force rises as a critically damped spring's does, at the rate `x exp(-x)`. */
  private press(layer: Layer): void {
    const { clock, soleShare } = this;
    const seconds = layer.seconds * this.duration * this.shoe.sinking;
    const heel = (this.from + this.to) / 2 / seconds;
    const sole = Math.max(0, heel - this.soleSeconds / seconds);
    if (sole > SETTLING) return;
    this.isActive = true;
    const rise = (1 - soleShare) * heel * Math.exp(-heel) + soleShare * sole * Math.exp(-sole);
    // A weaker rise makes both fewer grains and softer ones, so that a step does not end in a few loud clicks.
    const strength = Math.sqrt(rise);
    clock.expected = (0.4 * layer.count * strength * (this.to - this.from)) / seconds;
    while (clock.next()) {
      this.grainEnergy = 2.5 * strength * Math.exp(2 * layer.unevenness * this.slip);
      this.wait = (clock.position * this.samples) | 0;
      this.ring(layer, GRAIN);
    }
  }

  /** Modes keep their frequencies from step to step, and their gains vary with where the foot lands. */
  private ring(layer: Layer, index: number): void {
    const { shoe, soleShare } = this;
    const { sampleRate } = this.setup;
    const draws = this.random.uniforms(5);
    const quantile = 2 * (index === GRAIN ? draws[4] : (index + ((0.5 + 0.618 * index * index) % 1)) / layer.count) - 1;
    const octaves = layer.octaves * Math.sign(quantile) * (1 - Math.sqrt(1 - Math.abs(quantile)));
    // A mode is moved by the foot's load within its own bandwidth.
    const hz = layer.hz * this.pitch * Math.exp(Math.LN2 * octaves + (draws[3] - 0.5) / layer.q);
    if (hz > MAX_GLIDING_FREQUENCY * sampleRate) return;
    const rate = (Math.PI * hz) / layer.q;
    const gain =
      layer === shoe.sound ? this.surface.hardness ** 2 : shoe.impact ** 2 / (1 + (hz * this.contactSeconds) ** 2);
    const share = index === GRAIN ? this.grainEnergy : gain * (this.from === 0 ? 1 - soleShare : soleShare);
    const energy = (STEP_ENERGY * share) / layer.count;
    // The second term keeps the mean energy about the same for any unevenness.
    const nepers = layer.unevenness * (2.45 * (draws[0] - draws[1]) - layer.unevenness) + NEPERS_PER_DB * layer.db;
    const mode = this.modes.add();
    mode.real =
      ((draws[2] < 0.5 ? -2 : 2) / BANK_TO_OUTPUT) *
      this.level *
      Math.sqrt(energy * rate) *
      Math.exp(nepers + this.tilt * octaves);
    mode.hz = hz;
    mode.hzPerBlock = (layer.glide * hz * rate * CONTROL_BLOCK_SAMPLES) / sampleRate;
    mode.radius = Math.exp(-rate / sampleRate);
    mode.pan = 0;
    mode.waitSamples = this.wait;
  }
}
