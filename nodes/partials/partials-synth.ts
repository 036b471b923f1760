import type { FrequencyClass, Signal, Unit } from "tone";
import { holdToRange } from "../../src/math/checks.js";
import { GLIDE_LEVEL, MAX_NOTE_HZ, PARTIALS_INFO } from "../../src/partials/protocol.js";
import {
  type Construction,
  type OptionTable,
  type PartialOptions,
  callbackOption,
  construct,
  defaultsOf,
} from "../host/options/options.js";
import { toDuration, toHz, toTime } from "../host/options/units.js";
import type { SchedulerOwner } from "../host/scheduling/scheduler.js";
import type { Note } from "../host/scheduling/timeline.js";
import { signalOptions } from "../host/signals/signal-param.js";
import type { PartialsOptions } from "./options.js";
import { ParamSignal } from "./param-signal.js";
import { PartialsNode } from "./partials-node.js";
import { type Monophonic, asMonophonic, rememberVoice, voiceOptions, watchDefaults } from "./tone-voice.js";
import { VoiceSound } from "./voice-sound.js";

export interface PartialsSynthOptions extends PartialsOptions {
  /** The pitch until a note is played. */
  frequency: Unit.Frequency;
  /** Seconds to glide between notes that overlap. */
  portamento: Unit.Seconds;
  /** Called each time that the synth falls silent. */
  onsilence: (synth: Monophonic) => void;
}

type Node = PartialsNode<PartialsSynthOptions>;
type VoiceClass = Pick<typeof PartialsNode, "presets" | "getDefaults"> &
  (abstract new (construction: Construction<PartialsSynthOptions>, monophonic: true) => Node & Monophonic);

/** A level is traced back through no more notes than this, each taking over during the attack of the last. */
const MAX_TAKEOVERS: number = 64;

const MonophonicPartialsNode: VoiceClass = /* @__PURE__ */ asMonophonic(PartialsNode as never) as VoiceClass;

/**
 * An additive synth of up to 16,384 partials and noise, under spectral envelopes that stay put as the pitch moves. It is
 * played like `Tone.Synth`, and can be the voice of a `Tone.PolySynth`.
 *
 * @example
 * const voice = new PartialsSynth({ preset: "choir", spectrum: { shapes: ["a", "i"] } }).toDestination();
 * voice.triggerAttackRelease("A2", 2);
 * voice.spectrum.morph.rampTo(1, 2);
 */
export class PartialsSynth extends MonophonicPartialsNode {
  /** Called each time that the synth falls silent. */
  override onsilence: (synth: Monophonic) => void;
  /** Seconds to glide between notes that overlap. */
  declare portamento: Unit.Seconds;

  /** Restated so that `Tone.PolySynth` infers this class's options, not `any`. */
  declare protected _getPartialProperties: (props: PartialsSynthOptions) => Partial<PartialsSynthOptions>;
  private readonly pitchSignals: { frequency?: Signal<"frequency">; detune?: Signal<"cents"> } = {};
  /** No note is scheduled after this. */
  private lastOnset: number = -Infinity;

  constructor(options?: PartialOptions<PartialsSynthOptions>) {
    super(construct("PartialsSynth", PartialsSynth.declareOptions(), voiceOptions(options)), true);
    // Tone types this as a plain property, which an accessor in the class may not override.
    Object.defineProperty(this, "portamento", {
      get: () => this.options.portamento,
      set: (time: Unit.Seconds) => this.setOption("portamento", time),
    });
    this.onsilence = this.options.onsilence;
    this.warned = rememberVoice(options, this, this.warned);
  }

  static override getDefaults(): PartialsSynthOptions {
    return watchDefaults(defaultsOf(PartialsSynth.declareOptions()));
  }

  protected static declareOptions(): OptionTable<PartialsSynthOptions, Node & { onsilence: unknown }> {
    return {
      ...PartialsNode["declareOptions"](),
      ...signalOptions(PARTIALS_INFO.signals, "frequency"),
      portamento: { default: 0, check: (time, name, context) => toDuration(context, name, time ?? 0) },
      onsilence: callbackOption("onsilence", (): void => undefined),
    };
  }

  /** The pitch. Notes set it. */
  get frequency(): Signal<"frequency"> {
    return (this.pitchSignals.frequency ??= this.createSignal<"frequency">("frequency"));
  }

  /** Cents. */
  get detune(): Signal<"cents"> {
    return (this.pitchSignals.detune ??= this.createSignal<"cents">("detune"));
  }

