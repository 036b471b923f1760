// Strikes that do more than decay. A drum's pitch sags, as the tension that the blow added to its head dies away.
// A shake swells and is made of random collisions, as in Cook's PhISEM (Computer Music Journal 21(3), 1997).
import type { Random } from "../../math/random.js";
import { type ModePool, SERIAL } from "./mode-pool.js";
import { BURST, FLAGS, GROUP_GAIN, GROUP_WORDS, HELD, HZ, RATE, RESIDUAL, SPARE, TUNED } from "./modes.layout.js";

/** The fraction by which the group's modes are still sharp, and the rate at which that decays. */
const SHARPNESS: number = SPARE + 4;
const SAG_RATE: number = SPARE + 5;
/** A shake's collisions per second at its peak, its age in seconds, and their smoothed power, whose mean is 1. */
const COLLISION_RATE: number = SPARE + 6;
const AGE: number = SPARE + 7;
const POWER: number = SPARE + 8;

/** About a sixth of a cent. */
const MIN_SHARPNESS: number = 1e-4;
/** The time constant of one collision's power. */
const CLICK_SECONDS: number = 0.0007;
/** Collisions thin out on both sides of the peak, down to this share. */
const MIN_DENSITY: number = 0.25;
/** Limits the peaks of a shake. */
const MAX_POWER: number = 4;
/** The share of the power that is steady, since some beads are always sliding. */
const SLIDING_SHARE: number = 0.25;
const START_GAIN: number = 0.001;

export class EvolvingStrikes {
  private isActive: boolean = false;

  constructor(
    private readonly pool: ModePool,
    private readonly random: Random,
    private readonly frameSeconds: number,
    /** From the start of a shake to its peak. */
    private readonly riseSeconds: number,
  ) {}

  /** Starts the strike whose groups are those from `first` on. Either number may be 0. */
  begin(first: number, sharpness: number, collisionRate: number): void {
    const { pool } = this;
    const groups = pool.groups.data;
    const words = pool.words();
    for (let group = first * GROUP_WORDS; group < pool.count * GROUP_WORDS; group += GROUP_WORDS) {
      if (collisionRate > 0) {
        groups[group + COLLISION_RATE] = collisionRate;
        groups[group + GROUP_GAIN] = START_GAIN;
        words[group + FLAGS] |= HELD;
      }
      if (words[group + FLAGS] & (BURST | RESIDUAL)) continue;
      groups[group + SHARPNESS] = sharpness;
      // The added tension follows the square of the lowest mode's amplitude.
      groups[group + SAG_RATE] = 2 * groups[first * GROUP_WORDS + RATE];
      for (let at = group + HZ; at < group + HZ + 4; at++) groups[at] *= 1 + sharpness;
    }
    this.isActive = true;
  }

  /** Call at the start of each frame. */
  advance(): void {
    if (!this.isActive) return;
    this.isActive = false;
    const { pool } = this;
    const groups = pool.groups.data;
    for (let group = 0; group < pool.count * GROUP_WORDS; group += GROUP_WORDS) {
      if (groups[group + SHARPNESS] > 0) this.sag(group);
      if (groups[group + COLLISION_RATE] > 0) this.shake(group);
    }
  }

  private sag(group: number): void {
    const groups = this.pool.groups.data;
    const before = groups[group + SHARPNESS];
    const after = before > MIN_SHARPNESS ? before * Math.exp(-groups[group + SAG_RATE] * this.frameSeconds) : 0;
    groups[group + SHARPNESS] = after;
    for (let at = group + HZ; at < group + HZ + 4; at++) groups[at] *= (1 + after) / (1 + before);
    this.pool.words()[group + FLAGS] &= ~TUNED;
    this.isActive = true;
  }

  private shake(group: number): void {
    const groups = this.pool.groups.data;
    const words = this.pool.words();
    const progress = (groups[group + AGE] += this.frameSeconds) / this.riseSeconds;
    // A collision excites all the bands at once.
    const previous = group - GROUP_WORDS;
    if (group > 0 && words[previous + SERIAL] === words[group + SERIAL])
      groups[group + POWER] = groups[previous + POWER];
    else this.collide(group);
    if (progress >= 1 && words[group + FLAGS] & HELD) words[group + FLAGS] &= ~(HELD | TUNED);
    // The modes ring on between collisions, so only the residual follows them.
    const grain = words[group + FLAGS] & RESIDUAL ? Math.sqrt(groups[group + POWER]) : 1;
    groups[group + GROUP_GAIN] = Math.min(1, progress * progress) * grain;
    this.isActive = true;
  }

  /** Draws one frame's collisions from a Poisson process, each with a random energy. */
  private collide(group: number): void {
    const { random, frameSeconds } = this;
    const groups = this.pool.groups.data;
    const density = Math.max(MIN_DENSITY, 1 - Math.abs(groups[group + AGE] / this.riseSeconds - 1) / 2);
    const expected = groups[group + COLLISION_RATE] * density * frameSeconds;
    let energy = 0;
    for (let left = expected; ;) {
      const draws = random.uniforms(2);
      left += Math.log(1 - draws[0]);
      if (left < 0) break;
      energy += 2 * draws[1];
    }
    const kept = Math.exp(-frameSeconds / CLICK_SECONDS);
    const power = SLIDING_SHARE + ((1 - SLIDING_SHARE) * energy) / expected;
    groups[group + POWER] = Math.min(MAX_POWER, kept * groups[group + POWER] + (1 - kept) * power);
  }
}
