import type { FrequencyClass, Signal, Unit } from "tone";
import { checkFunction, checkNumber } from "../../src/math/checks.js";
import { GLIDE_LEVEL, MAX_NOTE_HZ, PARTIALS_INFO } from "../../src/partials/protocol.js";
import type { PartialOptions } from "../host/options.js";
import { toDuration, toHz, toTime } from "../host/units.js";
import { EnvelopeHistory, type Trigger, silenceAfter } from "./envelope-history.js";
import type { PartialsOptions } from "./options.js";
import { ParamSignal } from "./param-signal.js";
import { PartialsNode } from "./partials-node.js";
import { type Monophonic, asMonophonic, rememberVoice, voiceOptions, watchDefaults } from "./tone-voice.js";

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
  (abstract new (
    defaults: PartialsSynthOptions,
    options: PartialOptions<PartialsSynthOptions> | undefined,
    monophonic: true,
  ) => Node & Monophonic);

const PartialsVoice: VoiceClass = /* @__PURE__ */ asMonophonic(PartialsNode as never) as VoiceClass;

/**
 * An additive synth of up to 16,384 partials and noise, under spectral envelopes that stay put as the pitch moves. It is
 * played like `Tone.Synth`, and can be the voice of a `Tone.PolySynth`.
 *
 * @example
 * const voice = new PartialsSynth({ preset: "choir", spectrum: { shapes: ["a", "i"] } }).toDestination();
 * voice.triggerAttackRelease("A2", 2);
 * voice.spectrum.morph.rampTo(1, 2);
 */
export class PartialsSynth extends PartialsVoice {
  readonly name: string = "PartialsSynth";
  /** Called each time that the synth falls silent. */
  override onsilence: (synth: Monophonic) => void;
  /** Seconds to glide between notes that overlap. */
  declare portamento: Unit.Seconds;

  /** Restated so that `Tone.PolySynth` infers this class's options, not `any`. */
  declare protected _getPartialProperties: (props: PartialsSynthOptions) => Partial<PartialsSynthOptions>;
  private readonly levels: EnvelopeHistory;
  private readonly pitchSignals: { frequency?: Signal<"frequency">; detune?: Signal<"cents"> } = {};
  /** No note is scheduled after this. */
  private lastOnset: number = -Infinity;

  constructor(options?: PartialOptions<PartialsSynthOptions>) {
    const defaults = plainDefaults();
    const given = voiceOptions(options);
    let portamento = toDuration(given?.context ?? defaults.context, "portamento", given?.portamento ?? 0);
    const onsilence = checkFunction("onsilence", given?.onsilence ?? defaults.onsilence);
    super(defaults, given, true);
    // Tone types this as a plain property, which an accessor in the class may not override.
    Object.defineProperty(this, "portamento", {
      get: () => portamento,
      set: (time: Unit.Time) => void (portamento = toDuration(this.context, "portamento", time)),
    });
    this.onsilence = onsilence;
    this.levels = new EnvelopeHistory(this.envelope.resolve());
    rememberVoice(options, this);
  }

  static override getDefaults(): PartialsSynthOptions {
    return watchDefaults(plainDefaults());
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
    this.at(time, this.prepareAttack(note, velocity));
    return this;
  }

  override triggerRelease(time?: Unit.Time): this {
    this.at(time, (seconds) => this._triggerEnvelopeRelease(seconds));
    return this;
  }

  override triggerAttackRelease(
    note: Unit.Frequency | FrequencyClass,
    duration: Unit.Time,
    time?: Unit.Time,
    velocity: Unit.NormalRange = 1,
  ): this {
    const release = (seconds: number, onset: number): void => this._triggerEnvelopeRelease(seconds, onset);
    this.during(time, duration, this.prepareAttack(note, velocity), release);
    return this;
  }

  /** Changes the pitch without a new attack. */
  override setNote(note: Unit.Frequency | FrequencyClass, time?: Unit.Time): this {
    const hz = toHz(this.context, "note", note, 0, MAX_NOTE_HZ);
    const seconds = this.contextTime(time);
    const portamento = this.tune(hz, seconds);
    if (portamento !== undefined) this.send({ type: "note", portamento }, seconds, { onset: seconds });
    return this;
  }

  /** The level of the envelope, now or at a time to come. */
  getLevelAtTime(time: Unit.Time): Unit.NormalRange {
    return this.levels.levelAt(toTime(this.context, "time", time));
  }

  override get(): PartialsSynthOptions {
    return super.get();
  }

  override set(options: Parameters<Node["set"]>[0]): this {
    if (options?.onsilence !== undefined) checkFunction("onsilence", options.onsilence);
    return super.set(options);
  }

  override dispose(): this {
    if (this.disposed) return this;
    for (const signal of Object.values(this.pitchSignals)) signal.dispose();
    return super.dispose();
  }

  protected onTransportHalt(time: number): void {
    this._triggerEnvelopeRelease(time);
  }

  protected override dropFrom(time: number): void {
    super.dropFrom(time);
    this.levels.cancel(time);
    if (this.lastOnset < time) return;
    this.signals.cancel("frequency", time);
    this.lastOnset = time - this.sampleTime;
  }

  protected _triggerEnvelopeAttack(time: number, velocity: number, portamento?: number): void {
    const envelope = this.envelope.resolve();
    this.send({ type: "attack", velocity, envelope, portamento }, time, { onset: time });
    this.follow({ time, onset: time, velocity, envelope });
  }

  protected _triggerEnvelopeRelease(time: number, onset?: number): void {
    const envelope = this.envelope.resolve();
    this.send({ type: "release", envelope }, time, { onset });
    this.follow({ time, onset, envelope });
  }

  private createSignal<Units extends "frequency" | "cents">(name: string): Signal<Units> {
    return new ParamSignal(this.signals.param<Units>(name), this.signals.source(name));
  }

  /** Checks a note, and returns the function that plays it and gives back its time. */
  private prepareAttack(note: Unit.Frequency | FrequencyClass, velocity: number): (time: number) => number {
    const hz = toHz(this.context, "note", note, 0, MAX_NOTE_HZ);
    checkNumber("velocity", velocity, 0, 1);
    return (time) => {
      this._triggerEnvelopeAttack(time, velocity, this.tune(hz, time));
      return time;
    };
  }

  /** Sets `frequency` for a note. Returns the glide that is left to the engine, or nothing if the signal itself glides. */
  private tune(hz: number, time: number): number | undefined {
    const { frequency } = this.pitchSignals;
    this.lastOnset = Math.max(this.lastOnset, time);
    if (frequency && this.portamento > 0 && this.levels.levelAt(time) > GLIDE_LEVEL) {
      frequency.exponentialRampTo(hz, this.portamento, time);
      return undefined;
    }
    this.signals.write("frequency", hz, time);
    return frequency ? 0 : this.portamento;
  }

  private follow(trigger: Trigger): void {
    this.levels.add(trigger);
    const end = silenceAfter(trigger);
    if (end === Infinity) return;
    // Timeouts run `lookAhead` early, and a listener may dispose of the node: it must have been heard out by then.
    this.context.setTimeout(() => this.reportSilences(end), Math.max(0, end - this.immediate()));
  }

  private reportSilences(time: number): void {
    for (let count = this.levels.takeSilences(time); count > 0 && !this.disposed; count--) this.onsilence(this);
  }
}

function plainDefaults(): PartialsSynthOptions {
  const own = { frequency: PARTIALS_INFO.signals.frequency.default, portamento: 0, onsilence: (): void => undefined };
  return Object.assign(PartialsNode.getDefaults(), own);
}
