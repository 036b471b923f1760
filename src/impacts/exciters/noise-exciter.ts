import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { Random } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { ModeList } from "../../synthesis/modes/mode-list.js";
import { ContactFilter, filterPower } from "./contact-filter.js";
import { ContactLevel, FASTEST } from "./contact-level.js";
import type { Motion } from "./motion.js";
import type { ContactAction } from "../protocol.js";
import { TOUCH_RATE, ringEnergy } from "../objects/surface.js";

interface Gait {
  /** The force's centre at 1 m/s, and the power of the speed that it follows. */
  readonly centreHz: number;
  readonly brightening: number;
  readonly topRatio: number;
  /** At 1 m/s. */
  readonly bumpsPerSecond: number;
  /** The bumps' share of the power, on the smoothest surface and on the roughest. */
  readonly bumpiness: readonly [number, number];
  /** How far the level swings with each turn, and from one patch of the surface to the next. */
  readonly wobble: number;
  readonly patchiness: number;
  /** What the contact adds to every mode's rate of decay. */
  readonly touchRate: number;
}

// A scraper reads the surface, whose ridges pass at its speed. A ball bridges them, and drops from one high spot to the next.
// A finger is soft and wide, so it evens them out.
const GAITS: Readonly<Record<ContactAction, Gait>> = {
  roll: {
    centreHz: 480,
    brightening: 0.35,
    topRatio: 1.5,
    bumpsPerSecond: 70,
    bumpiness: [0.5, 0.95],
    wobble: 0.35,
    patchiness: 0.25,
    touchRate: TOUCH_RATE,
  },
  scrape: {
    centreHz: 1300,
    brightening: 1,
    topRatio: 5,
    bumpsPerSecond: 900,
    bumpiness: [0.1, 0.8],
    wobble: 0,
    patchiness: 0.6,
    touchRate: TOUCH_RATE,
  },
  rub: {
    centreHz: 900,
    brightening: 0.35,
    topRatio: 3,
    bumpsPerSecond: 900,
    bumpiness: [0, 0.2],
    wobble: 0,
    patchiness: 0.15,
    touchRate: 0,
  },
};

const BALL_RADIUS_METRES: number = 0.04;
const PATCH_METRES: number = 0.02;
/** The power that an object passes is listed for centres half an octave apart, from here up. */
const LOWEST_CENTRE_HZ: number = 30;
const HIGHEST_CENTRE_HZ: number = 12000;
const CENTRES: number = 20;

/** The force of rolling, scraping or a finger that slides, at the strength that makes any object as loud as the speed asks. */
export class RoughForce {
  private gait: Gait = GAITS.roll;
  private readonly filter: ContactFilter = new ContactFilter();
  private readonly random: Random;
  private readonly logGains: Float64Array = new Float64Array(CENTRES);
  private readonly dice: Int32Array = new Int32Array(1);
  private radius: number = NaN;
  private readonly level: ContactLevel = new ContactLevel();
  private turns: number = NaN;
  private patch: number = NaN;
  private hiss: number = NaN;
  private bump: number = NaN;
  /** A sample has a bump if 24 random bits come to less than this. */
  private bumpOdds: number = 0;
  /** The force at which the object's output has a level of 1. */
  private fit: number = NaN;
  private nextFit: number = NaN;
  private gain: number = NaN;
  private nextGain: number = NaN;

  constructor(
    private readonly motion: Motion,
    private readonly sampleRate: number,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.dice[0] = this.random.between(-(2 ** 31), 2 ** 31) | 1;
    this.turns = this.random.uniform();
    this.patch = this.gain = this.nextGain = 0;
  }

  /** `lists` are all the modes that the force will drive. */
  load(action: ContactAction, lists: ModeList[], size: number): void {
    const { sampleRate } = this;
    this.gait = GAITS[action];
    this.radius = BALL_RADIUS_METRES * size;
    this.filter.topRatio = this.gait.topRatio;
    this.filter.retune();
    for (let centre = 0; centre < CENTRES; centre++) {
      const centreHz = LOWEST_CENTRE_HZ * 2 ** (centre / 2);
      let power = 0;
      for (const list of lists) {
        for (let i = 0; i < list.count; i++)
          power +=
            sampleRate *
            ringEnergy(list, i, this.gait.touchRate) *
            filterPower(list.hz[i] / centreHz, this.gait.topRatio);
      }
      this.logGains[centre] = -Math.log(power) / 2;
    }
    this.follow();
    this.fit = this.nextFit;
  }

