import type { BaseContext, Unit } from "tone";
import { MAX_LATE_SECONDS } from "../../../src/engine/commands.js";
import { type LateCall, beforeLatestChord, stillWanted, withoutRepeats } from "./pile-up.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import { StoppedClock } from "./stopped-clock.js";
import type { SustainPedal } from "./sustain-pedal.js";
import { type AnyNote, type Note, type Release, type Sound, Timeline, type TimelineOwner } from "./timeline.js";
import { PEDAL_KEY, type ScheduledEvent, TransportScore } from "./transport-score.js";
import { toTicks, toTime } from "../options/units.js";

export interface SchedulerOwner<Played> extends TimelineOwner<Played> {
  /** The Transport has halted, and the held notes have been ended. */
  onHalt?(time: number, isLoopEnd: boolean): void;
  /** What was queued from `time` on has been taken back. */
  onCancel?(time: number): void;
  /** Called each time that the context's clock updates, which Tone announces as "tick". */
  onClockUpdate?(): void;
}

/** The latest strike waits this long for the worklet: a load of 2 s, and the time to open it. */
const PATIENCE_SECONDS: number = 2.5;

/** Passes a node's scheduled events to its timeline: at once, or through the Transport if the node is synced. */
export class Scheduler<Event, Played extends Sound<Event>> {
  readonly timeline: Timeline<Event, Played>;
  /** Set while the node follows the Transport. */
  score: TransportScore | null = null;
  private readonly stoppedClock: StoppedClock;
  /** The notes of this task whose times are long past, as when the Transport catches up after the page has hung. */
  private readonly overdue: LateCall[] = [];

  constructor(
    private readonly context: BaseContext,
    private readonly link: ProcessorLink<Event>,
    private readonly owner: SchedulerOwner<Played>,
  ) {
    const timeline = (this.timeline = new Timeline(context, link, owner));
    this.stoppedClock = new StoppedClock(context, {
      drop: (notes) => this.discard(notes),
      soften: (note) => timeline.soften(note as Note<Played>),
    });
    const thinOverdue = (): void => {
      if (this.overdue.length > 0) this.thin(this.overdue.splice(0).sort((a, b) => a.due - b.due));
    };
    const update = (): void => {
      this.score?.clock.update();
      // Once the timeline has passed a note, it can no longer be dropped.
      thinOverdue();
      owner.onClockUpdate?.();
      timeline.pass();
    };
    // Reading `transport` creates it, so that it subscribes first, and has been updated by the time that this runs.
    context.transport.context.on("tick", update);
    link.listener = {
      open: () => this.holdOver(this.replayLate(this.dropStale())),
      building: () => this.holdOver(this.dropStale()),
      holdBack: () => {
        const { lastId } = timeline;
        return () => void this.replayLate(this.dropStale((_, id) => id > lastId));
      },
      // A block can be rendered between a call and its cancellation, so stale calls are dropped before they are sent.
      sending: () => {
        this.stoppedClock.thin();
        thinOverdue();
      },
      ended: (id, time) => {
        for (const note of timeline.notes) if (note.id === id) timeline.finish(note, time);
        timeline.pass();
      },
      close: () => context.off("tick", update),
    };
  }

  get pedal(): SustainPedal | undefined {
    return this.owner.pedal;
  }

  /** A user's time in the context's time. A time that has passed means at once. */
  contextTime(time: Unit.Time | undefined): number {
    return Math.max(toTime(this.context, "time", time), this.link.renderedTime);
  }

  /** Like `contextTime`, and also applies the latest settings at that time, for a call that depends on them. */
  settleAt(time: Unit.Time | undefined): number {
    const seconds = this.contextTime(time);
    this.link.recent.bringForward(seconds);
    return seconds;
  }

  schedule(time: Unit.Time | undefined, events: ScheduledEvent[]): void {
    const place = (this.score ? toTicks : toTime)(this.context, "time", time);
    for (const event of events) {
      if (this.score) this.score.add(event, place);
      else this.playUnsynced(event, place);
    }
    // An offline render can run without Tone's clock.
    if (this.link.renderedTime > this.context.currentTime + 1) this.timeline.pass();
  }

  /** A note, whose sound is made each time that it is played. */
  note(sound: (time: number) => Played, seconds?: number, key?: number): ScheduledEvent {
    return { kind: "note", key, seconds, play: (time, held) => [this.timeline.begin(sound(time), time, held)] };
  }

  release(which: Pick<Release, "hz" | "isOfAll" | "takesQueued"> = {}, key?: number): ScheduledEvent {
    const takesQueued = this.score ? undefined : (which.takesQueued ?? "ifNoneHeld");
    return {
      kind: "release",
      key,
      isOfAll: which.isOfAll,
      play: (time) => this.timeline.release({ ...which, time, canWait: true, takesQueued }),
    };
  }

  /** As in Tone, `time` is the context's even when the node is synced. */
  releaseAll(time: Unit.Time | undefined, takesQueued: Release["takesQueued"] = "ifNoneHeld"): void {
    this.timeline.release({ time: this.contextTime(time), isOfAll: true, canWait: true, takesQueued });
  }

  setPedal(isDown: boolean, time: Unit.Time | undefined): void {
    const play = (seconds: number): void => this.owner.pedal?.set(isDown, this.timeline.snap(seconds));
    this.schedule(time, [{ kind: isDown ? "note" : "release", key: PEDAL_KEY, isOfAll: true, play }]);
  }

