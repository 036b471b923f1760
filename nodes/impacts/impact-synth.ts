import type { Param, Unit } from "tone";
import { checkChoice, checkList, checkObject, holdToRange, isList, warnOfUnknown } from "../../src/math/checks.js";
import { bounces } from "../../src/impacts/bounce.js";
import {
  DEFAULT_POLYPHONY,
  DEFAULT_RELEASE_SECONDS,
  MAX_RELEASE_SECONDS,
  checkModes,
  impactConfig,
  impactStrike,
} from "../../src/impacts/events.js";
import type { ImpactMode } from "../../src/impacts/protocol.js";
import type { ImpactPreset } from "../../src/impacts/presets.js";
import {
  BODY_NAMES,
  IMPACT_INFO,
  type ImpactBody,
  type ImpactEvent,
  type ImpactMaterial,
  MATERIAL_NAMES,
  type StrikeEvent,
} from "../../src/impacts/protocol.js";
import { WORKLET } from "../host/generated/impacts.js";
import { type OptionTable, type PartialOptions, construct, copyData, defaultsOf, timeOption } from "../host/options.js";
import type { SchedulerOwner } from "../host/scheduler.js";
import { signalOptions } from "../host/signal-param.js";
import { SpectralNode } from "../host/spectral-node.js";
import type { Note, Sound } from "../host/timeline.js";
import { toDuration, toDurations } from "../host/units.js";
import { ModeStore } from "./mode-store.js";
import {
  type BounceOptions,
  type ImpactSynthOptions,
  type StrikeOptions,
  checkBody,
  checkNote,
  noteToHz,
} from "./options.js";
import { presetNames, presetSound } from "../../src/impacts/presets.js";

type Notes = Unit.Frequency | readonly Unit.Frequency[];

/** A checked strike, with the object as it was at the call. */
interface Strike {
  event: StrikeEvent;
  modes: readonly ImpactMode[] | null;
}

const MAX_CHORD_NOTES: number = 1024;
const STRIKE_OPTIONS: readonly string[] = [
  "time",
  "note",
  "velocity",
  "material",
  "body",
  "hardness",
  "position",
  "pan",
];

/**
 * Struck glass, metal, wood, ceramic, stone and plastic, or any list of modes. Earlier strikes ring on.
 *
 * @example
 * const glass = new ImpactSynth({ material: "glass" }).toDestination();
 * glass.triggerAttack(["C6", "G6"]);
 * glass.bounce({ time: "+1", material: "wood", pan: -0.5 });
 */
export class ImpactSynth extends SpectralNode<ImpactSynthOptions, ImpactEvent> {
  private readonly store: ModeStore = new ModeStore((event, time) => this.link.send(event, time));

  constructor(options?: PartialOptions<ImpactSynthOptions>) {
    const construction = construct("ImpactSynth", ImpactSynth.declareOptions(), options);
    const config = { maxPolyphony: construction.options.maxPolyphony };
    super(construction, { info: IMPACT_INFO, worklet: WORKLET, config });
  }

  static override getDefaults(): ImpactSynthOptions {
    return defaultsOf(ImpactSynth.declareOptions());
  }

  protected static override declareOptions(): OptionTable<ImpactSynthOptions, ImpactSynth> {
    const clearsModes = (): object => ({ modes: null });
    return {
      ...SpectralNode.declareOptions(),
      ...signalOptions(IMPACT_INFO.signals, "hardness", "position", "damping", "blur", "noise", "detune"),
      preset: {
        default: null,
        check: (preset) => (preset === null ? null : checkChoice("preset", preset, presetNames())),
        implies: (preset) => (preset === null ? {} : presetSound(preset)),
      },
      material: {
        default: "glass",
        check: (name) => checkChoice("material", name, MATERIAL_NAMES),
        implies: clearsModes,
      },
      body: { default: null, check: checkBody, implies: clearsModes },
      modes: {
        default: null,
        check: (modes) => (modes === null ? null : checkModes(modes)),
        implies: (modes) => (modes ? { note: null } : {}),
      },
      note: { default: null, check: (note, _, context) => checkNote(context, note) },
      release: timeOption(DEFAULT_RELEASE_SECONDS, MAX_RELEASE_SECONDS),
      maxPolyphony: {
        default: DEFAULT_POLYPHONY,
        check: (maxPolyphony) => impactConfig({ maxPolyphony }).maxPolyphony,
        prepare: (node, maxPolyphony) => () => node.link.send({ type: "polyphony", maxPolyphony }, node.link.soonest),
      },
    };
  }

