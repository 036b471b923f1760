import type { BaseContext } from "tone";
import { frameAt } from "../../../src/engine/commands.js";
import { notesAtPitch, voiceToSteal } from "../../../src/engine/voice-allocation.js";
import { countUpTo } from "../signals/history.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import type { SustainPedal } from "./sustain-pedal.js";

/** What one note, strike or start plays. */
export interface Sound<Event> {
  attack(note: Note): Event;
  /** The note-off event. A sound without one is a one-shot, which takes no voice. */
  release?(note: Note): Event;
  /** Seconds for which it would be heard after a release made now. */
  tail?(): number;
  /** Seconds after which it is silent, though still held. */
  readonly lasts?: number;
  /** Seconds by which it begins before its onset, if there is time, because it swells up to that. */
  readonly lead?: number;
  /** The pitch by which a release finds it. */
  readonly hz?: number;
  /** The engine drops a strike that reaches it too late. */
  readonly isStrike?: boolean;
  /** Equal for strikes on one object at one pitch. Without it, sounds are told apart by `hz`. */
  readonly identity?: () => unknown;
  /** Whether it fades to silence by itself, even if it is never released. */
  diesAway?(): boolean;
  /** Makes it fade in, as it is to begin long after its attack was due. False if it does so already. */
  soften?(): boolean;
}

/** One note, strike or start. Times are the context's, on its samples, and infinite until they are known. */
export interface Note<Played = unknown> {
  readonly id: number;
  readonly sound: Played;
  readonly onset: number;
  /** @internal When its attack is sent for, which is its onset less its sound's lead. */
  readonly start: number;
  end: number;
  /** When its release begins, if the sustain pedal delays that past its `end`. */
  heldUntil?: number;
  silence: number;
  /** When its voice was stolen by a later note. It is set once that time has passed. */
  takenOver: number;
  hasBegun: boolean;
  endedBy?: Release;
  /** Its place on the Transport, if it came from there. */
  tick?: number;
  /** It has a duration in beats, whose end is not known until the Transport gets there. */
  endsOnTransport?: boolean;
}

export type AnyNote = Note<Sound<unknown>>;

/** A note-off that has no id. It ends the one held at `time`, or the one held longest at `hz`, or all. */
export interface Release {
  time: number;
  hz?: number;
  isOfAll?: boolean;
  /** While its time is still to come, it can end a note that is given after it. */
  canWait?: boolean;
  /** If it is for now, it also ends queued notes that have no end: always, or only if no such note is held. */
  takesQueued?: "always" | "ifNoneHeld";
  /** The id of the last note scheduled before it. It does not end a later one that begins on its own sample. */
  lastId?: number;
}

export interface TimelineOwner<Played> {
  /** Each note takes over from the one before. */
  readonly isMonophonic?: boolean;
  maxVoices?(): number;
  /** Whether a note that is still held loses its voice as soon as a released one would. */
  givesWay?(sound: Played): boolean;
  readonly pedal?: SustainPedal;
  /** The note's release has finished. */
  onOver?(note: Note<Played>): void;
}

const NEAR_SECONDS: number = 2;
const LONG_SECONDS: number = 8;
const MOST_PLACED_SINGLY: number = 64;

const commandTimes = ({ start, end, heldUntil = end }: AnyNote): number[] =>
  heldUntil > start && heldUntil < Infinity ? [start, heldUntil] : [start];
/** A note-off that the pedal may move has the negative of the note's id for its tag. */
const tagsOf = ({ id }: AnyNote): number[] => [id, -id];
const hasDuration = ({ end, endedBy, endsOnTransport }: AnyNote): boolean =>
  endsOnTransport || (end < Infinity && !endedBy);

