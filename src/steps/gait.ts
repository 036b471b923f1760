// Human gait: how often the feet land at a given speed, and how hard and how quickly.
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import type { Controls } from "../engine/signals.js";
import type { Random } from "../math/random.js";
import { DEFAULT_SPEED, type FootstepSignal } from "./protocol.js";

/** A body that a physics engine holds at rest still creeps, so speeds up to this count as standing. */
const STANDING_SPEED: number = 0.05;
const RUNNING_SPEED: number = 2.5;
/** The change from walking to running takes this range of speeds. */
const TRANSITION_SPEEDS: number = 0.4;
/** Nobody is faster. */
const MAX_SPEED: number = 12;
/** A walk at 1.37 m/s has 1.9 steps a second, and the rate goes with the square root of the speed. */
const WALKING_RATE: number = 1.623;
/** A runner gains speed mostly by longer steps. This is in steps a second for each m/s. */
const RUNNING_RATE_SLOPE: number = 0.12;
/** The share by which one foot's steps are longer, and the range of the random share. */
const LIMP: number = 0.012;
const JITTER: number = 0.075;

export class Gait {
  /** The speed that shapes a step. One that is taken while standing is that of an ordinary walk. */
  speed: number = NaN;
  /** From 0, walking, to 1, running. */
  running: number = NaN;
  stepsPerSecond: number = NaN;
  /** The foot that landed last: -1 for the left, and 1 for the right. */
  foot: number = 1;

  /** The share of the present step that has passed, and where the next begins. */
  private phase: number = NaN;
  private due: number = NaN;

  constructor(
    private readonly signals: Controls<FootstepSignal>,
    private readonly sampleRate: number,
    private readonly random: Random,
  ) {
    this.phase = this.due = 1;
  }

  /** Takes up the speed. Returns whether it is above that of standing. */
  update(): boolean {
    const isMoving = this.signals.speed.value > STANDING_SPEED;
    // A choice between a constant and a fraction in one expression would box the fraction.
    if (isMoving) this.speed = Math.min(MAX_SPEED, this.signals.speed.value);
    else this.speed = DEFAULT_SPEED;
    const { speed } = this;
    this.running = Math.max(0, Math.min(1, 1 + (speed - RUNNING_SPEED) / TRANSITION_SPEEDS));
    this.stepsPerSecond =
      WALKING_RATE * Math.sqrt(Math.min(speed, RUNNING_SPEED)) +
      RUNNING_RATE_SLOPE * Math.max(0, speed - RUNNING_SPEED);
    return isMoving;
  }

  /**
   * Moves on by a control block, and returns whether a foot is due to land. The phase runs on while standing, so that
   * the first step comes at once after a rest, but not after a speed that was 0 for a moment.
   */
  advance(): boolean {
    const isMoving = this.update();
    if (this.phase === 0) this.due = 1 + LIMP * this.foot + JITTER * (this.random.uniforms(1)[0] - 0.5);
    this.phase += (this.stepsPerSecond * CONTROL_BLOCK_SAMPLES) / this.sampleRate;
    return isMoving && this.phase >= this.due;
  }

  /** The next step is due at once. */
  restart(): void {
    this.phase = this.due;
  }

  /** The other foot has landed. */
  land(): void {
    this.foot = -this.foot;
    this.phase = 0;
  }
}