  /** The names that `preset` takes. */
  static get presets(): ImpactPreset[] {
    return presetNames();
  }

  /** The names that `material` takes. */
  static get materials(): ImpactMaterial[] {
    return [...MATERIAL_NAMES];
  }

  /** The names that `body` takes. */
  static get bodies(): ImpactBody[] {
    return [...BODY_NAMES];
  }

  /** From 0, a felt mallet, to 1, a steel one. Read at each strike. */
  get hardness(): Param<"normalRange"> {
    return this.signals.param("hardness");
  }

  /** Where the body is struck, from one edge at 0 to the other at 1. Read at each strike. */
  get position(): Param<"normalRange"> {
    return this.signals.param("position");
  }

  /** From 0, free, to 1, where decays are 32 times shorter. Acts on ringing strikes. */
  get damping(): Param<"normalRange"> {
    return this.signals.param("damping");
  }

  /** From 0, where each mode is a sinusoid, to 1, where it is a narrow band of noise. Acts on ringing strikes. */
  get blur(): Param<"normalRange"> {
    return this.signals.param("blur");
  }

  /** The level of the contact burst, from 0 to 4. Read at each strike. */
  get noise(): Param<"gain"> {
    return this.signals.param("noise");
  }

  /** In cents. Acts on ringing strikes. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** The last preset chosen. Choosing one sets the object, its note and every signal but `detune`. */
  get preset(): ImpactPreset | null {
    return this.options.preset;
  }
  set preset(preset: ImpactPreset | null) {
    this.setOption("preset", preset);
  }

  /** Setting it also clears `modes`. */
  get material(): ImpactMaterial {
    return this.options.material;
  }
  set material(material: ImpactMaterial) {
    this.setOption("material", material);
  }

  /** `null` is the material's own. Setting it also clears `modes`. */
  get body(): ImpactBody | null {
    return this.options.body;
  }
  set body(body: ImpactBody | null) {
    this.setOption("body", body);
  }

  /** Custom modes, which replace the material and the body. Setting them also clears `note`. What is read is a copy. */
  get modes(): readonly ImpactMode[] | null {
    return copyData(this.options.modes);
  }
  set modes(modes: readonly ImpactMode[] | null) {
    this.setOption("modes", modes);
  }

  /** The pitch of a strike that names none. `null` is the material's own, or the modes as given. */
  get note(): Unit.Frequency | null {
    return this.options.note;
  }
  set note(note: Unit.Frequency | null) {
    this.setOption("note", note);
  }

  /** The time that a released strike takes to fall 60 dB. */
  get release(): Unit.Time {
    return this.options.release;
  }
  set release(release: Unit.Time) {
    this.setOption("release", release);
  }

  /** When more strikes than this ring, the quietest fades out. */
  get maxPolyphony(): number {
    return this.options.maxPolyphony;
  }
  set maxPolyphony(maxPolyphony: number) {
    this.setOption("maxPolyphony", maxPolyphony);
  }

  /** Strikes one note or several, and lets them ring. */
  triggerAttack(note?: Notes, time?: Unit.Time, velocity?: Unit.NormalRange): this {
    return this.playChord(note, time, velocity, []);
  }

  /** Damps all that is ringing at `time`. */
  triggerRelease(time?: Unit.Time): this {
    this.scheduler.cue(time, [{ kind: "release", play: (seconds) => this.dampAll(seconds) }]);
    return this;
  }