/** Those of `notes`, oldest first, that a release would end. One with a duration goes last, or the other would hang. */
function chosenBy<Played extends Sound<unknown>>({ hz, isOfAll }: Release, notes: Note<Played>[]): Note<Played>[] {
  if (hz !== undefined) notes = notesAtPitch(notes, hz, ({ sound }) => sound.hz ?? 0);
  return isOfAll ? notes : [...notes.filter((note) => !hasDuration(note)), ...notes].slice(0, 1);
}

/** The notes that a node is playing or has yet to play. Only this class sends note-ons and note-offs to the engine. */
export class Timeline<Event, Played extends Sound<Event>> {
  private readonly ordered: Note<Played>[] = [];
  /** Added since `notes` was last read. Sorting each in at once would take quadratic time on a long score. */
  private readonly unplaced: Note<Played>[] = [];
  private readonly waiting: Set<Release> = new Set();
  /** Those that are held for over `LONG_SECONDS`, or have no end yet, in the same order. The rest are found by their onsets. */
  private readonly long: Note<Played>[] = [];
  /** The id of the latest note. Ids count up. */
  lastId: number = 0;

  constructor(
    private readonly context: BaseContext,
    private readonly link: ProcessorLink<Event>,
    private readonly owner: TimelineOwner<Played>,
  ) {}

  /** In order of onset, and on one sample in the order given. */
  get notes(): Note<Played>[] {
    const { ordered, unplaced } = this;
    if (unplaced.length > MOST_PLACED_SINGLY) {
      for (const note of unplaced) ordered.push(note);
      ordered.sort((a, b) => a.onset - b.onset);
    } else {
      for (const note of unplaced) ordered.splice(countUpTo(ordered, "onset", note.onset), 0, note);
    }
    unplaced.length = 0;
    return ordered;
  }

  /** The first sample at or after `time` that can still be played. */
  snap(time: number): number {
    return frameAt(Math.max(time, this.link.renderedTime), this.context.sampleRate) / this.context.sampleRate;
  }

  begin(sound: Played, time: number, seconds: number = Infinity): Note<Played> {
    const onset = this.snap(time);
    const [id, end] = [++this.lastId, sound.release ? Infinity : onset];
    const silence = Math.min(end, onset + (sound.lasts ?? Infinity));
    const start = sound.lead ? this.snap(onset - sound.lead) : onset;
    if (sound.lead) this.link.recent.bringForward(start);
    const note = { id, sound, onset, start, end, silence, takenOver: Infinity, hasBegun: false };
    const monoVoice = this.owner.isMonophonic && sound.release ? "take" : undefined;
    this.link.send(sound.attack(note), start, { tag: id, monoVoice });
    this.unplaced.push(note);
    if (sound.release) this.long.splice(countUpTo(this.long, "onset", onset), 0, note);
    this.end(note, time + seconds);
    for (const release of this.waiting)
      if (release.time > onset && release.time < note.end && this.apply(release)) this.waiting.delete(release);
    return note;
  }

  /** Ends this note and no other, unless it has an earlier end. */
  end(note: Note<Played>, time: number, endedBy?: Release): void {
    const end = Math.max(note.onset, this.snap(time));
    if (end >= note.end) return;
    const displaced = note.endedBy;
    this.letGo(note, end);
    note.endedBy = endedBy;
    if (displaced && !displaced.isOfAll) this.release({ ...displaced, takesQueued: undefined });
  }

  release(given: Release): void {
    const release = { lastId: this.lastId, ...given, time: this.snap(given.time) };
    if (release.time > this.snap(this.context.now())) {
      if (!this.apply(release) && release.canWait) this.waiting.add(release);
      return;
    }
    const held = this.heldBy(release);
    const reachesAhead = release.takesQueued === "always" || (release.takesQueued && held.every(hasDuration));
    const isOpen = ({ onset, end, endsOnTransport }: Note<Played>): boolean =>
      onset > release.time && end === Infinity && !endsOnTransport;
    const queued = reachesAhead ? chosenBy(release, this.long.filter(isOpen)) : [];
    for (const note of held) this.end(note, release.time, release);
    for (const note of queued) this.end(note, note.onset);
  }

