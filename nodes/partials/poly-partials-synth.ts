import type { Param, Unit } from "tone";
import { checkList, checkNumber, isList } from "../../src/math/checks.js";
import { MAX_NOTE_HZ, type PartialsAttack, type PartialsRelease } from "../../src/partials/protocol.js";
import { defaultSettings } from "../../src/partials/settings.js";
import type { PartialOptions } from "../host/options.js";
import { toDuration, toHz } from "../host/units.js";
import { NoteCounter } from "./note-counter.js";
import type { PartialsOptions } from "./options.js";
import { PartialsNode } from "./partials-node.js";

export interface PolyPartialsSynthOptions extends PartialsOptions {
  /** From 1 to 256. Past it, the oldest released note gives way, or else the oldest. */
  maxPolyphony: number;
}

/**
 * Chords of `PartialsSynth`'s sounds, played like `Tone.PolySynth`. All voices share one transform and one set of signals.
 *
 * @example
 * const choir = new PolyPartialsSynth({ preset: "choir" }).toDestination();
 * choir.triggerAttackRelease(["A2", "E3", "C#4"], 3);
 * choir.spectrum.morph.rampTo(1, 3);
 */
export class PolyPartialsSynth extends PartialsNode<PolyPartialsSynthOptions> {
  readonly name: string = "PolyPartialsSynth";
  private readonly counter: NoteCounter = new NoteCounter();
  private lastId: number = 0;

  constructor(options?: PartialOptions<PolyPartialsSynthOptions>) {
    super(PolyPartialsSynth.getDefaults(), options, false);
  }

  static override getDefaults(): PolyPartialsSynthOptions {
    return Object.assign(PartialsNode.getDefaults(), { maxPolyphony: defaultSettings().maxPolyphony });
  }

  /** Cents, for all voices. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** From 1 to 256. Past it, the oldest released note gives way, or else the oldest. */
  get maxPolyphony(): number {
    return this.kept.maxPolyphony as number;
  }
  set maxPolyphony(maxPolyphony: number) {
    this.change({ maxPolyphony });
  }

  /** How many notes are held or dying away. */
  get activeVoices(): number {
    return this.counter.countAt(this.now(), this.maxPolyphony);
  }

  triggerAttack(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    const frequencies = this.checkNotes(notes);
    checkNumber("velocity", velocity, 0, 1);
    this.at(time, (seconds) => frequencies.forEach((frequency) => this.attack(frequency, velocity, seconds)));
    return this;
  }

  /** For each pitch, releases the note that has been held there the longest. */
  triggerRelease(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time): this {
    const frequencies = this.checkNotes(notes);
    this.at(time, (seconds) => frequencies.forEach((frequency) => this.release({ frequency }, seconds)));
    return this;
  }

  /** With a list of durations each note takes its own, and the last serves for any that are left. */
  triggerAttackRelease(
    notes: Unit.Frequency | Unit.Frequency[],
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    const frequencies = this.checkNotes(notes);
    const check = (name: string, value: unknown): number => toDuration(this.context, name, value as Unit.Time);
    const durations = isList(duration)
      ? checkList("duration", duration, 1, Infinity, check)
      : [check("duration", duration)];
    checkNumber("velocity", velocity, 0, 1);
    // The clock can move between the notes of a chord.
    const start = this.transportSync ? time : this.contextTime(time);
    frequencies.forEach((frequency, index) =>
      this.during(
        start,
        durations[Math.min(index, durations.length - 1)],
        (onset) => ({ id: this.attack(frequency, velocity, onset), onset }),
        (seconds, { id, onset }) => this.release({ id }, seconds, onset),
      ),
    );
    return this;
  }

  releaseAll(time?: Unit.Time): this {
    this.release({}, this.contextTime(time));
    return this;
  }

  protected onTransportHalt(time: number): void {
    this.release({}, time);
  }

  protected override dropFrom(time: number): void {
    super.dropFrom(time);
    this.counter.cancel(time);
  }

  private checkNotes(notes: Unit.Frequency | Unit.Frequency[]): number[] {
    const check = (name: string, note: unknown): number =>
      toHz(this.context, name, note as Unit.Frequency, 0, MAX_NOTE_HZ);
    return isList(notes) ? checkList("notes", notes, 0, Infinity, check) : [check("note", notes)];
  }

  /** Returns the note's id. */
  private attack(frequency: number, velocity: number, time: number): number {
    const id = ++this.lastId;
    this.play({ type: "attack", id, frequency, velocity, envelope: this.envelope.resolve() }, time, time);
    return id;
  }

  private release(which: Pick<PartialsRelease, "id" | "frequency">, time: number, onset?: number): void {
    this.play({ type: "release", ...which, envelope: this.envelope.resolve() }, time, onset);
  }

  private play(event: PartialsAttack | PartialsRelease, time: number, onset: number | undefined): void {
    this.send(event, time, { onset });
    // Lets go of what has been played, though nobody asks for the count.
    this.counter.countAt(this.link.renderedTime - this.blockTime, this.maxPolyphony);
    this.counter.add(event, time, onset);
  }
}