  override triggerAttack(
    note: Unit.Frequency | FrequencyClass,
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    return this.play(note, time, velocity);
  }

  override triggerRelease(time?: Unit.Time): this {
    this.scheduler.schedule(time, [this.scheduler.release()]);
    return this;
  }

  override triggerAttackRelease(
    note: Unit.Frequency | FrequencyClass,
    duration: Unit.Time,
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    return this.play(note, time, velocity, toDuration(this.context, "duration", duration));
  }

  /** Changes the pitch without a new attack. */
  override setNote(note: Unit.Frequency | FrequencyClass, time?: Unit.Time): this {
    const hz = toHz(this.context, "note", note, 0, MAX_NOTE_HZ);
    const seconds = this.scheduler.settleAt(time);
    const portamento = this.tune(hz, seconds);
    if (portamento !== undefined) this.link.send({ type: "note", portamento }, seconds, { tag: "frequency" });
    return this;
  }

  /** The level of the envelope, now or at a time to come. */
  getLevelAtTime(time: Unit.Time): Unit.NormalRange {
    return this.levelAt(toTime(this.context, "time", time));
  }

  override get(): PartialsSynthOptions {
    return super.get();
  }

  override set(options: Parameters<Node["set"]>[0]): this {
    return super.set(options);
  }

  override dispose(): this {
    if (this.disposed) return this;
    for (const signal of Object.values(this.pitchSignals)) signal.dispose();
    return super.dispose();
  }

  protected followNotes(): SchedulerOwner<VoiceSound> {
    return {
      isMonophonic: true,
      onClockUpdate: () => {
        // The note before is about to be forgotten.
        const note = this.timeline.latestAt(this.immediate());
        if (note) note.sound.from ??= this.levelAtOnset(note, 0);
      },
      onOver: ({ takenOver }) => takenOver === Infinity && !this.disposed && this.onsilence(this),
      onCancel: (time) => {
        if (this.lastOnset < time - this.sampleTime) return;
        this.signals.cancel("frequency", time - this.sampleTime / 2);
        this.lastOnset = time - 2 * this.sampleTime;
      },
    };
  }

  // Tone's `Monophonic` asks for these two, though the methods that would call them are overridden.
  protected _triggerEnvelopeAttack(time: number, velocity: number): void {
    this.timeline.begin(new VoiceSound(this.envelope, { velocity }), time);
  }

  protected _triggerEnvelopeRelease(time: number): void {
    this.timeline.release({ time });
  }

  private createSignal<Units extends "frequency" | "cents">(name: string): Signal<Units> {
    const { sources } = this.signals.touch(name, true);
    return new ParamSignal(this.signals.param<Units>(name), sources);
  }

  private play(
    note: Unit.Frequency | FrequencyClass,
    time: Unit.Time | undefined,
    given: number,
    seconds?: number,
  ): this {
    const hz = toHz(this.context, "note", note, 0, MAX_NOTE_HZ);
    const velocity = holdToRange("velocity", given, 0, 1);
    const sound = (onset: number): VoiceSound =>
      new VoiceSound(this.envelope, { velocity, portamento: this.tune(hz, this.timeline.snap(onset)) });
    this.scheduler.schedule(time, [this.scheduler.note(sound, seconds)]);
    return this;
  }

  private levelAt(time: number, note: Note<VoiceSound> | undefined = this.timeline.latestAt(time), depth = 0): number {
    if (!note || time > note.takenOver) return 0;
    return note.sound.levelAt(note, time, () => this.levelAtOnset(note, depth + 1));
  }

  private levelAtOnset(note: Note<VoiceSound>, depth: number): number {
    const before = this.timeline.before(note);
    return before && depth < MAX_TAKEOVERS ? this.levelAt(note.onset, before, depth) : 0;
  }

  /** Sets `frequency` for a note. Returns the glide that is left to the engine, or nothing if the signal itself glides. */
  private tune(hz: number, time: number): number | undefined {
    const { frequency } = this.pitchSignals;
    this.lastOnset = Math.max(this.lastOnset, time);
    if (frequency && this.portamento > 0 && this.levelAt(time) > GLIDE_LEVEL) {
      frequency.exponentialRampTo(hz, this.portamento, time);
      return undefined;
    }
    this.signals.write("frequency", hz, time);
    return frequency ? 0 : this.portamento;
  }
}