  /** Records an end that the engine makes by itself. */
  finish(note: Note<Played>, time: number, tail: number = 0): void {
    note.end = Math.min(note.end, time);
    note.silence = Math.min(note.silence, time + tail);
    if (note.end - note.onset < LONG_SECONDS) this.unlist(note);
  }

  /** Takes back the notes from `time` on that match, and returns them. */
  drop(time: number, matches: (note: Note<Played>) => boolean = () => true): Note<Played>[] {
    const later = this.notes.splice(countUpTo(this.notes, "onset", time - 0.5 / this.context.sampleRate));
    const dropped: Note<Played>[] = [];
    for (const note of later) (matches(note) ? dropped : this.notes).push(note);
    if (dropped.length === 0) return dropped;
    const times = dropped.flatMap(commandTimes);
    this.link.cancel({ tags: new Set(dropped.flatMap(tagsOf)), frame: 0 }, times);
    for (const note of dropped) {
      this.owner.pedal?.forget(-note.id);
      this.unlist(note);
      // The cancellation may arrive too late to keep it from beginning, if the page is busy or its clock is stale.
      const isNear = !this.context.isOffline && note.onset <= this.link.renderedTime + NEAR_SECONDS;
      if (isNear && note.sound.release) this.sendEnd(note, note.onset);
    }
    for (const { endedBy } of dropped) if (endedBy) this.apply(endedBy);
    for (const release of this.waiting) if (this.apply(release)) this.waiting.delete(release);
    return dropped;
  }

  /** Has a note that has yet to be heard begin without its attack, if its sound can. */
  soften(note: Note<Played>): void {
    if (!note.sound.soften?.()) return;
    this.link.cancel({ tags: new Set(tagsOf(note)), frame: 0 }, commandTimes(note));
    // The engine may be keeping the first attack until it has a sample.
    this.sendEnd(note, note.onset);
    this.link.send(note.sound.attack(note), note.onset, { tag: note.id, isEnd: true });
    if (note.end < Infinity) this.letGo(note, note.end);
  }

  /** The last note with a voice that has begun by `time`. */
  latestAt(time: number): Note<Played> | undefined {
    let index = countUpTo(this.notes, "onset", this.snap(time)) - 1;
    while (index >= 0 && !this.notes[index].sound.release) index--;
    return this.notes[index];
  }

  before(note: Note<Played>): Note<Played> | undefined {
    return this.notes[this.notes.lastIndexOf(note, countUpTo(this.notes, "onset", note.onset) - 1) - 1];
  }

  /** Oldest first. */
  heldAt(when: number): Note<Played>[] {
    const { notes } = this;
    const time = this.snap(when);
    const candidates = this.owner.isMonophonic
      ? [this.latestAt(time)]
      : new Set([
          ...notes.slice(countUpTo(notes, "onset", time - LONG_SECONDS), countUpTo(notes, "onset", time)),
          ...this.long.slice(0, countUpTo(this.long, "onset", time)),
        ]);
    return [...candidates]
      .filter((note): note is Note<Played> => note !== undefined && note.onset <= time)
      .filter(({ end, silence, takenOver }) => time < Math.min(end, silence, takenOver))
      .sort((a, b) => a.onset - b.onset || a.id - b.id);
  }

