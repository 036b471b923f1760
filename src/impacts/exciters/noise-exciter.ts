// The exciter for rolling, scraping and sliding: band-passed white noise with sparse random impulses. Its gain is
// normalised by the object's response, so that the output level depends only on the motion.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { Random } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { ModeList } from "../../synthesis/modes/mode-list.js";
import { CONTACT_DECAY_RATE, modeEnergy } from "../objects/surface.js";
import type { ContactAction } from "../protocol.js";
import { ContactFilter, filterPower } from "./contact-filter.js";
import { ContactLevel, MAX_SPEED } from "./contact-level.js";
import type { Motion } from "./motion.js";
import { StickSlip } from "./stick-slip.js";

interface ActionProfile {
  /** The filter's centre at 1 m/s, and the exponent by which it follows the speed. */
  readonly centreHz: number;
  readonly speedExponent: number;
  readonly lowpassRatio: number;
  /** At 1 m/s. */
  readonly bumpsPerSecond: number;
  /** The bumps' share of the power, on the smoothest surface and on the roughest. */
  readonly bumpiness: readonly [number, number];
  /** The depths of amplitude modulation by the ball's rotation, and by random patches of the surface. */
  readonly wobble: number;
  readonly patchiness: number;
  /** Whether it catches and slips. */
  readonly catches?: boolean;
  /** What the contact adds to every mode's rate of decay. */
  readonly addedDecayRate: number;
}

// A scraper follows the surface, so its spectrum scales with speed. A ball bridges the ridges and hits only the high
// spots. A finger is soft and wide, so it smooths them.
const PROFILES: Readonly<Record<ContactAction, ActionProfile>> = {
  roll: {
    centreHz: 480,
    speedExponent: 0.35,
    lowpassRatio: 1.5,
    bumpsPerSecond: 70,
    bumpiness: [0.5, 0.95],
    wobble: 0.35,
    patchiness: 0.25,
    addedDecayRate: CONTACT_DECAY_RATE,
  },
  scrape: {
    centreHz: 1300,
    speedExponent: 1,
    lowpassRatio: 5,
    bumpsPerSecond: 900,
    bumpiness: [0.1, 0.5],
    wobble: 0,
    patchiness: 0.25,
    catches: true,
    addedDecayRate: CONTACT_DECAY_RATE,
  },
  rub: {
    centreHz: 900,
    speedExponent: 0.35,
    lowpassRatio: 3,
    bumpsPerSecond: 900,
    bumpiness: [0, 0.2],
    wobble: 0,
    patchiness: 0.15,
    addedDecayRate: 0,
  },
};

const BALL_RADIUS_METRES: number = 0.04;
const PATCH_METRES: number = 0.02;
/** On the roughest surface, a catch lowers the power by this much. */
const CATCH_NEPERS: number = 3.4;
/** The object's power gain is tabulated for filter centres half an octave apart, from this one up. */
const LOWEST_CENTRE_HZ: number = 30;
const HIGHEST_CENTRE_HZ: number = 12000;
const CENTRES: number = 20;

export class NoiseExciter {
  private profile: ActionProfile = PROFILES.roll;
  private readonly filter: ContactFilter = new ContactFilter();
  private readonly random: Random;
  private readonly stickSlip: StickSlip;
  private readonly logGains: Float64Array = new Float64Array(CENTRES);
  private readonly noiseState: Int32Array = new Int32Array(1);
  private radius: number = NaN;
  private readonly level: ContactLevel = new ContactLevel();
  private rotation: number = NaN;
  private patch: number = NaN;
  private noiseGain: number = NaN;
  private bumpGain: number = NaN;
  /** A sample has a bump if 24 random bits come to less than this. */
  private bumpThreshold: number = 0;
  /** The gain that brings the object's output to an RMS level of 1. */
  private makeup: number = NaN;
  private nextMakeup: number = NaN;
  private gain: number = NaN;
  private nextGain: number = NaN;

  constructor(
    private readonly motion: Motion,
    private readonly sampleRate: number,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.stickSlip = new StickSlip(this.random);
    this.noiseState[0] = this.random.between(-(2 ** 31), 2 ** 31) | 1;
    this.rotation = this.random.uniform();
    this.patch = this.gain = this.nextGain = 0;
  }

  /** `lists` are all the modes that the force will drive. */
  load(action: ContactAction, lists: ModeList[], size: number): void {
    const { sampleRate } = this;
    this.profile = PROFILES[action];
    this.radius = BALL_RADIUS_METRES * size;
    this.filter.lowpassRatio = this.profile.lowpassRatio;
    this.filter.retune();
    for (let centre = 0; centre < CENTRES; centre++) {
      const centreHz = LOWEST_CENTRE_HZ * 2 ** (centre / 2);
      let power = 0;
      for (const list of lists) {
        for (let i = 0; i < list.count; i++)
          power +=
            sampleRate *
            modeEnergy(list, i, this.profile.addedDecayRate) *
            filterPower(list.hz[i] / centreHz, this.profile.lowpassRatio);
      }
      this.logGains[centre] = -Math.log(power) / 2;
    }
    this.readMotion();
    this.makeup = this.nextMakeup;
  }

