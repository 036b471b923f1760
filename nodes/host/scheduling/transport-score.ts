import type { BaseContext } from "tone";
import { countUpTo } from "../signals/history.js";
import type { Note } from "./timeline.js";
import { TransportClock } from "./transport-clock.js";

/** A call that has a time. Unsynced it is played at once, and synced each time that the Transport gets there. */
export interface ScheduledEvent {
  /** A start or a stop stays in force, so it is also played when the Transport jumps to a position after it. */
  kind: "note" | "release" | "start" | "stop";
  /** Pairs the notes and releases of one pitch. */
  key?: number;
  /** For a release: it ends all the notes of its key, not only the oldest. */
  isOfAll?: boolean;
  /** How long its notes are held. */
  seconds?: number;
  /** Returns the notes that it begins, each to be held for `seconds`. It is `elapsed` seconds past its place. */
  play(time: number, seconds: number | undefined, elapsed: number): Note[] | void;
  /** For a start: whether its sound would have run out by then. */
  isOverAfter?(elapsed: number): boolean;
}

/** The sustain pedal goes down as a note of this key, and up as its release. */
export const PEDAL_KEY: number = 1000;

export interface ScoreListener {
  play(event: ScheduledEvent, time: number, elapsed: number): Note[];
  end(note: Note, time: number): void;
  halt(time: number, isLoopEnd: boolean): void;
}

interface Entry {
  event: ScheduledEvent;
  tick: number;
  endTick: number;
  id: number;
  /** The Transport has been past it since it last halted. */
  isPassed: boolean;
}

const isStartOrStop = ({ event }: Entry): boolean => event.kind === "start" || event.kind === "stop";
const isEnding = ({ event }: Entry): boolean => event.kind === "release" || event.kind === "stop";

/** A synced node's scheduled events, positioned in Transport ticks. They last until the Transport clears them. */
export class TransportScore {
  readonly clock: TransportClock;
  private entries: Entry[] = [];

  constructor(
    private readonly context: BaseContext,
    private readonly listener: ScoreListener,
  ) {
    this.clock = new TransportClock(context, {
      halt: (time, isLoopEnd) => {
        this.entries = this.entries.filter(({ id }) => this.clock.keeps(id));
        for (const entry of this.entries) entry.isPassed = false;
        listener.halt(time, isLoopEnd);
      },
      resume: (time) => {
        this.chasePedal(time);
        this.catchUp(time);
      },
    });
  }

  add(event: ScheduledEvent, tick: number): void {
    const { clock, context } = this;
    // As in Tone, a stop drops the starts that come after it.
    if (event.kind === "stop" && tick < this.entries[this.entries.length - 1]?.tick)
      this.remove((later) => isStartOrStop(later) && later.tick > tick);
    const id = clock.schedule(tick, (time, straightTime) => {
      if (!isStartOrStop(entry) || !entry.isPassed) this.play(entry, time, tick, straightTime);
    });
    const entry = {
      event,
      tick,
      endTick: tick + (event.seconds ?? Infinity) / clock.toSeconds(1),
      id,
      isPassed: false,
    };
    this.entries.splice(countUpTo(this.entries, "tick", tick), 0, entry);
    const now = context.now();
    if (isStartOrStop(entry) && context.transport.state === "started" && tick <= this.positionAt(now))
      clock.inOrder(now, () => clock.isRunning && this.catchUp(now, entry));
  }

  /** Drops the events from `tick` on, except for the ends of notes that stay or have begun. */
  cancel(tick: number): void {
    const open = new Map<number | undefined, Entry[]>();
    const now = this.context.now();
    this.remove((entry) => {
      const { key } = entry.event;
      const begins = open.get(key) ?? [];
      open.set(key, begins);
      if (!isEnding(entry)) begins.push(entry);
      const owners = isEnding(entry) ? begins.splice(0, key === undefined || entry.event.isOfAll ? Infinity : 1) : [];
      if (entry.tick < tick || owners.some((owner) => owner.tick < tick)) return false;
      if (!entry.isPassed && owners.some(({ isPassed }) => isPassed))
        this.clock.onReaching(entry.tick, this.positionAt(now), now, (time) =>
          this.listener.play(entry.event, time, 0),
        );
      return true;
    });
  }

  isStartedAt(position: number): boolean {
    const entry = this.startOrStopAt(position);
    if (entry?.event.kind !== "start" || position >= entry.endTick) return false;
    return !entry.event.isOverAfter?.(this.clock.toSeconds(Math.max(0, position - entry.tick)));
  }

  /** Whether a source is playing now, if the Transport has advanced since its last tick callback. */
  predictIsStarted(): boolean | undefined {
    const position = this.positionAt(this.context.now());
    const entry = this.startOrStopAt(position);
    // Swing delays an end, so the timeline has been told of it by the time that it comes.
    const hasEnded = entry && position >= entry.endTick && this.clock.swingAt(entry.endTick) === 0;
    const isUpToDate = this.clock.isCurrent && (!entry || (entry.isPassed && !hasEnded));
    return isUpToDate ? undefined : this.isStartedAt(position);
  }

  dispose(): void {
    this.remove(() => true);
    this.clock.dispose();
  }

  private positionAt(time: number): number {
    return this.context.transport.getTicksAtTime(time);
  }

  private startOrStopAt(position: number): Entry | undefined {
    for (let index = countUpTo(this.entries, "tick", position + 1e-6) - 1; index >= 0; index--)
      if (isStartOrStop(this.entries[index]) && this.clock.keeps(this.entries[index].id)) return this.entries[index];
    return undefined;
  }

  /** Presses the pedal if the Transport begins in a passage where it is down. */
  private chasePedal(time: number): void {
    const position = this.positionAt(time);
    const isBefore = ({ event, tick, id }: Entry): boolean =>
      event.key === PEDAL_KEY && tick < position - 1e-6 && this.clock.keeps(id);
    const last = this.entries.filter(isBefore).pop();
    if (last && !isEnding(last)) this.play(last, time, position, time);
  }

  /** Chases the start or stop that is in force at `time`. With `only`, it does so only if it is that one. */
  private catchUp(time: number, only?: Entry): void {
    const position = this.positionAt(time);
    const entry = this.startOrStopAt(position);
    if (entry && !entry.isPassed && (only ?? entry) === entry && position < entry.endTick - 1e-6) {
      const swing = position < entry.tick + 1e-6 ? this.clock.swingAt(entry.tick) : 0;
      this.play(entry, time + swing, Math.max(position, entry.tick), time);
    }
    for (const earlier of this.entries)
      if (isStartOrStop(earlier) && earlier.tick <= (entry?.tick ?? -1)) earlier.isPassed = true;
  }

  private play(entry: Entry, time: number, position: number, straightTime: number): void {
    entry.isPassed = true;
    for (const note of this.listener.play(entry.event, time, this.clock.toSeconds(position - entry.tick))) {
      note.tick = entry.tick;
      note.endsOnTransport = entry.endTick < Infinity;
      if (entry.endTick < Infinity)
        this.clock.onReaching(entry.endTick, position, straightTime, (end) => this.listener.end(note, end));
    }
  }

  private remove(unwanted: (entry: Entry) => boolean): void {
    for (const entry of this.entries.splice(0)) {
      if (unwanted(entry)) this.context.transport.clear(entry.id);
      else this.entries.push(entry);
    }
  }
}
