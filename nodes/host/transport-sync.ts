import type { BaseContext } from "tone";

type Transport = BaseContext["transport"];

export interface TransportListener {
  /** The Transport stopped, paused, jumped or reached the end of its loop. */
  halt(time: number, isLoopEnd: boolean): void;
  /** The Transport runs on from `position` seconds. */
  resume(time: number, position: number): void;
}

/** A synced node's events on the Transport, and its subscriptions to it. */
export class TransportSync {
  private readonly scheduled: Map<number, { position: number; onset: number; group?: string }> = new Map();
  private readonly subscriptions: [Parameters<Transport["on"]>[0], (time: number, position: number) => void][];

  constructor(
    private readonly transport: Transport,
    { halt, resume }: TransportListener,
  ) {
    this.subscriptions = [
      ["stop", (time) => halt(time, false)],
      ["pause", (time) => halt(time, false)],
      ["loopEnd", (time) => halt(time, true)],
      ["start", resume],
      ["loopStart", resume],
    ];
    for (const [event, listener] of this.subscriptions) transport.on(event, listener);
  }

  /** Runs `action` each time that the Transport passes `position`. `onset` is where the note that it belongs to begins. */
  schedule(action: (time: number) => void, position: number, onset: number, group?: string): void {
    this.scheduled.set(this.transport.schedule(action, position), { position, onset, group });
  }

  /** Drops the notes that begin at or after `from`; or, with a `group`, that group's events from there on. */
  cancel(from: number, group?: string): void {
    for (const [id, event] of this.scheduled) {
      if (group === undefined ? event.onset < from : event.group !== group || event.position < from) continue;
      this.transport.clear(id);
      this.scheduled.delete(id);
    }
  }

  dispose(): void {
    this.cancel(-Infinity);
    for (const [event, listener] of this.subscriptions) this.transport.off(event, listener);
  }
}
