import type { Param, Unit } from "tone";
import { checkChoice, checkList, checkObject, isList } from "../../src/math/checks.js";
import { bounces } from "../../src/impacts/bounce.js";
import {
  DEFAULT_POLYPHONY,
  DEFAULT_RELEASE_SECONDS,
  MAX_RELEASE_SECONDS,
  MAX_STRIKE_ID,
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
  type ReleaseEvent,
  type StrikeEvent,
} from "../../src/impacts/protocol.js";
import { WORKLET_SOURCE } from "../host/generated/impacts.js";
import { type PartialOptions, copyData, withDefaults } from "../host/options.js";
import { SpectralNode } from "../host/spectral-node.js";
import { toDuration } from "../host/units.js";
import { ModeStore } from "./mode-store.js";
import {
  type BounceOptions,
  type ImpactSound,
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
/** The rebounds of a synced `bounce`, which end with the Transport. */
const REBOUNDS: string = "rebounds";

/**
 * Struck glass, metal, wood, ceramic, stone and plastic, or any list of modes. Earlier strikes ring on.
 *
 * @example
 * const glass = new ImpactSynth({ material: "glass" }).toDestination();
 * glass.triggerAttack(["C6", "G6"]);
 * glass.bounce({ time: "+1", material: "wood", pan: -0.5 });
 */
export class ImpactSynth extends SpectralNode<ImpactSynthOptions, ImpactEvent> {
  readonly name: string = "ImpactSynth";
  private readonly store: ModeStore = new ModeStore((event, time) => this.send(event, time));
  private readonly current: Pick<
    ImpactSynthOptions,
    "preset" | "material" | "body" | "modes" | "note" | "release" | "maxPolyphony"
  >;
  private lastId: number = 0;

  constructor(options?: PartialOptions<ImpactSynthOptions>) {
    const sound = presetSound(options?.preset ?? null);
    if (options?.material !== undefined || options?.body !== undefined) sound.modes = null;
    if (options?.modes) sound.note = null;
    const settings = withDefaults(ImpactSynth.getDefaults(), sound, options);
    const config = impactConfig(settings);
    toDuration(settings.context, "release", settings.release, MAX_RELEASE_SECONDS);
    const current = {
      preset: settings.preset,
      material: checkChoice("material", settings.material, MATERIAL_NAMES),
      body: checkBody(settings.body),
      modes: settings.modes === null ? null : checkModes(settings.modes),
      note: checkNote(settings.context, settings.note),
      release: settings.release,
      ...config,
    };
    super(settings, { info: IMPACT_INFO, workletSource: WORKLET_SOURCE, config });
    this.current = current;
  }

  static override getDefaults(): ImpactSynthOptions {
    const rest = { detune: 0, release: DEFAULT_RELEASE_SECONDS, maxPolyphony: DEFAULT_POLYPHONY };
    return Object.assign(SpectralNode.getDefaults(), { preset: null }, presetSound(null), rest);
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
    return this.current.preset;
  }
  set preset(preset: ImpactPreset | null) {
    if (preset !== null) this.setSound(presetSound(preset));
    this.current.preset = preset;
  }

  /** Setting it also clears `modes`. */
  get material(): ImpactMaterial {
    return this.current.material;
  }
  set material(material: ImpactMaterial) {
    this.current.material = checkChoice("material", material, MATERIAL_NAMES);
    this.current.modes = null;
  }

  /** `null` is the material's own. Setting it also clears `modes`. */
  get body(): ImpactBody | null {
    return this.current.body;
  }
  set body(body: ImpactBody | null) {
    this.current.body = checkBody(body);
    this.current.modes = null;
  }

  /** Custom modes, which replace the material and the body. Setting them also clears `note`. What is read is a copy. */
  get modes(): readonly ImpactMode[] | null {
    return copyData(this.current.modes);
  }
  set modes(modes: readonly ImpactMode[] | null) {
    this.current.modes = modes === null ? null : checkModes(modes);
    if (modes) this.current.note = null;
  }

  /** The pitch of a strike that names none. `null` is the material's own, or the modes as given. */
  get note(): Unit.Frequency | null {
    return this.current.note;
  }
  set note(note: Unit.Frequency | null) {
    this.current.note = checkNote(this.context, note);
  }

  /** The time that a released strike takes to fall 60 dB. */
  get release(): Unit.Time {
    return this.current.release;
  }
  set release(release: Unit.Time) {
    toDuration(this.context, "release", release, MAX_RELEASE_SECONDS);
    this.current.release = release;
  }

  /** When more strikes than this ring, the quietest fades out. */
  get maxPolyphony(): number {
    return this.current.maxPolyphony;
  }
  set maxPolyphony(maxPolyphony: number) {
    this.send({ type: "polyphony", ...impactConfig({ maxPolyphony }) }, 0);
    this.current.maxPolyphony = maxPolyphony;
  }

  /** Strikes one note or several, and lets them ring. */
  triggerAttack(note?: Notes, time?: Unit.Time, velocity?: Unit.NormalRange): this {
    const strikes = this.prepareChord(note, velocity);
    this.at(time, (seconds) => strikes.forEach((strike) => this.play(strike, seconds)));
    return this;
  }

  /** Damps all that is ringing at `time`. */
  triggerRelease(time?: Unit.Time): this {
    const event = this.releaseOf("all");
    this.at(time, (seconds) => this.send(event, seconds));
    return this;
  }

  /** Strikes, and damps that strike alone after `duration`. As in `Tone.PolySynth`, each note may have its own. */
  triggerAttackRelease(
    note: Notes | undefined,
    duration: Unit.Time | readonly Unit.Time[],
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this {
    const strikes = this.prepareChord(note, velocity);
    const toLength = (name: string, length: unknown): number => toDuration(this.context, name, length as Unit.Time);
    const lengths = isList(duration)
      ? checkList("duration", duration, 1, MAX_CHORD_NOTES, toLength)
      : [toLength("duration", duration)];
    // A live clock may move on between the notes of a chord.
    const start = this.transportSync ? time : this.contextTime(time);
    const release = this.releaseOf("held");
    strikes.forEach((strike, index) =>
      this.during(
        start,
        lengths[Math.min(index, lengths.length - 1)],
        (onset) => {
          const id = (this.lastId = (this.lastId % MAX_STRIKE_ID) + 1);
          this.play(strike, onset, { id });
          return { id, onset };
        },
        (seconds, { id, onset }) => this.send({ ...release, target: id }, seconds, { onset }),
      ),
    );
    return this;
  }

  /** One strike with its own settings. The node's options stay as they are. */
  strike(options: StrikeOptions = {}): this {
    const strike = this.prepare(options);
    this.at(options.time, (seconds) => this.play(strike, seconds));
    return this;
  }

  /** A dropped object: strikes that come ever sooner and softer. */
  bounce(options: BounceOptions = {}): this {
    const strike = this.prepare(options);
    const { time, interval = 0.3, restitution = 0.7 } = options;
    const contacts = bounces(toDuration(this.context, "interval", interval), restitution);
    const group = this.transportSync ? REBOUNDS : undefined;
    this.at(time, (seconds) => {
      for (const { delay, speed } of contacts)
        this.play(strike, seconds + delay, { velocity: strike.event.velocity * speed }, group);
    });
    return this;
  }

  /** Tails ring across the edge of a loop, but a held note would never reach its end. */
  protected onTransportHalt(time: number, isLoopEnd?: boolean): void {
    if (!isLoopEnd) this.link.cancel(time, REBOUNDS);
    this.send(this.releaseOf(isLoopEnd ? "held" : "all"), time);
  }

  private setSound({ material, body, modes, note, ...signals }: ImpactSound): void {
    Object.assign(this.current, { material, body, modes, note });
    for (const [name, value] of Object.entries(signals)) this.signals.write(name, value);
  }

  private prepare(options: StrikeOptions): Strike {
    checkObject("strike options", options);
    const { current } = this;
    const { velocity, material = current.material, hardness, position, pan } = options;
    const note = options.note ?? current.note;
    const frequency = note === null ? undefined : noteToHz(this.context, note);
    const body = options.body ?? current.body ?? undefined;
    return {
      event: impactStrike({ frequency, velocity, material, body, hardness, position, pan }),
      modes: options.material || options.body ? null : current.modes,
    };
  }

  private prepareChord(notes: Notes | undefined, velocity: number | undefined): Strike[] {
    const prepare = (_: string, note: unknown): Strike => this.prepare({ note: note as Unit.Frequency, velocity });
    return checkList("note", isList(notes) ? notes : [notes], 0, MAX_CHORD_NOTES, prepare);
  }

  private play({ event, modes }: Strike, time: number, changes?: Partial<StrikeEvent>, group?: string): void {
    const sent = { ...event, ...changes };
    if (modes) sent.modes = this.store.keyFor(modes, time);
    this.send(sent, time, { onset: time, group });
  }

  private releaseOf(target: ReleaseEvent["target"]): ReleaseEvent {
    return { type: "release", seconds: toDuration(this.context, "release", this.current.release), target };
  }
}
