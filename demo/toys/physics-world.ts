// The toy's mechanics. It makes no sound, and says what happened in each step.
import { type Body, Box, Chain, Circle, type Contact, MouseJoint, Polygon, type Vec2Value, Vec2, World } from "planck";
import type { Kind } from "./physics-kinds.js";

export interface Thing {
  id: number;
  kind: Kind;
  body: Body;
  /** When a shard disappears. Whole things have none. */
  endsAt?: number;
  struckAt: number;
}

export interface Touch {
  kind: Kind;
  action: "strikes" | "breaks" | "rolls" | "slides";
  /** In m/s: towards the other surface in a strike or a break, and otherwise along it. */
  speed: number;
  /** From -1, left, to 1, right. */
  pan: number;
}

/** One contact in one step, whether or not it is an impact. A missing thing is the ground. */
export interface Meeting {
  a?: Thing;
  b?: Thing;
  /** In m/s, at which they close. */
  speed: number;
  pan: number;
}

const STEP_SECONDS: number = 1 / 120;
const MAX_THINGS: number = 16;
const SHARDS: number = 7;
/** In m/s. A slower meeting has no flash and no caption. */
const SOFTEST_STRIKE: number = 0.35;
const SHARD_CATEGORY: number = 2;

/** A walled yard with two ramps, in metres, with y upwards. */
export class Yard {
  readonly ramps: Vec2Value[][];
  things: Thing[] = [];
  seconds: number = 0;
  /** Those of the latest call to `advance`. */
  meetings: Meeting[] = [];
  private readonly world: World = new World({ gravity: { x: 0, y: -9.8 } });
  private readonly ground: Body = this.world.createBody();
  private readonly impacts: Map<Thing, number> = new Map();
  private hand: MouseJoint | null = null;
  private owedSeconds: number = 0;
  private lastId: number = 0;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    const corners = [
      [0, 0],
      [width, 0],
      [width, 2 * height],
      [0, 2 * height],
    ];
    this.ground.createFixture(
      new Chain(
        corners.map(([x, y]) => ({ x, y })),
        true,
      ),
      { friction: 0.6 },
    );
    const ramp = (x: number, y: number, run: number): Vec2Value[] => {
      const foot = y - 0.32 * Math.abs(run);
      return [
        { x, y },
        { x: x + run, y: foot },
        { x: x + run, y: foot - 0.1 },
        { x, y: y - 0.1 },
      ];
    };
    this.ramps = [ramp(0, 0.8 * height, 0.45 * width), ramp(0.76 * width, 0.42 * height, -0.36 * width)];
    for (const points of this.ramps) this.ground.createFixture(new Polygon(points), { friction: 0.6 });
    this.world.on("pre-solve", (contact) => this.noteImpact(contact));
  }

  /** With no place, what breaks falls to the floor, and the rest starts at the top of the ramps. */
  drop(kind: Kind, place?: Vec2Value): void {
    const whole = this.things.filter(({ endsAt }) => !endsAt);
    if (whole.length >= MAX_THINGS) this.remove(whole[0]);
    const { radius, halfHeight, density, friction, restitution } = kind;
    const { x, y } = place ?? { x: kind.breaksAt ? 0.88 * this.width : 0.4, y: 0.9 * this.height };
    const body = this.world.createDynamicBody({
      position: { x: Math.max(radius, Math.min(this.width - radius, x + 0.02 * Math.random())), y: Math.max(0.3, y) },
      angle: -0.3,
      // The solver has no rolling resistance, and a ball would never rest.
      angularDamping: halfHeight ? 0 : 0.9,
    });
    body.createFixture(halfHeight ? new Box(radius, halfHeight) : new Circle(radius), {
      density,
      friction,
      restitution,
    });
    this.add({ kind, body, struckAt: -Infinity });
  }

  /** Takes hold of the thing at or near a place, and says whether there was one. */
  grab(place: Vec2Value): boolean {
    this.letGo();
    const near = ({ kind, body, endsAt }: Thing): boolean =>
      !endsAt && Vec2.distance(body.getPosition(), place) < Math.max(kind.radius, kind.halfHeight ?? 0) + 0.1;
    const body = this.things.find(near)?.body;
    if (body)
      this.hand = this.world.createJoint(
        new MouseJoint({ maxForce: 400 * body.getMass(), collideConnected: true }, this.ground, body, place),
      );
    return Boolean(body);
  }

  pull(place: Vec2Value): void {
    this.hand?.setTarget(place);
  }

  letGo(): void {
    if (this.hand) this.world.destroyJoint(this.hand);
    this.hand = null;
  }

  clear(): void {
    for (const thing of this.things) this.remove(thing);
  }

  advance(seconds: number): Touch[] {
    const touches: Touch[] = [];
    this.meetings = [];
    for (this.owedSeconds += seconds; this.owedSeconds >= STEP_SECONDS; this.owedSeconds -= STEP_SECONDS) {
      this.world.step(STEP_SECONDS);
      this.seconds += STEP_SECONDS;
      // Bodies cannot be added or removed during a step.
      for (const [thing, speed] of this.impacts) touches.push(this.suffer(thing, speed));
      this.impacts.clear();
    }
    for (const thing of this.things) if (thing.endsAt && thing.endsAt < this.seconds) this.remove(thing);
    return [...touches, ...this.things.flatMap((thing) => (thing.endsAt ? [] : this.rubbing(thing)))];
  }

  /** How fast two bodies meet, and how fast one passes along the other. */
  private static speeds(contact: Contact): { closing: number; passing: number } {
    const [a, b] = [contact.getFixtureA().getBody(), contact.getFixtureB().getBody()];
    const manifold = contact.getWorldManifold(null);
    if (!manifold) return { closing: 0, passing: 0 };
    const { normal, points, pointCount } = manifold;
    const closing = points
      .slice(0, pointCount)
      .map((point) =>
        Vec2.dot(Vec2.sub(a.getLinearVelocityFromWorldPoint(point), b.getLinearVelocityFromWorldPoint(point)), normal),
      );
    // By the centres, since the point on which a ball rolls is at rest.
    const passing = Vec2.crossVec2Vec2(Vec2.sub(a.getLinearVelocity(), b.getLinearVelocity()), normal);
    return { closing: Math.max(0, ...closing), passing: Math.abs(passing) };
  }

  private noteImpact(contact: Contact): void {
    const { closing } = Yard.speeds(contact);
    const [a, b] = [contact.getFixtureA(), contact.getFixtureB()].map(
      (fixture) => (fixture.getBody().getUserData() as Thing | null) ?? undefined,
    );
    // A break has the sound of its own shards.
    if (a?.endsAt || b?.endsAt) return;
    this.meetings.push({ a, b, speed: closing, pan: this.panOf((a ?? b) as Thing) });
    for (const thing of closing < SOFTEST_STRIKE ? [] : [a, b])
      if (thing) this.impacts.set(thing, Math.max(closing, this.impacts.get(thing) ?? 0));
  }

  private suffer(thing: Thing, speed: number): Touch {
    thing.struckAt = this.seconds;
    const touch = this.touch(thing, speed > (thing.kind.breaksAt ?? Infinity) ? "breaks" : "strikes", speed);
    if (touch.action === "breaks") this.shatter(thing);
    return touch;
  }

  private shatter(thing: Thing): void {
    const { x, y } = thing.body.getPosition();
    this.remove(thing);
    for (let shard = 0; shard < SHARDS; shard++) {
      const linearVelocity = { x: 4 * Math.random() - 2, y: 1 + 2.5 * Math.random() };
      const body = this.world.createDynamicBody({
        position: { x, y: y + 0.05 },
        linearVelocity,
        angle: shard,
        angularVelocity: 9,
      });
      const corners = [
        { x: -0.05, y: 0 },
        { x: 0.05, y: 0 },
        { x: 0, y: 0.05 + 0.1 * Math.random() },
      ];
      const filter = { filterCategoryBits: SHARD_CATEGORY, filterMaskBits: ~SHARD_CATEGORY };
      body.createFixture(new Polygon(corners), { density: 0.2, restitution: 0.3, ...filter });
      this.add({ kind: thing.kind, body, struckAt: this.seconds, endsAt: this.seconds + 1.5 + Math.random() });
    }
  }

  private rubbing(thing: Thing): Touch[] {
    let speed = 0;
    for (let edge = thing.body.getContactList(); edge; edge = edge.next) {
      const other = edge.other?.getUserData() as Thing | null;
      if (edge.contact.isTouching() && !other?.endsAt) speed = Math.max(speed, Yard.speeds(edge.contact).passing);
    }
    return speed > 0.03 ? [this.touch(thing, thing.kind.halfHeight ? "slides" : "rolls", speed)] : [];
  }

  private touch(thing: Thing, action: Touch["action"], speed: number): Touch {
    return { kind: thing.kind, action, speed, pan: this.panOf(thing) };
  }

  private panOf({ body }: Thing): number {
    return 1.6 * (body.getPosition().x / this.width - 0.5);
  }

  private add(parts: Omit<Thing, "id">): void {
    const thing = { ...parts, id: ++this.lastId };
    thing.body.setUserData(thing);
    this.things.push(thing);
  }

  private remove(thing: Thing): void {
    if (this.hand?.getBodyB() === thing.body) this.letGo();
    this.world.destroyBody(thing.body);
    this.things = this.things.filter((other) => other !== thing);
  }
}