  /** Strikes, and damps that strike alone after `duration`. As in `Tone.PolySynth`, each note may have its own. */
  triggerAttackRelease(
    note: Notes | undefined,
    duration: Unit.Time | readonly Unit.Time[],
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this {
    return this.playChord(note, time, velocity, toDurations(this.context, duration));
  }

  /** One strike with its own settings. The node's options stay as they are. */
  strike(options: StrikeOptions = {}): this {
    const sound = this.soundOf(this.prepare(options));
    warnOfUnknown("strike", options, STRIKE_OPTIONS, this.warned);
    this.scheduler.cue(options.time, [this.scheduler.note(() => sound)]);
    return this;
  }

  /** A dropped object: strikes that come ever sooner and softer. */
  bounce(options: BounceOptions = {}): this {
    const strike = this.prepare(options);
    const { time, interval = 0.3, restitution = 0.7 } = options;
    const contacts = bounces(toDuration(this.context, "interval", interval), restitution);
    warnOfUnknown("bounce", options, [...STRIKE_OPTIONS, "interval", "restitution"], this.warned);
    const play = (seconds: number): Note[] =>
      contacts.map(({ delay, speed }) => {
        const event = { ...strike.event, velocity: strike.event.velocity * speed };
        return this.timeline.begin(this.soundOf({ ...strike, event }), seconds + delay);
      });
    this.scheduler.cue(time, [{ kind: "note", play }]);
    return this;
  }

  protected followNotes(): SchedulerOwner<Sound<ImpactEvent>> {
    // Tails ring across the edge of a loop.
    return { onHalt: (time, isLoopEnd) => isLoopEnd || this.dampAll(time) };
  }

  private prepare(options: StrikeOptions): Strike {
    checkObject("strike options", options);
    const { material = this.material } = options;
    const held = (name: "velocity" | "hardness" | "position" | "pan", min: number = 0): number | undefined =>
      options[name] === undefined ? undefined : holdToRange(name, options[name], min, 1);
    const note = options.note ?? this.note;
    const event = impactStrike({
      frequency: note === null ? undefined : noteToHz(this.context, note),
      material,
      body: options.body ?? this.body ?? undefined,
      velocity: held("velocity"),
      hardness: held("hardness"),
      position: held("position"),
      pan: held("pan", -1),
    });
    return { event, modes: options.material || options.body ? null : this.options.modes };
  }

  private playChord(
    notes: Notes | undefined,
    time: Unit.Time | undefined,
    velocity: number | undefined,
    durations: number[],
  ): this {
    const prepare = (_: string, note: unknown): Strike => this.prepare({ note: note as Unit.Frequency, velocity });
    const cues = checkList("note", isList(notes) ? notes : [notes], 0, MAX_CHORD_NOTES, prepare).map(
      (strike, index) => {
        const seconds = durations[Math.min(index, durations.length - 1)];
        return this.scheduler.note(() => this.soundOf(strike, seconds !== undefined), seconds);
      },
    );
    this.scheduler.cue(time, cues);
    return this;
  }

  private soundOf({ event, modes }: Strike, isHeld: boolean = false): Sound<ImpactEvent> {
    const attack = ({ id, onset }: Note): StrikeEvent => ({
      ...(onset <= this.timeline.snap(this.now()) && this.touchAt(onset)),
      ...event,
      ...(isHeld && { id }),
      ...(modes && { modes: this.store.keyFor(modes, onset) }),
    });
    const release = ({ id }: Note): ImpactEvent => ({ type: "release", seconds: this.releaseSeconds(), target: id });
    return { attack, release: isHeld ? release : undefined, isStrike: true };
  }

  /** A strike that is due takes these with it, so that a value set for the next one on its sample cannot reach it. */
  private touchAt(time: number): Pick<StrikeEvent, "hardness" | "position"> {
    // A value that was set for this sample can lie a rounding error after it.
    const known = ["hardness", "position"].filter((name) => !this.signals.isDriven(name));
    return Object.fromEntries(known.map((name) => [name, this.signals.read(name, time + this.sampleTime / 1000)]));
  }

  /** Only the engine knows what is still ringing. */
  private dampAll(time: number): void {
    this.link.send({ type: "release", seconds: this.releaseSeconds(), target: "all" }, time, { isEnd: true });
  }

  private releaseSeconds(): number {
    return toDuration(this.context, "release", this.release);
  }
}
