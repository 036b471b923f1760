import type { BaseContext } from "tone";
import { checkEventPlace } from "../../src/engine/places/place.js";
import { Collisions, type Impact, STEP_SECONDS, hardnessOf, impactOf } from "../../src/impacts/sequences/collisions.js";
import { checkNumber, checkObject, describe } from "../../src/math/checks.js";
import type { Random } from "../../src/math/random.js";
import type { CollideOptions, CollidingBody, StrikeOptions } from "./options.js";
import type { CheckedStrike } from "./strike.js";

/** Faster contacts, in m/s, sound the same. */
const MAX_SPEED: number = 1000;

export interface ColliderOwner {
  /** Checks a body's settings. The strike has a `hardness`. */
  prepare(body: StrikeOptions, time: number): CheckedStrike;
  play(strikes: CheckedStrike[], time: number): void;
}

interface Pending extends Impact {
  strikes: CheckedStrike[];
  time: number;
}

/** A mass of 0 is how physics engines mark a body that does not move. */
function checkBody(name: string, body: unknown): { id: string; mass: number } {
  const { id, mass = 0 } = checkObject(name, body);
  if (typeof id !== "string" && typeof id !== "number")
    throw new TypeError(`${name}.id must be a string or a number, got ${describe(id)}`);
  return { id: String(id), mass: (mass !== Infinity && checkNumber(`${name}.mass`, mass, 0)) || Infinity };
}

/** Gathers the impacts of one step of the physics, since the level of each depends on the others. */
export class Collider {
  private readonly collisions: Collisions;
  private readonly pending: Map<string, Pending> = new Map();
  private stepTime: number = NaN;
  private isStepOpen: boolean = false;
  /** The seconds for which the context has been seen to be stopped. The game goes on, so contacts age by them too. */
  private stoppedSeconds: number = 0;
  private wallSeconds: number = performance.now() / 1000;

  constructor(
    private readonly context: BaseContext,
    private readonly random: Random,
    private readonly owner: ColliderOwner,
  ) {
    this.collisions = new Collisions(random);
  }

  add({ a, b, speed: given, place, pan }: CollideOptions, time: number): void {
    const [first, second] = [checkBody("a", a), checkBody("b", b)];
    const speed = Math.min(MAX_SPEED, checkNumber("speed", given));
    checkEventPlace(place);
    this.openStep(time);
    const key = JSON.stringify([first.id, second.id].sort());
    const age = time + this.stoppedSeconds;
    // Most contacts are resting ones, so the objects are checked only for those that sound.
    const prepare = (body: CollidingBody): CheckedStrike => this.owner.prepare({ ...body, place, pan }, time);
    const strikes = this.collisions.isImpact(key, speed, age) ? [a, b].map(prepare) : [];
    if (this.collisions.report(key, speed, age))
      this.pending.set(key, { ...impactOf(speed, first.mass, second.mass), strikes, time });
  }

  /** Plays the impacts that have been gathered. */
  flush(): void {
    if (this.pending.size === 0) return;
    const impacts = this.collisions.share([...this.pending.values()], this.stepTime + this.stoppedSeconds);
    this.pending.clear();
    for (const impact of impacts) {
      const strikes = impact.strikes.map(({ event, shared }) => {
        const hardness = hardnessOf(impact, event.hardness as number);
        // Bodies never meet at the same spot twice.
        const position = event.position ?? this.random.uniform();
        return { shared, event: { ...event, velocity: impact.velocity, hardness, position } };
      });
      this.owner.play(strikes, impact.time + impact.delay);
    }
  }

  /** Forgets the gathered impacts from `time` on. */
  cancel(time: number): void {
    if (this.stepTime >= time) this.pending.clear();
  }

  /** A step lasts to the end of the task, or until a contact has another time. */
  private openStep(time: number): void {
    if (!(Math.abs(time - this.stepTime) < STEP_SECONDS)) {
      this.flush();
      this.stepTime = time;
    }
    if (this.isStepOpen) return;
    this.isStepOpen = true;
    queueMicrotask(() => {
      this.isStepOpen = false;
      this.flush();
    });
    const { context } = this;
    const wallSeconds = performance.now() / 1000;
    if (!context.isOffline && context.state !== "running") this.stoppedSeconds += wallSeconds - this.wallSeconds;
    this.wallSeconds = wallSeconds;
  }
}
