import type { ImpactMode } from "../../src/impacts/protocol.js";
import { packModes } from "../../src/impacts/events.js";
import type { ImpactEvent } from "../../src/impacts/protocol.js";

/** Sends a list of modes once, so that strikes can name it by a key, and frees it after the last strike that does. */
export class ModeStore {
  private modes: readonly ImpactMode[] | null = null;
  private key: number = 0;
  private lastUse: number = 0;

  constructor(private readonly send: (event: ImpactEvent, time: number) => void) {}

  /** The key of `modes`, good for a strike at `time` that is sent next. */
  keyFor(modes: readonly ImpactMode[], time: number): number {
    if (modes !== this.modes) {
      if (this.modes) this.send({ type: "store", key: this.key, modes: null }, this.lastUse);
      this.modes = null;
      this.send({ type: "store", key: ++this.key, modes: packModes(modes) }, 0);
      this.modes = modes;
      this.lastUse = 0;
    }
    this.lastUse = Math.max(this.lastUse, time);
    return this.key;
  }
}
