// The stick-slip exciter for rubbing: a finger with a Stribeck friction curve keeps one mode in self-oscillation, and
// the resulting force drives all the modes.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { Random, deriveSeed, nextLcg } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Tuning } from "../../synthesis/modes/driven-modes.js";
import type { ModeList } from "../../synthesis/modes/mode-list.js";
import { modeEnergy } from "../objects/surface.js";
import { ContactFilter, filterPower } from "./contact-filter.js";
import { ContactLevel } from "./contact-level.js";
import type { Motion } from "./motion.js";

// Stribeck's curve: friction falls from its static to its sliding value as the slip passes this many m/s.
const STATIC_FRICTION: number = 0.8;
const SLIDING_FRICTION: number = 0.2;
const STRIBECK_SPEED: number = 0.1;
/** Skin creeps at about this speed while it sticks. */
const CREEP_SPEED: number = 0.006;
/** A faster finger would slip all the time, so its speed saturates here. */
const GRIP_SPEED: number = 0.13;
/** The normal force over the mode's mass, in m/s², at a `force` of 1. */
const FULL_PRESSURE: number = 48;
/** The output amplitude of a mode whose peak velocity is 1 m/s. */
const LOUDNESS: number = 2.6;
/** The gains of the friction's harmonics, and of its noise, into the surface bank. */
const HARMONICS_LEVEL: number = 0.0022;
const NOISE_LEVEL: number = 0.004;
/** The finger adds this decay rate, in nepers per second, to all modes but the rubbed one. */
const FINGER_RATE: number = 80;
const RIM_RADIUS_METRES: number = 0.025;
/** The power that is left where a node of the mode faces the listener. */
const PULSE_FLOOR: number = 0.03;
/** A wet finger grips differently along the rim. Each pulse is up to this many nepers louder or softer, and faster or slower. */
const SWELL_SPREAD: number = 0.5;
const PACE_SPREAD: number = 0.15;
/** It brings the mean power of the pulses back to 1. */
const SWELL_MAKEUP: number = Math.sqrt((2 * SWELL_SPREAD) / Math.sinh(2 * SWELL_SPREAD));
/** The time constant with which a pulse takes its new level. */
const SWELL_SECONDS: number = 0.04;
const LOWPASS_RATIO: number = 3;
const MEAN_PULSE_POWER: number = (1 + PULSE_FLOOR) / 2;
/** A finger is slow and may be light, so the tone is no softer than at this speed and this force. */
const LEAST_SPEED: number = 0.25;
const LEAST_FORCE: number = 0.1;
/** Below this, the tone fades away with the speed. */
const FADING_SPEED: number = 0.06;
/** In nepers per second. Below the first, a mode self-oscillates readily. Above the second, it may not at all. */
const OSCILLATING_RATE: number = 8;
const OVERDAMPED_RATE: number = 12;
/** The time constant over which the mode's squared velocity is averaged. */
const RMS_SECONDS: number = 0.03;

export class FrictionExciter {
  /** The mode turns with the finger, so its level at the listener pulses. */
  pulse: number = NaN;
  /** An output gain that makes the tone as loud as the other actions. It is held once the finger has left. */
  gain: number = NaN;
  /** The gain of the sliding noise, which makes up the level that a damped object lacks in tone. */
  slideGain: number = NaN;

  private readonly filter: ContactFilter = new ContactFilter();
  private readonly level: ContactLevel = new ContactLevel();
  private readonly noiseState: Int32Array;
  private readonly random: Random;
  /** The mode's velocity, its displacement times its frequency, and the control block's sum of squared velocities. */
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
  private swell: number = NaN;
  private nextSwell: number = NaN;
  private pace: number = NaN;

  constructor(
    private readonly motion: Motion,
    private readonly tuning: Tuning,
    private readonly sampleRate: number,
    seed: number,
  ) {
    this.noiseState = Int32Array.of(deriveSeed(seed, 2));
    this.random = new Random(seed, 3);
    this.filter.lowpassRatio = LOWPASS_RATIO;
    this.turns = this.meanSquare = this.slideGain = 0;
    this.pulse = this.gain = this.swell = this.nextSwell = this.pace = 1;
  }

  load(modes: ModeList, surface: ModeList, pitchHz: number, size: number): void {
    // The rubbed mode is the strongest one at the pitch, or failing that the strongest of all.
    const score = (i: number): number => modeEnergy(modes, i) * (Math.abs(modes.hz[i] / pitchHz - 1) < 0.01 ? 1e4 : 1);
    let rubbed = 0;
    for (let i = 1; i < modes.count; i++) if (score(i) > score(rubbed)) rubbed = i;
    for (let i = 0; i < modes.count; i++) if (i !== rubbed) modes.rates[i] += FINGER_RATE;
    this.hz = modes.hz[rubbed];
    this.rate = modes.rates[rubbed];
    this.radius = RIM_RADIUS_METRES * size;
    const response = Math.abs(modes.amplitudes[rubbed]) * Math.sqrt(filterPower(1, LOWPASS_RATIO)) * this.sampleRate;
    this.modesGain = response > 0 ? LOUDNESS / response : 0;
    let energy = 0;
    for (let i = 0; i < surface.count; i++) energy += modeEnergy(surface, i);
    // The surface passes about this much over 20 kHz, at any sample rate.
    this.surfaceGain = Math.sqrt(10000 / energy) / this.sampleRate;
  }

