import * as Tone from "tone";
import { type CollidingBody, ContactSynth, ImpactSynth } from "tone-spectral";
import type { Kind } from "./physics-kinds.js";
import type { Meeting, Thing, Touch } from "./physics-world.js";

/** The speed of impact, in m/s, that makes the loudest break. */
const HARDEST_STRIKE: number = 6;
/** The yard is flat, so its masses are those of slices. This turns them into kg. */
const MASS_SCALE: number = 10;
const GROUND: CollidingBody = { id: "ground", material: "stone", size: 5, hardness: 0.1 };

function bodyOf(thing: Thing | undefined): CollidingBody {
  if (!thing) return GROUND;
  const { id, kind, body } = thing;
  return { id, material: kind.material, size: kind.size, damping: 0.2, mass: MASS_SCALE * body.getMass() };
}

/** Turns what happens in the yard into sound. */
export class YardSound {
  private readonly impacts: ImpactSynth;
  /** One node for each kind follows the fastest of that kind, so a full yard needs no more of them. */
  private readonly contacts: Map<Kind, ContactSynth> = new Map();
  private moving: Set<Kind> = new Set();

  constructor(private readonly destination: Tone.InputNode) {
    this.impacts = new ImpactSynth({ volume: 3 }).connect(destination);
  }

  /** Called ahead of a thing's first contact, so that its node is running by then. */
  prepare(kind: Kind): void {
    if (this.contacts.has(kind)) return;
    const { material, size, halfHeight } = kind;
    const node = new ContactSynth({ action: halfHeight ? "scrape" : "roll", material, size, speed: 0, volume: -4 });
    this.contacts.set(kind, node.connect(this.destination).start(Tone.immediate()));
  }

  play(touches: Touch[], meetings: Meeting[] = []): void {
    const time = Tone.immediate();
    for (const { a, b, speed, pan } of meetings) this.impacts.collide({ a: bodyOf(a), b: bodyOf(b), speed, pan, time });
    const fastest = new Map<Kind, Touch>();
    for (const touch of touches) {
      const { kind, action, speed, pan } = touch;
      const { material, size } = kind;
      if (action === "breaks") this.impacts.shatter({ time, pan, material, size, velocity: speed / HARDEST_STRIKE });
      else if (action !== "strikes" && speed > (fastest.get(kind)?.speed ?? 0)) fastest.set(kind, touch);
    }
    // `set` would wait for the context's look-ahead, and the sound would trail the picture.
    for (const kind of this.moving) if (!fastest.has(kind)) this.contacts.get(kind)?.speed.setValueAtTime(0, time);
    for (const [kind, { speed, pan }] of fastest) {
      this.contacts.get(kind)?.speed.setValueAtTime(speed, time);
      this.contacts.get(kind)?.pan.setValueAtTime(pan, time);
    }
    this.moving = new Set(fastest.keys());
  }

  dispose(): void {
    for (const node of [this.impacts, ...this.contacts.values()]) node.dispose();
  }
}
