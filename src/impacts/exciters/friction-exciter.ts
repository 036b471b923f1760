import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { deriveSeed, nextLcg } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Tuning } from "../../synthesis/modes/driven-modes.js";
import type { ModeList } from "../../synthesis/modes/mode-list.js";
import { ContactFilter, filterPower } from "./contact-filter.js";
import { ContactLevel } from "./contact-level.js";
import type { Motion } from "./motion.js";
import { ringEnergy } from "../objects/surface.js";

// Stribeck's curve: friction falls from its static to its sliding value as the slip passes this many m/s.
const STATIC_FRICTION: number = 0.8;
const SLIDING_FRICTION: number = 0.2;
const STRIBECK_SPEED: number = 0.1;
/** Skin creeps at about this speed while it sticks. */
const CREEP_SPEED: number = 0.006;
/** A faster finger would skate, so its speed levels off here. */
const GRIP_SPEED: number = 0.13;
/** The normal force over the mode's mass, in m/s², at a `force` of 1. */
const FULL_PRESSURE: number = 48;
/** The amplitude of a mode that swings at 1 m/s. */
const LOUDNESS: number = 2.6;
/** What the surfaces pass of the friction's harmonics, and of its noise. */
const HARMONICS_LEVEL: number = 0.0022;
const NOISE_LEVEL: number = 0.004;
/** The finger damps the modes that it does not keep singing, by this many nepers per second. */
const FINGER_RATE: number = 80;
const RIM_RADIUS_METRES: number = 0.025;
/** The power that is left where a node of the mode faces the listener. */
const PULSE_FLOOR: number = 0.03;
const TOP_RATIO: number = 3;
const MEAN_PULSE_POWER: number = (1 + PULSE_FLOOR) / 2;
/** A finger is slow and may be light, so the tone is no softer than at this speed and this force. */
const LEAST_SPEED: number = 0.25;
const LEAST_FORCE: number = 0.1;
/** Below this, the tone fades away with the speed. */
const FADING_SPEED: number = 0.06;
/** In nepers per second. A mode with less loss than the first sings readily. From the second, it may not sing at all. */
const READY_RATE: number = 8;
const RELUCTANT_RATE: number = 12;
/** Over which the mode's swing is averaged. */
const SWING_SECONDS: number = 0.03;

/** A finger that sticks and slips on one mode. The force that keeps that mode singing then drives them all. */
export class Friction {
  /** The mode turns with the finger, so its level at the listener pulses. */
  pulse: number = NaN;
  /** For the output: it makes the tone as loud as the other actions. It stays as it is once the finger has left. */
  gain: number = NaN;
  /** For the force of sliding, which makes up what a damped object lacks in tone. */
  slideGain: number = NaN;

  private readonly filter: ContactFilter = new ContactFilter();
  private readonly level: ContactLevel = new ContactLevel();
  private readonly dice: Int32Array;
  /** The mode's velocity, and its displacement times its frequency; then the tick's sum of squared velocities. */
  private readonly state: Float64Array = new Float64Array(3);
  private meanSquare: number = NaN;
  private hz: number = NaN;
  private rate: number = NaN;
  private radius: number = NaN;
  private modesGain: number = NaN;
  private surfaceGain: number = NaN;
  private poleRe: number = NaN;
  private poleIm: number = NaN;
  private speed: number = NaN;
  private pressure: number = NaN;
  private turns: number = NaN;

  constructor(
    private readonly motion: Motion,
    private readonly tuning: Tuning,
    private readonly sampleRate: number,
    seed: number,
  ) {
    this.dice = Int32Array.of(deriveSeed(seed, 2));
    this.filter.topRatio = TOP_RATIO;
    this.turns = this.meanSquare = this.slideGain = 0;
    this.pulse = this.gain = 1;
  }

  load(modes: ModeList, surface: ModeList, pitchHz: number, size: number): void {
    // The strongest mode on the note sings, or failing that the strongest of all.
    const worth = (i: number): number => ringEnergy(modes, i) * (Math.abs(modes.hz[i] / pitchHz - 1) < 0.01 ? 1e4 : 1);
    let singer = 0;
    for (let i = 1; i < modes.count; i++) if (worth(i) > worth(singer)) singer = i;
    for (let i = 0; i < modes.count; i++) if (i !== singer) modes.rates[i] += FINGER_RATE;
    this.hz = modes.hz[singer];
    this.rate = modes.rates[singer];
    this.radius = RIM_RADIUS_METRES * size;
    const response = Math.abs(modes.amplitudes[singer]) * Math.sqrt(filterPower(1, TOP_RATIO)) * this.sampleRate;
    this.modesGain = response > 0 ? LOUDNESS / response : 0;
    let energy = 0;
    for (let i = 0; i < surface.count; i++) energy += ringEnergy(surface, i);
    // The surface passes about this much over 20 kHz, at any sample rate.
    this.surfaceGain = Math.sqrt(10000 / energy) / this.sampleRate;
  }

