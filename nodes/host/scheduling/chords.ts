import type { BaseContext, Unit } from "tone";
import { checkList, isList } from "../../../src/math/checks.js";
import { toHz } from "../options/units.js";

/** The nearest semitone, by which a release on the Transport finds its note. */
export function keyOf(hz: number): number {
  return Math.round(12 * Math.log2(hz / 440));
}

/** One pitch or a list of them, in Hz. */
export function toChord(context: BaseContext, notes: unknown, lowestHz: number, highestHz: number): number[] {
  const check = (name: string, note: unknown): number =>
    toHz(context, name, note as Unit.Frequency, lowestHz, highestHz);
  return isList(notes) ? checkList("notes", notes, 0, Infinity, check) : [check("note", notes)];
}