  /** `isFirst` starts at full strength, where later ticks move to it. */
  tick(isFirst: boolean): void {
    const { motion, gait, level } = this;
    this.fit = this.nextFit;
    if (motion.speed !== level.speed || motion.force !== level.force || motion.roughness !== level.roughness)
      this.follow();
    const metres = (Math.min(FASTEST, motion.speed) * CONTROL_BLOCK_SAMPLES) / this.sampleRate;
    this.turns = (this.turns + metres / (TWO_PI * this.radius)) % 1;
    const fresh = Math.min(1, metres / PATCH_METRES);
    this.patch += Math.sqrt(3 * fresh * (2 - fresh)) * (2 * this.random.roll(1)[0] - 1) - fresh * this.patch;
    const spread = gait.patchiness * motion.roughness;
    const swing =
      Math.exp(spread * (Math.min(2, this.patch) - spread)) * (1 + gait.wobble * Math.sin(TWO_PI * this.turns));
    if (isFirst) this.fit = this.nextFit;
    this.gain = isFirst ? level.value * swing : this.nextGain;
    this.nextGain = level.value * swing;
  }

  /** Writes samples `[from, to)` of the tick. Returns false, and writes nothing, if there is no force. */
  fill(force: Float32Array, from: number, to: number): boolean {
    const { hiss, bump, bumpOdds, dice, fit } = this;
    if (this.gain === 0 && this.nextGain === 0) return false;
    const gain = fit * this.gain;
    const step = (this.nextFit * this.nextGain - gain) / CONTROL_BLOCK_SAMPLES;
    let bits = dice[0];
    for (let i = from; i < to; i++) {
      bits ^= bits << 13;
      bits ^= bits >>> 17;
      bits ^= bits << 5;
      let value = hiss * bits;
      if ((bits & 0xffffff) < bumpOdds) {
        // Most bumps are small: the square of a uniform number, with its sign.
        const size = ((bits >> 24) + 0.5) / 128;
        value += bump * size * Math.abs(size);
      }
      force[i] = value;
    }
    dice[0] = bits;
    this.filter.apply(force, from, to);
    for (let i = from; i < to; i++) force[i] *= gain + i * step;
    return true;
  }

  private follow(): void {
    const { gait, level, logGains, sampleRate } = this;
    const { force, roughness } = this.motion;
    const speed = Math.min(FASTEST, (level.speed = this.motion.speed));
    level.force = force;
    level.roughness = roughness;
    level.update();
    const logSpeed = Math.log(speed);
    // Pressing harder makes each contact stiffer.
    const wantedHz = gait.centreHz * Math.exp(gait.brightening * logSpeed) * (0.75 + 0.5 * force);
    const centreHz = Math.max(LOWEST_CENTRE_HZ, Math.min(HIGHEST_CENTRE_HZ, wantedHz));
    const place = 2 * Math.log2(centreHz / LOWEST_CENTRE_HZ);
    const below = place | 0;
    const logGain = logGains[below] + (logGains[below + 1] - logGains[below]) * (place - below);
    this.nextFit = Math.exp(logGain);
    this.filter.centre = centreHz / sampleRate;
    const bumpiness = gait.bumpiness[0] + (gait.bumpiness[1] - gait.bumpiness[0]) * roughness;
    const odds = Math.min(1, (gait.bumpsPerSecond * Math.sqrt(speed + 0.01)) / sampleRate);
    this.bumpOdds = (odds * 2 ** 24) | 0;
    this.bump = Math.sqrt((5 * bumpiness) / odds);
    this.hiss = Math.sqrt(3 * (1 - bumpiness)) / 2 ** 31;
  }
}