  /** Call once per control block. With `isFirst`, the gain starts at its target instead of ramping to it. */
  update(isFirst: boolean): void {
    const { motion, profile, level, stickSlip } = this;
    this.makeup = this.nextMakeup;
    if (motion.speed !== level.speed || motion.force !== level.force || motion.roughness !== level.roughness)
      this.readMotion();
    const metres = (Math.min(MAX_SPEED, motion.speed) * CONTROL_BLOCK_SAMPLES) / this.sampleRate;
    this.rotation = (this.rotation + metres / (TWO_PI * this.radius)) % 1;
    const fresh = Math.min(1, metres / PATCH_METRES);
    this.patch += Math.sqrt(3 * fresh * (2 - fresh)) * (2 * this.random.uniforms(1)[0] - 1) - fresh * this.patch;
    const spread = profile.patchiness * motion.roughness;
    let modulation =
      Math.exp(spread * (Math.min(2, this.patch) - spread)) * (1 + profile.wobble * Math.sin(TWO_PI * this.rotation));
    if (profile.catches) {
      // A faster scraper meets more catches, and leaves each sooner. A polished surface has none.
      stickSlip.seconds = (Math.sqrt(Math.min(MAX_SPEED, motion.speed)) * CONTROL_BLOCK_SAMPLES) / this.sampleRate;
      stickSlip.depth = 1 - Math.exp(-CATCH_NEPERS * motion.roughness);
      stickSlip.update();
      modulation *= stickSlip.gain;
    }
    if (isFirst) this.makeup = this.nextMakeup;
    this.gain = isFirst ? level.value * modulation : this.nextGain;
    this.nextGain = level.value * modulation;
  }

  /** Writes samples `[from, to)` of the control block. Returns false, and writes nothing, if there is no force. */
  fill(force: Float32Array, from: number, to: number): boolean {
    const { noiseGain, bumpGain, bumpThreshold, noiseState, makeup } = this;
    if (this.gain === 0 && this.nextGain === 0) return false;
    const gain = makeup * this.gain;
    const step = (this.nextMakeup * this.nextGain - gain) / CONTROL_BLOCK_SAMPLES;
    let bits = noiseState[0];
    for (let i = from; i < to; i++) {
      bits ^= bits << 13;
      bits ^= bits >>> 17;
      bits ^= bits << 5;
      let value = noiseGain * bits;
      if ((bits & 0xffffff) < bumpThreshold) {
        // Most bumps are small: the square of a uniform number, with its sign.
        const size = ((bits >> 24) + 0.5) / 128;
        value += bumpGain * size * Math.abs(size);
      }
      force[i] = value;
    }
    noiseState[0] = bits;
    this.filter.apply(force, from, to);
    for (let i = from; i < to; i++) force[i] *= gain + i * step;
    return true;
  }

  private readMotion(): void {
    const { profile, level, logGains, sampleRate } = this;
    const { force, roughness } = this.motion;
    const speed = Math.min(MAX_SPEED, (level.speed = this.motion.speed));
    level.force = force;
    level.roughness = roughness;
    level.update();
    const logSpeed = Math.log(speed);
    // Pressing harder makes each contact stiffer.
    const wantedHz = profile.centreHz * Math.exp(profile.speedExponent * logSpeed) * (0.75 + 0.5 * force);
    const centreHz = Math.max(LOWEST_CENTRE_HZ, Math.min(HIGHEST_CENTRE_HZ, wantedHz));
    const place = 2 * Math.log2(centreHz / LOWEST_CENTRE_HZ);
    const below = place | 0;
    const logGain = logGains[below] + (logGains[below + 1] - logGains[below]) * (place - below);
    this.nextMakeup = Math.exp(logGain);
    this.filter.centre = centreHz / sampleRate;
    const bumpiness = profile.bumpiness[0] + (profile.bumpiness[1] - profile.bumpiness[0]) * roughness;
    const probability = Math.min(1, (profile.bumpsPerSecond * Math.sqrt(speed + 0.01)) / sampleRate);
    this.bumpThreshold = (probability * 2 ** 24) | 0;
    this.bumpGain = Math.sqrt((5 * bumpiness) / probability);
    this.noiseGain = Math.sqrt(3 * (1 - bumpiness)) / 2 ** 31;
  }
}