  /** Called when a load ends. Of the notes that it has held up, this drops the stale ones and returns the rest. */
  dropStale(wasHeldUp: (sound: Played, id: number) => boolean = () => true): AnyNote[] {
    const { timeline } = this;
    this.stoppedClock.review();
    const missed = timeline.notes.filter(
      (note) => note.onset < this.link.renderedTime && timeline.canPileUp(note) && wasHeldUp(note.sound, note.id),
    );
    return this.thin(missed.map((note) => ({ notes: [note], due: note.onset })));
  }

  cancel(time: Unit.Time | undefined): void {
    const { context, score } = this;
    if (!score) {
      const from = time === undefined ? context.currentTime : this.contextTime(time);
      this.timeline.drop(from);
      this.owner.pedal?.cancel(this.timeline.snap(from));
      return this.owner.onCancel?.(from);
    }
    const from = toTicks(context, "time", time);
    score.cancel(from);
    this.drop(context.currentTime, ({ tick = Infinity }) => time === undefined || tick >= from);
  }

  sync(): void {
    this.score ??= new TransportScore(this.context, {
      play: (event, time, elapsed) => this.play(event, time, undefined, elapsed),
      end: (note, time) => this.timeline.end(note as Note<Played>, time),
      halt: (time, isLoopEnd) => {
        // Swing can put a note after the halt that follows its tick. Strikes ring across the edge of a loop.
        this.drop(time, ({ tick, sound }) => tick !== undefined && !(isLoopEnd && !sound.release));
        this.endAll(time, isLoopEnd);
      },
    });
  }

  unsync(): void {
    if (!this.score) return;
    this.score.dispose();
    this.score = null;
    this.drop(this.context.now());
    this.endAll(this.context.now(), false);
  }

  /** `due` is the time that was asked for, which may have passed. */
  private play(
    event: ScheduledEvent,
    time: number,
    seconds: number | undefined,
    elapsed: number,
    due: number = time,
  ): AnyNote[] {
    this.link.recent.bringForward(time);
    const notes = (event.play(time, seconds, elapsed) ?? []) as AnyNote[];
    const isOverdue = due < this.link.renderedTime - MAX_LATE_SECONDS;
    if (isOverdue && notes.length === 1 && this.timeline.canPileUp(notes[0])) this.overdue.push({ notes, due });
    return notes;
  }

  /** Plays an event at a time of the context's, even when the node is synced. */
  playUnsynced(event: ScheduledEvent, due: number): void {
    const notes = this.play(event, Math.max(due, this.link.renderedTime), event.seconds, 0, due);
    if (notes.length === 0) return;
    this.stoppedClock.warnIfSuspended();
    if (this.timeline.canPileUp(notes[0])) this.stoppedClock.add(notes);
  }

  /** Drops the stale ones of some late notes, which are in order of `due`, and returns the rest. */
  private thin(calls: LateCall[]): AnyNote[] {
    const present = this.link.renderedTime;
    const isAlive = ({ notes: [{ sound, onset, end }] }: LateCall): boolean =>
      sound.isStrike ? onset > present - PATIENCE_SECONDS : end > present;
    const distinct = withoutRepeats(calls.filter(isAlive), (call, later) => call.due !== later.due);
    const kept = stillWanted(distinct, present);
    for (const { notes } of beforeLatestChord(kept)) this.timeline.soften(notes[0] as Note<Played>);
    const wanted = new Set(kept);
    this.discard(calls.flatMap((call) => (wanted.has(call) ? [] : call.notes)));
    return kept.flatMap((call) => call.notes);
  }

  /** The engine would drop a strike that came too late, or cut its duration short, so it is given again for now. */
  private replayLate(notes: AnyNote[]): AnyNote[] {
    const present = this.link.renderedTime;
    const late = notes.filter(({ sound }) => sound.isStrike);
    this.discard(late);
    return late.map(({ sound, onset, end, tick }) =>
      Object.assign(this.timeline.begin(sound as Played, present, end - onset), { tick }),
    );
  }

  /** The processor itself makes strikes wait for the rest of its build, because a busy page learns of the end too late. */
  private holdOver(notes: AnyNote[]): void {
    this.link.holdOver(notes.flatMap(({ sound, id }) => (sound.isStrike ? [id] : [])));
  }

  /** Takes back notes that have yet to be heard, with the releases that they were given. */
  private discard(notes: AnyNote[]): void {
    if (notes.length === 0) return;
    const unwanted = new Set(notes);
    for (const note of notes) note.endedBy = undefined;
    this.timeline.drop(0, (note) => unwanted.has(note));
  }

  private drop(time: number, matches?: (note: Note<Played>) => boolean): void {
    const [first] = this.timeline.drop(time, matches);
    if (first) this.owner.onCancel?.(first.onset);
  }

  private endAll(time: number, isLoopEnd: boolean): void {
    this.owner.pedal?.lift(this.timeline.snap(time));
    for (const note of this.timeline.heldAt(time)) {
      // Its own release must not go on to end a note of the next pass.
      note.endedBy = undefined;
      this.timeline.end(note, time);
    }
    this.owner.onHalt?.(time, isLoopEnd);
  }
}
