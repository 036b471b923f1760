import * as Tone from "tone";
import { ContactSynth, ImpactSynth } from "tone-spectral";
import type { Kind } from "./physics-kinds.js";
import type { Touch } from "./physics-world.js";

/** The speed of impact, in m/s, that strikes at full velocity. */
const HARDEST_STRIKE: number = 6;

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

  play(touches: Touch[]): void {
    const time = Tone.immediate();
    const fastest = new Map<Kind, Touch>();
    for (const touch of touches) {
      const { kind, action, speed, pan } = touch;
      const strike = {
        time,
        pan,
        material: kind.material,
        size: kind.size,
        velocity: Math.min(1, speed / HARDEST_STRIKE),
      };
      if (action === "breaks") this.impacts.shatter(strike);
      else if (action === "strikes") this.impacts.strike({ ...strike, position: Math.random(), damping: 0.2 });
      else if (speed > (fastest.get(kind)?.speed ?? 0)) fastest.set(kind, touch);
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
