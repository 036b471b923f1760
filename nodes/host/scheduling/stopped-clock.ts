import { type BaseContext, debug } from "tone";
import {
  CHORD_SECONDS,
  type LateCall,
  beforeLatestChord,
  firstChords,
  stillWanted,
  withoutRepeats,
} from "./pile-up.js";
import type { AnyNote } from "./timeline.js";

/** Calls are compared until the context's clock has moved this far, which takes in those just before and after a stop. */
const WINDOW_SECONDS: number = 0.03;
/** A clock can also stand still on a running context, as while a wireless headset wakes. It counts after this long. */
const STALL_SECONDS: number = 0.25;
/** A call for no later than this after `now()` is a call for now. */
const SOON_SECONDS: number = 0.05;
/** Calls for later are compared within slots of this length. */
const SLOT_SECONDS: number = 0.1;
/** A slot for later keeps the calls of this many batches. More come from a loop that asks for "+0.2" on every frame. */
const BATCHES_PER_SLOT: number = 2;
/** A batch whose onsets span this much is a piece of music, which loses only exact repeats. */
const PIECE_SECONDS: number = 0.5;
const NOW_SLOT: number = -1;

/** The calls that were made in one go. */
interface Batch {
  /** When it began, by the wall clock and by the context's. */
  readonly wallTime: number;
  readonly contextTime: number;
  firstOnset: number;
  lastOnset: number;
}

interface Call extends LateCall {
  readonly batch: Batch;
}

const wallClock = (): number => performance.now() / 1000;
const isOfPiece = ({ batch }: Call): boolean => batch.lastOnset - batch.firstOnset >= PIECE_SECONDS;

function wantedOf(calls: Call[], isForNow: boolean): Call[] {
  const distinct = withoutRepeats(calls, (call, later) => {
    const isTogether = call.notes[0].onset === later.notes[0].onset;
    // Within a batch, a piece may double a note on purpose, and a flam is no repeat.
    return call.batch === later.batch
      ? isTogether && (isForNow || !isOfPiece(call))
      : isTogether || (isForNow && !isOfPiece(call));
  });
  const loose = distinct.filter((call) => !isOfPiece(call));
  const wanted = isForNow ? stillWanted(loose, wallClock()) : firstChords(loose.reverse(), BATCHES_PER_SLOT);
  return [...distinct.filter(isOfPiece), ...wanted];
}

/**
 * While a live context's clock stands still, `now()` does too, so all that a game asks for would begin on one sample.
 * This drops the earlier calls as later ones come. It cannot wait for the context to resume, because the sound starts
 * before the page is told.
 */
export class StoppedClock {
  /** The calls within the window, by when they are to begin. */
  private readonly slots: Map<number, Call[]> = new Map();
  private readonly changedSlots: Set<number> = new Set();
  private batch: Batch | undefined;
  private isBatchOpen: boolean = false;
  /** The wall clock when the context's time was first seen to be that of the latest batch. */
  private unchangedSince: number = 0;
  /** The context's time when it was last seen to stand still. */
  private stoppedAt: number = -Infinity;
  private hasWarned: boolean = false;

  constructor(
    private readonly context: BaseContext,
    private readonly listener: { drop(notes: AnyNote[]): void; soften(note: AnyNote): void },
  ) {}

  /** Gives the warning that Tone's own sources give on a context that has not been started, once. */
  warnIfSuspended(): void {
    const { context } = this;
    if (this.hasWarned || context.isOffline || context.state !== "suspended") return;
    this.hasWarned = true;
    debug.assertContextRunning(context);
  }

  /** Takes the notes that one call has begun. */
  add(notes: AnyNote[]): void {
    const { context, slots } = this;
    if (context.isOffline) return;
    const { onset } = notes[0];
    const batch = this.openBatch();
    batch.firstOnset = Math.min(batch.firstOnset, onset);
    batch.lastOnset = Math.max(batch.lastOnset, onset);
    const slot = onset <= context.now() + SOON_SECONDS ? NOW_SLOT : Math.floor(onset / SLOT_SECONDS);
    if (!slots.has(slot)) slots.set(slot, []);
    slots.get(slot)?.push({ notes, due: batch.wallTime, batch });
    this.changedSlots.add(slot);
  }

  /** Thins every slot again, when more is known of the sounds in it. */
  review(): void {
    for (const slot of this.slots.keys()) this.changedSlots.add(slot);
    this.thin();
  }

  /** A batch lasts to the end of the task, however long that is, and takes in the tasks that follow at once. */
  private openBatch(): Batch {
    const last = this.batch;
    if (last && this.isBatchOpen) return last;
    this.isBatchOpen = true;
    queueMicrotask(() => {
      this.isBatchOpen = false;
      this.thin();
    });
    const [wallTime, contextTime] = [wallClock(), this.context.currentTime];
    if (contextTime !== last?.contextTime) {
      this.unchangedSince = wallTime;
      this.forgetBefore(contextTime - WINDOW_SECONDS);
    }
    if (this.context.state !== "running" || wallTime > this.unchangedSince + STALL_SECONDS)
      this.stoppedAt = contextTime;
    if (last && wallTime <= last.wallTime + CHORD_SECONDS) return last;
    return (this.batch = { wallTime, contextTime, firstOnset: Infinity, lastOnset: -Infinity });
  }

  private forgetBefore(contextTime: number): void {
    for (const [slot, calls] of this.slots) {
      const recent = calls.filter(({ batch }) => batch.contextTime >= contextTime);
      if (recent.length > 0) this.slots.set(slot, recent);
      else this.slots.delete(slot);
    }
  }

  /** Drops the stale calls of the slots that have changed. */
  thin(): void {
    const stale: AnyNote[] = [];
    for (const slot of this.context.currentTime <= this.stoppedAt + WINDOW_SECONDS ? this.changedSlots : []) {
      const calls = this.slots.get(slot) ?? [];
      const wanted = new Set(wantedOf(calls, slot === NOW_SLOT));
      const kept: Call[] = [];
      for (const call of calls) {
        if (wanted.has(call)) kept.push(call);
        else stale.push(...call.notes);
      }
      this.slots.set(slot, kept);
      const late = slot === NOW_SLOT ? beforeLatestChord(kept).filter((call) => !isOfPiece(call)) : [];
      for (const { notes } of late) this.listener.soften(notes[0]);
    }
    this.changedSlots.clear();
    this.listener.drop(stale);
  }
}