  /** Call when rubbing replaces another action. The mode starts at rest, and at the peak of a pulse. */
  restart(): void {
    this.state.fill(0);
    this.meanSquare = this.turns = 0;
    this.pulse = this.swell = this.nextSwell = 1;
    this.readControls();
    this.matchLevel();
  }

  readControls(): void {
    const { motion, tuning, sampleRate } = this;
    const turnsPerSample = (this.hz * tuning.pitchRatio) / sampleRate;
    const poleRadius = Math.exp(-(this.rate * tuning.rateScale + tuning.releaseRate) / sampleRate);
    this.poleRe = poleRadius * Math.cos(TWO_PI * turnsPerSample);
    this.poleIm = poleRadius * Math.sin(TWO_PI * turnsPerSample);
    this.filter.centre = turnsPerSample;
    this.speed = GRIP_SPEED * Math.tanh(motion.speed / GRIP_SPEED);
    this.pressure = FULL_PRESSURE * motion.force * motion.force;
  }

  update(isTouching: boolean): void {
    const { sampleRate } = this;
    this.readControls();
    if (isTouching) this.matchLevel();
    this.state[2] = 0;
    // There are four pulses per revolution. After the release, the pattern drifts to the nearest maximum.
    const laps =
      ((isTouching ? this.speed : CREEP_SPEED) * CONTROL_BLOCK_SAMPLES) / sampleRate / (TWO_PI * this.radius);
    const before = this.turns;
    if (isTouching) this.turns = (this.turns + 4 * laps * this.pace) % 1;
    else this.turns += Math.min(1, 40 * laps) * (Math.round(this.turns) - this.turns);
    // The next pulse is drawn in the trough before it.
    if (before < 0.5 && this.turns >= 0.5) {
      const draws = this.random.uniforms(2);
      this.nextSwell = SWELL_MAKEUP * Math.exp(SWELL_SPREAD * (2 * draws[0] - 1));
      this.pace = Math.exp(PACE_SPREAD * (2 * draws[1] - 1));
    }
    this.swell += (this.nextSwell - this.swell) * Math.min(1, CONTROL_BLOCK_SAMPLES / sampleRate / SWELL_SECONDS);
    this.pulse = this.swell * Math.sqrt(PULSE_FLOOR + (1 - PULSE_FLOOR) * Math.cos(Math.PI * this.turns) ** 2);
  }

  /** Writes samples `[from, to)` of both forces. Returns false if there are none. */
  fill(modes: Float32Array, surface: Float32Array, from: number, to: number, isTouching: boolean): boolean {
    const { state, noiseState, speed, poleRe, poleIm, sampleRate } = this;
    const pressure = isTouching ? this.pressure : 0;
    let velocity = state[0];
    let displacement = state[1];
    let squares = state[2];
    if (Math.abs(velocity) + Math.abs(displacement) < 1e-9) {
      state.fill(0);
      if (pressure * speed === 0) return false;
    }
    for (let i = from; i < to; i++) {
      const free = velocity * poleRe - displacement * poleIm;
      displacement = velocity * poleIm + displacement * poleRe;
      const slip = speed - free;
      const square = slip * slip;
      const stickiness = Math.exp(-square / STRIBECK_SPEED ** 2);
      const friction = SLIDING_FRICTION + (STATIC_FRICTION - SLIDING_FRICTION) * stickiness;
      modes[i] = (pressure * friction * slip) / Math.sqrt(Math.sqrt(square * square + CREEP_SPEED ** 4));
      velocity = free + modes[i] / sampleRate;
      squares += velocity * velocity;
    }
    state[0] = velocity;
    state[1] = displacement;
    state[2] = squares;
    if (pressure === 0) return false;
    this.filter.apply(modes, from, to);
    const harmonics = HARMONICS_LEVEL * this.surfaceGain;
    const hiss =
      NOISE_LEVEL * this.surfaceGain * this.motion.roughness * Math.sqrt((speed * pressure * sampleRate) / 44100);
    let bits = noiseState[0];
    for (let i = from; i < to; i++) {
      bits = nextLcg(bits);
      surface[i] = harmonics * modes[i] + (hiss * bits) / 2 ** 31;
      modes[i] *= this.modesGain;
    }
    noiseState[0] = bits;
    return true;
  }

  /** Sets the gains. In steady oscillation, the mode's peak velocity equals the finger's speed. */
  private matchLevel(): void {
    const { level, motion, speed } = this;
    level.speed = Math.max(LEAST_SPEED, motion.speed);
    level.force = Math.max(LEAST_FORCE, motion.force);
    level.roughness = motion.roughness;
    level.update();
    const fullLevel = LOUDNESS * Math.max(FADING_SPEED, speed) * Math.sqrt(MEAN_PULSE_POWER / 2);
    this.gain = level.value / fullLevel;
    this.meanSquare += (this.state[2] - CONTROL_BLOCK_SAMPLES * this.meanSquare) / (RMS_SECONDS * this.sampleRate);
    if (this.meanSquare < 1e-20) this.meanSquare = 0;
    const lacking = Math.max(0, 1 - (2 * this.meanSquare) / (speed * speed + 1e-12));
    const excessDamping = (this.rate * this.tuning.rateScale - OSCILLATING_RATE) / (OVERDAMPED_RATE - OSCILLATING_RATE);
    this.slideGain = (Math.max(0, Math.min(1, excessDamping)) * Math.sqrt(lacking / MEAN_PULSE_POWER)) / this.gain;
  }
}