  /** The notes that are held or dying away. Voices are stolen as the engines steal them. */
  soundingAt(time: number, onTakeOver?: (note: Note<Played>, time: number) => void): Note<Played>[] {
    const voices = this.owner.isMonophonic ? 1 : (this.owner.maxVoices?.() ?? Infinity);
    let sounding: Note<Played>[] = [];
    this.owner.pedal?.update();
    for (const note of this.notes.slice(0, countUpTo(this.notes, "onset", time))) {
      if (!note.sound.release || note.takenOver < Infinity) continue;
      if (!note.hasBegun && sounding.length >= voices) {
        sounding = sounding.filter(({ silence }) => silence > note.onset);
        while (sounding.length >= voices) {
          const stolen = voiceToSteal(sounding, voices - 1, ({ end, heldUntil = end, sound }) =>
            heldUntil <= note.onset || this.owner.givesWay?.(sound) ? "released" : "held",
          );
          const [loser] = sounding.splice(stolen, 1);
          onTakeOver?.(loser, note.onset);
        }
      }
      sounding.push(note);
    }
    return sounding.filter(({ silence }) => silence > time);
  }

  /** False for the notes of a monophonic node, which never overlap. */
  canPileUp({ sound }: AnyNote): boolean {
    return !(this.owner.isMonophonic && sound.release);
  }

  /** Reports and removes the notes whose release has finished. */
  pass(): void {
    this.owner.pedal?.update();
    const present = Math.max(this.context.currentTime, this.link.renderedTime);
    const begun = this.notes.slice(0, countUpTo(this.notes, "onset", present));
    if (begun.some(({ hasBegun }) => !hasBegun))
      this.soundingAt(present, (note, time) => {
        note.takenOver = time;
        if (time < (note.heldUntil ?? note.end))
          note.silence = Math.min(note.silence, time + (note.sound.tail?.() ?? 0));
      });
    for (const release of this.waiting) if (release.time <= present) this.waiting.delete(release);
    const [over, left]: Note<Played>[][] = [[], []];
    for (const note of begun) {
      note.hasBegun = true;
      // A polyphonic note that the engine has not played yet may still have to be dropped or sent again.
      const isUnheard = this.link.isLoading || (!this.context.isOffline && note.onset >= present);
      (note.silence <= present && !(isUnheard && this.canPileUp(note)) ? over : left).push(note);
    }
    if (over.length === 0) return;
    left.forEach((note, index) => (this.notes[index] = note));
    this.notes.splice(left.length, over.length);
    for (const note of over) this.unlist(note);
    for (const note of over) this.owner.onOver?.(note);
  }

  private unlist(note: Note<Played>): void {
    const { long } = this;
    for (let index = countUpTo(long, "onset", note.onset) - 1; long[index]?.onset === note.onset; index--)
      if (long[index] === note) long.splice(index, 1);
  }

  /** Returns whether the release has been used up. */
  private apply(release: Release): boolean {
    const notes = this.heldBy(release);
    for (const note of notes) this.end(note, release.time, release);
    return notes.length > 0 && !release.isOfAll;
  }

  private heldBy(release: Release): Note<Played>[] {
    const { time, lastId = 0 } = release;
    const given = this.heldAt(time).filter(({ id, onset }) => onset < time || id <= lastId);
    return chosenBy(release, given);
  }

  /** Ends a note at `end`, and releases it then or when the pedal is lifted. One that ends as it begins is not held. */
  private letGo(note: Note<Played>, end: number): void {
    const { pedal } = this.owner;
    // A sound knows its tail only once its release has been made.
    const tail = (): number => note.sound.tail?.() ?? 0;
    const release = (time: number): void => {
      if (time < Infinity) this.sendEnd(note, time, -note.id);
      note.heldUntil = time;
      note.silence = Math.min(time, note.takenOver) + tail();
    };
    if (pedal && end > note.onset) {
      this.finish(note, end);
      return pedal.release(end, release, -note.id);
    }
    pedal?.forget(-note.id);
    note.heldUntil = undefined;
    this.sendEnd(note, end);
    this.finish(note, end, tail());
  }

  private sendEnd(note: Note<Played>, time: number, tag: number = note.id): void {
    const monoVoice = this.owner.isMonophonic ? "release" : undefined;
    this.link.send(note.sound.release?.(note) as Event, time, { tag, monoVoice, isEnd: true });
  }
}