  /** The finger takes over from another action: the mode is still, and at the top of a pulse. */
  restart(): void {
    this.state.fill(0);
    this.meanSquare = this.turns = 0;
    this.pulse = 1;
    this.follow();
    this.matchLevel();
  }

  /** Takes up the motion and the tuning. */
  follow(): void {
    const { motion, tuning, sampleRate } = this;
    const turnsPerSample = (this.hz * tuning.pitchRatio) / sampleRate;
    const kept = Math.exp(-(this.rate * tuning.rateScale + tuning.releaseRate) / sampleRate);
    this.poleRe = kept * Math.cos(TWO_PI * turnsPerSample);
    this.poleIm = kept * Math.sin(TWO_PI * turnsPerSample);
    this.filter.centre = turnsPerSample;
    this.speed = GRIP_SPEED * Math.tanh(motion.speed / GRIP_SPEED);
    this.pressure = FULL_PRESSURE * motion.force * motion.force;
  }

  tick(isTouching: boolean): void {
    const { sampleRate } = this;
    this.follow();
    if (isTouching) this.matchLevel();
    this.state[2] = 0;
    // Four pulses a lap. Let go, the pattern drifts on to where it is next loudest.
    const laps =
      ((isTouching ? this.speed : CREEP_SPEED) * CONTROL_BLOCK_SAMPLES) / sampleRate / (TWO_PI * this.radius);
    if (isTouching) this.turns = (this.turns + 4 * laps) % 1;
    else this.turns += Math.min(1, 40 * laps) * (Math.round(this.turns) - this.turns);
    this.pulse = Math.sqrt(PULSE_FLOOR + (1 - PULSE_FLOOR) * Math.cos(Math.PI * this.turns) ** 2);
  }

  /** Writes samples `[from, to)` of both forces. Returns false if there are none. */
  fill(modes: Float32Array, surface: Float32Array, from: number, to: number, isTouching: boolean): boolean {
    const { state, dice, speed, poleRe, poleIm, sampleRate } = this;
    const pressure = isTouching ? this.pressure : 0;
    let velocity = state[0];
    let swing = state[1];
    let squares = state[2];
    if (Math.abs(velocity) + Math.abs(swing) < 1e-9) {
      state.fill(0);
      if (pressure * speed === 0) return false;
    }
    for (let i = from; i < to; i++) {
      const free = velocity * poleRe - swing * poleIm;
      swing = velocity * poleIm + swing * poleRe;
      const slip = speed - free;
      const square = slip * slip;
      const stickiness = Math.exp(-square / STRIBECK_SPEED ** 2);
      const friction = SLIDING_FRICTION + (STATIC_FRICTION - SLIDING_FRICTION) * stickiness;
      modes[i] = (pressure * friction * slip) / Math.sqrt(Math.sqrt(square * square + CREEP_SPEED ** 4));
      velocity = free + modes[i] / sampleRate;
      squares += velocity * velocity;
    }
    state[0] = velocity;
    state[1] = swing;
    state[2] = squares;
    if (pressure === 0) return false;
    this.filter.apply(modes, from, to);
    const harmonics = HARMONICS_LEVEL * this.surfaceGain;
    const hiss =
      NOISE_LEVEL * this.surfaceGain * this.motion.roughness * Math.sqrt((speed * pressure * sampleRate) / 44100);
    let bits = dice[0];
    for (let i = from; i < to; i++) {
      bits = nextLcg(bits);
      surface[i] = harmonics * modes[i] + (hiss * bits) / 2 ** 31;
      modes[i] *= this.modesGain;
    }
    dice[0] = bits;
    return true;
  }

  /** A mode in full song swings at the finger's speed. */
  private matchLevel(): void {
    const { level, motion, speed } = this;
    level.speed = Math.max(LEAST_SPEED, motion.speed);
    level.force = Math.max(LEAST_FORCE, motion.force);
    level.roughness = motion.roughness;
    level.update();
    const fullLevel = LOUDNESS * Math.max(FADING_SPEED, speed) * Math.sqrt(MEAN_PULSE_POWER / 2);
    this.gain = level.value / fullLevel;
    this.meanSquare += (this.state[2] - CONTROL_BLOCK_SAMPLES * this.meanSquare) / (SWING_SECONDS * this.sampleRate);
    if (this.meanSquare < 1e-20) this.meanSquare = 0;
    const lacking = Math.max(0, 1 - (2 * this.meanSquare) / (speed * speed + 1e-12));
    const reluctance = (this.rate * this.tuning.rateScale - READY_RATE) / (RELUCTANT_RATE - READY_RATE);
    this.slideGain = (Math.max(0, Math.min(1, reluctance)) * Math.sqrt(lacking / MEAN_PULSE_POWER)) / this.gain;
  }
}
