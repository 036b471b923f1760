import type { Param, Unit } from "tone";
import { keyOf } from "../../src/engine/voice-allocation.js";
import { holdToRange } from "../../src/math/checks.js";
import { defaultSettings } from "../../src/partials/checks.js";
import { MAX_NOTE_HZ } from "../../src/partials/protocol.js";
import { type OptionTable, type PartialOptions, construct, defaultsOf } from "../host/options/options.js";
import { toChord, toDurations } from "../host/options/units.js";
import type { SchedulerOwner } from "../host/scheduling/scheduler.js";
import { SustainPedal } from "../host/scheduling/sustain-pedal.js";
import type { PartialsOptions } from "./options.js";
import { PartialsNode } from "./partials-node.js";
import { VoiceSound } from "./voice-sound.js";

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
  constructor(options?: PartialOptions<PolyPartialsSynthOptions>) {
    super(construct("PolyPartialsSynth", PolyPartialsSynth.declareOptions(), options), false);
  }

  static override getDefaults(): PolyPartialsSynthOptions {
    return defaultsOf(PolyPartialsSynth.declareOptions());
  }

  protected static override declareOptions(): OptionTable<PolyPartialsSynthOptions, PolyPartialsSynth> {
    return { ...PartialsNode.declareOptions(), maxPolyphony: { default: defaultSettings().maxPolyphony } };
  }

  /** Cents, for all voices. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** From 1 to 256. Past it, the oldest released note gives way, or else the oldest. */
  get maxPolyphony(): number {
    return this.options.maxPolyphony;
  }
  set maxPolyphony(maxPolyphony: number) {
    this.setOption("maxPolyphony", maxPolyphony);
  }

  /** How many notes are held or dying away. */
  get activeVoices(): number {
    return this.timeline.soundingAt(this.timeline.snap(this.now())).length;
  }

  triggerAttack(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    return this.play(notes, time, velocity, []);
  }

  /** For each pitch, releases the note that has been held there the longest, passing over those with a duration if it can. */
  triggerRelease(notes: Unit.Frequency | Unit.Frequency[], time?: Unit.Time): this {
    const events = this.checkNotes(notes).map((hz) => this.scheduler.release({ hz }, keyOf(hz)));
    this.scheduler.schedule(time, events);
    return this;
  }

  /** With a list of durations each note takes its own, and the last serves for any that are left. */
  triggerAttackRelease(
    notes: Unit.Frequency | Unit.Frequency[],
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    return this.play(notes, time, velocity, toDurations(this.context, duration));
  }

  releaseAll(time?: Unit.Time): this {
    this.scheduler.releaseAll(time);
    return this;
  }

  /** Presses the sustain pedal. While it is down, releases wait for it. */
  pedalDown(time?: Unit.Time): this {
    this.scheduler.setPedal(true, time);
    return this;
  }

  pedalUp(time?: Unit.Time): this {
    this.scheduler.setPedal(false, time);
    return this;
  }

  protected followNotes(): SchedulerOwner<VoiceSound> {
    return { pedal: new SustainPedal(this.link), maxVoices: () => this.maxPolyphony };
  }

  private checkNotes(notes: Unit.Frequency | Unit.Frequency[]): number[] {
    return toChord(this.context, notes, 0, MAX_NOTE_HZ);
  }

  private play(
    notes: Unit.Frequency | Unit.Frequency[],
    time: Unit.Time | undefined,
    given: number,
    durations: number[],
  ): this {
    const velocity = holdToRange("velocity", given, 0, 1);
    const events = this.checkNotes(notes).map((frequency, index) => {
      const seconds = durations[Math.min(index, durations.length - 1)];
      return this.scheduler.note(
        () => new VoiceSound(this.envelope, { frequency, velocity }),
        seconds,
        keyOf(frequency),
      );
    });
    this.scheduler.schedule(time, events);
    return this;
  }
}
