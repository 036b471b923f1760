// The rules of polyphony, which the engine plays by and the main thread counts by. Lists are oldest first.
import type { PartialsRelease } from "./protocol.js";

export interface HeldNote {
  id: number | undefined;
  noteHz: number;
  isReleased: boolean;
}

/** Half a semitone. */
const SAME_NOTE: number = 0.029;

export function notesToRelease<Note extends HeldNote>(
  notes: readonly Note[],
  { id, frequency }: PartialsRelease,
): Note[] {
  const held = notes.filter((note) => !note.isReleased && (id === undefined || note.id === id));
  if (frequency === undefined) return held;
  const distance = (note: Note): number => Math.abs(note.noteHz - frequency);
  const near = held.filter((note) => distance(note) <= SAME_NOTE * frequency);
  return near.sort((a, b) => distance(a) - distance(b)).slice(0, 1);
}

/** The index of the note that gives way to a new one: the oldest released, or else the oldest. */
export function noteToSteal(notes: readonly HeldNote[]): number {
  return Math.max(
    0,
    notes.findIndex((note) => note.isReleased),
  );
}
