// Chooses what to drop when notes that were meant for different times would all begin at once.
import type { AnyNote } from "./timeline.js";

/** Notes that are due this close together were meant as one chord. */
export const CHORD_SECONDS: number = 0.02;
/** Beside the latest chord, this many earlier ones may begin, if they end or die away by themselves. */
const EARLIER_CHORDS: number = 2;

/** A note or a strike, or all the strikes of one bounce, that could not begin on time. */
export interface LateCall {
  readonly notes: readonly AnyNote[];
  /** When it would have begun, in seconds on a clock that kept running. */
  readonly due: number;
}

const lengthOf = ({ notes: [{ onset, end }] }: LateCall): number => end - onset;

/** Leaves out each call for which a later one plays the same sound for at least as long, if `isRepeat` agrees. */
export function withoutRepeats<Call extends LateCall>(
  calls: Call[],
  isRepeat: (call: Call, later: Call) => boolean,
): Call[] {
  const bySound = new Map<unknown, Call[]>();
  const kept: Call[] = [];
  for (const call of [...calls].reverse()) {
    const { identity, hz } = call.notes[0].sound;
    const key = identity?.() ?? hz;
    const same = bySound.get(key) ?? [];
    if (same.some((later) => lengthOf(later) >= lengthOf(call) - CHORD_SECONDS && isRepeat(call, later))) continue;
    bySound.set(key, same);
    same.push(call);
    kept.push(call);
  }
  return kept.reverse();
}

/** The calls that belong to the first `count` chords of a list. */
export function firstChords<Call extends LateCall>(calls: Call[], count: number): Call[] {
  const chords: number[] = [];
  return calls.filter(
    ({ due }) =>
      chords.some((chord) => Math.abs(chord - due) <= CHORD_SECONDS) || (chords.length < count && chords.push(due)),
  );
}

/** Of calls in order of `due`, those that came before the latest chord. */
export function beforeLatestChord<Call extends LateCall>(calls: Call[]): Call[] {
  return calls.filter(({ due }) => due < calls[calls.length - 1].due - CHORD_SECONDS);
}

/** Of calls in order of `due`, those that may still begin: the latest chord, and notes that would be held at `present`. */
export function stillWanted<Call extends LateCall>(calls: Call[], present: number): Call[] {
  const earlier = beforeLatestChord(calls);
  const endOf = (call: Call): number => call.due + lengthOf(call);
  const held = earlier.filter((call) => !call.notes[0].sound.isStrike && endOf(call) > present);
  const passing = new Set(held.filter((call) => endOf(call) < Infinity || call.notes[0].sound.diesAway?.()));
  // A long chord matters more than the short notes over it. Of those with no end, the newest come first.
  const byEnd = [...passing].reverse().sort((a, b) => endOf(b) - endOf(a) || 0);
  for (const call of firstChords(byEnd, EARLIER_CHORDS)) passing.delete(call);
  return [...held.filter((call) => !passing.has(call)), ...calls.slice(earlier.length)];
}
