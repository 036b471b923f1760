// Turns the contacts that a physics engine reports into strikes. The rules for repeats and for the time in contact follow
// Traer, Cusimano and McDermott (DAFx 2019), as their library Clatter has them.
import type { Random } from "../../math/random.js";
import { clamp } from "../../math/scalars.js";
import { HARDNESS_OCTAVES, VELOCITY_OCTAVES } from "../protocol.js";

/** In m/s. Gravity gives a resting body 0.33 m/s in each step at 30 Hz, which a solver then takes away. */
const RESTING_SPEED: number = 0.35;
/** Reports that are closer than this are of one contact. */
const CONTACT_SECONDS: number = 0.05;
/** Reports that are closer than this come from one step of the physics. */
export const STEP_SECONDS: number = 0.004;
/** A contact that lasts is an impact again if its speed grows by this factor, as when a box topples. */
const NEW_IMPACT_RATIO: number = 2;
/** Bounds the memory while the clock stands still. */
const MAX_PAIRS: number = 4096;

/** In m/s. At this speed, a body of 1 kg is near its loudest, and strikes with the hardness that it was given. */
const HARD_SPEED: number = 5;
/** Each of two bodies gets at most half of a strike, so that their peaks fit in those of one. */
const MAX_VELOCITY: number = 0.5;
/** The sum of squared velocities that recent impacts share, and the time constant with which they give it back. */
const POWER_BUDGET: number = 0.8;
const RECOVERY_SECONDS: number = 0.1;
/** The weaker impacts of a step are masked by this many. */
const MAX_IMPACTS: number = 12;
/** A step hides when its impacts happened. On one sample, like bodies would add up to a single loud one. */
const SCATTER_SECONDS: number = 0.016;

interface Pair {
  /** The time of the latest step that reported it, and its highest speeds in that step and the one before. */
  time: number;
  speed: number;
  earlierSpeed: number;
  struckAt: number;
}

export interface Impact {
  /** Before the budget is applied. */
  velocity: number;
  /** What the time in contact adds to the hardness of a strike at a velocity of 1. */
  hardening: number;
}

/** Masses are in kg. One that is infinite is that of a body that does not move, or is not known. */
export function impactOf(speed: number, massA: number, massB: number): Impact {
  const isKnown = Math.min(massA, massB) < Infinity;
  const lighter = isKnown ? Math.min(massA, massB) : 1;
  const reducedMass = isKnown ? 1 / (1 / massA + 1 / massB) : 1;
  // The energy would give the square root of the mass. Half of that in dB lets dice and crates share a scene.
  const strength = (Math.sqrt(speed ** 2 - RESTING_SPEED ** 2) / HARD_SPEED) * reducedMass ** 0.25;
  // The contact lasts 1 ms for each kg of the lighter body, within limits. By Hertz's law, a faster one is shorter.
  const contactMillis = clamp(lighter, 0.25, 2) * (speed / HARD_SPEED) ** -0.2;
  return {
    velocity: MAX_VELOCITY * Math.tanh(1.5 * strength),
    hardening: -Math.log2(contactMillis) / HARDNESS_OCTAVES,
  };
}

/** The hardness that gives an impact its brightness, whatever velocity the budget has left it. */
export function hardnessOf({ velocity, hardening }: Impact, given: number): number {
  return clamp(given + hardening + (VELOCITY_OCTAVES * (1 - velocity)) / HARDNESS_OCTAVES, 0, 1);
}

export class Collisions {
  /** From the one that was reported longest ago. */
  readonly pairs: Map<string, Pair> = new Map();
  private spent: number = 0;
  private spentAt: number = 0;

  constructor(private readonly random: Random) {}

  /** False for a body that rests or moves away, and for a repeat. All points of one step can pass. */
  isImpact(key: string, speed: number, time: number): boolean {
    const { earlierSpeed, struckAt } = this.pairAt(key, time);
    const sinceStruck = Math.abs(time - struckAt);
    const isRepeat = sinceStruck >= STEP_SECONDS && sinceStruck < CONTACT_SECONDS;
    return !isRepeat && speed > RESTING_SPEED + NEW_IMPACT_RATIO * earlierSpeed;
  }

  /** Records a contact. Returns whether it is an impact, and the fastest of its pair in this step. */
  report(key: string, speed: number, time: number): boolean {
    const { pairs } = this;
    const pair = this.pairAt(key, time);
    const isFastestImpact = speed > pair.speed && this.isImpact(key, speed, time);
    pair.speed = Math.max(pair.speed, speed);
    if (isFastestImpact) pair.struckAt = time;
    pairs.delete(key);
    pairs.set(key, pair);
    for (const [oldKey, old] of pairs) {
      if (pairs.size <= MAX_PAIRS && Math.abs(time - old.time) < CONTACT_SECONDS) break;
      pairs.delete(oldKey);
    }
    return isFastestImpact;
  }

  /** The strongest impacts of one step, each with a delay in seconds, and softened so that together they do not clip. */
  share<Given extends Impact>(impacts: Given[], time: number): (Given & { delay: number })[] {
    const heard = [...impacts].sort((a, b) => b.velocity - a.velocity).slice(0, MAX_IMPACTS);
    const wanted = heard.reduce((sum, { velocity }) => sum + 2 * velocity ** 2, 0);
    this.spent *= Math.exp(-Math.abs(time - this.spentAt) / RECOVERY_SECONDS);
    this.spentAt = time;
    const granted = Math.min(wanted, Math.max(0, POWER_BUDGET - this.spent));
    this.spent += granted;
    const gain = granted < wanted ? Math.sqrt(granted / wanted) : 1;
    return heard.map((impact, index) => ({
      ...impact,
      velocity: impact.velocity * gain,
      delay: index && (SCATTER_SECONDS * (index + this.random.between(-0.4, 0.4))) / heard.length,
    }));
  }

  private pairAt(key: string, time: number): Pair {
    const pair = this.pairs.get(key);
    const elapsed = pair ? Math.abs(time - pair.time) : Infinity;
    if (pair && elapsed < STEP_SECONDS) return pair;
    const lasting = elapsed < CONTACT_SECONDS ? pair : undefined;
    return { time, speed: 0, earlierSpeed: lasting?.speed ?? 0, struckAt: lasting?.struckAt ?? -Infinity };
  }
}
