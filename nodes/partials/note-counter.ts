import { EventQueue } from "../../src/engine/event-queue.js";
import { type HeldNote, noteToSteal, notesToRelease } from "../../src/partials/held-notes.js";
import type { PartialsAttack, PartialsRelease } from "../../src/partials/protocol.js";

interface Pending {
  /** Seconds. */
  frame: number;
  order: number;
  onset: number;
  event: PartialsAttack | PartialsRelease;
}

/** Follows on the main thread which of a polyphonic node's notes sound. */
export class NoteCounter {
  private readonly pending: EventQueue<Pending> = new EventQueue();
  private notes: (HeldNote & { end: number })[] = [];

  add(event: PartialsAttack | PartialsRelease, time: number, onset: number = -Infinity): void {
    this.pending.add({ frame: time, order: 0, onset, event });
  }

  cancel(time: number): void {
    this.pending.removeWhere(({ onset }) => onset >= time);
  }

  /** Times must not go back. */
  countAt(time: number, maxPolyphony: number): number {
    for (let next = this.pending.peek(); next && next.frame <= time; next = this.pending.peek()) {
      this.pending.remove();
      this.endBefore(next.frame);
      this.play(next, maxPolyphony);
    }
    this.endBefore(time);
    return this.notes.length;
  }

  private endBefore(time: number): void {
    this.notes = this.notes.filter(({ end }) => end > time);
  }

  private play({ event, frame: time }: Pending, maxPolyphony: number): void {
    const { notes } = this;
    const { attack, decay, sustain, release } = event.envelope;
    if (event.type === "release") {
      for (const note of notesToRelease(notes, event)) Object.assign(note, { isReleased: true, end: time + release });
      return;
    }
    while (notes.length >= maxPolyphony) notes.splice(noteToSteal(notes), 1);
    const end = sustain === 0 ? time + attack + decay : Infinity;
    notes.push({ id: event.id, noteHz: event.frequency ?? 0, isReleased: false, end });
  }
}
