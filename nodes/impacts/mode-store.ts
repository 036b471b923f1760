import { packObject } from "../../src/impacts/checks.js";
import type { ImpactBand, ImpactEvent, ImpactMode } from "../../src/impacts/protocol.js";

export interface CustomObject {
  modes: readonly ImpactMode[];
  residual: readonly ImpactBand[] | null;
  pitch: number | null;
}

/** Sends an object's modes once, so that strikes can name them by a key, and frees them after the last strike that does. */
export class ModeStore {
  private kept: CustomObject | null = null;
  private key: number = 0;
  private lastUse: number = 0;

  constructor(private readonly send: (event: ImpactEvent, time: number) => void) {}

  /** The key of `object`, good for a strike at `time` that is sent next. */
  keyFor(object: CustomObject, time: number): number {
    const { kept } = this;
    if (object.modes !== kept?.modes || object.residual !== kept.residual || object.pitch !== kept.pitch) {
      if (kept) this.send({ type: "store", key: this.key, modes: null }, this.lastUse);
      this.kept = null;
      this.send({ type: "store", key: ++this.key, modes: null, ...packObject(object) }, 0);
      this.kept = object;
      this.lastUse = 0;
    }
    this.lastUse = Math.max(this.lastUse, time);
    return this.key;
  }
}
