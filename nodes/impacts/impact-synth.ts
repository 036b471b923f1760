import type { Param, Unit } from "tone";
import { checkList, checkObject, isList, warnOfUnknown } from "../../src/math/checks.js";
import { bounces } from "../../src/impacts/sequences/bounce.js";
import { checkBesideModes, checkMaxStrikes } from "../../src/impacts/checks.js";
import { DEFAULT_PIECES, checkPieces, shatter } from "../../src/impacts/sequences/shatter.js";
import { Random, deriveSeed } from "../../src/math/random.js";
import { type ImpactPreset, impactPresetNames } from "../../src/impacts/presets/index.js";
import {
  BODY_NAMES,
  DEFAULT_POLYPHONY,
  DEFAULT_RELEASE_SECONDS,
  IMPACT_INFO,
  type ImpactBand,
  type ImpactBody,
  type ImpactEvent,
  type ImpactMaterial,
  type ImpactMode,
  MATERIAL_NAMES,
  MAX_RELEASE_SECONDS,
  SHAKE_SECONDS,
  type StrikeEvent,
} from "../../src/impacts/protocol.js";
import { WORKLET } from "../host/generated/impacts.js";
import {
  type OptionTable,
  type PartialOptions,
  construct,
  copyData,
  defaultsOf,
  timeOption,
} from "../host/options/options.js";
import { NodePlace, PLACE_PROPERTIES, type PlaceOptions, placeOptions } from "../host/places/node-place.js";
import type { SchedulerOwner } from "../host/scheduling/scheduler.js";
import { SustainPedal } from "../host/scheduling/sustain-pedal.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { SpectralNode } from "../host/spectral-node.js";
import type { Note, Sound } from "../host/scheduling/timeline.js";
import { toDuration, toDurations } from "../host/options/units.js";
import { Collider } from "./collider.js";
import { ModeStore } from "./mode-store.js";
import { noteToHz, objectOptions } from "./object-options.js";
import type { BounceOptions, CollideOptions, ImpactSynthOptions, ShatterOptions, StrikeOptions } from "./options.js";
import { type CheckedStrike, STRIKE_OPTIONS, prepareStrike } from "./strike.js";

type Notes = Unit.Frequency | readonly Unit.Frequency[];

const MAX_CHORD_NOTES: number = 1024;

/**
 * Struck glass, metal, wood, ceramic, stone, plastic and rubber, a drum kit, or any list of modes. Earlier strikes ring on.
 *
 * @example
 * const glass = new ImpactSynth({ material: "glass" }).toDestination();
 * glass.triggerAttack(["C6", "G6"]);
 * glass.bounce({ time: "+1", material: "wood", pan: -0.5 });
 */
export class ImpactSynth extends SpectralNode<ImpactSynthOptions, ImpactEvent> {
  /** Where it is in the world, as it was last given. `null` is plain stereo. */
  declare place: PlaceOptions["place"];
  /** Metres from the source at which it is as loud as with no place. It gets no louder. */
  declare refDistance: number;
  /** `"HRTF"` is for headphones, and `"equalpower"` for speakers. */
  declare panningModel: PlaceOptions["panningModel"];
  /** @internal */
  readonly placing: NodePlace = new NodePlace(this.output, this.link, this.options);
  private readonly store: ModeStore = new ModeStore((event, time) => this.link.send(event, time));
  private readonly collider: Collider = new Collider(this.context, new Random(this.seed), {
    prepare: (body, time) => {
      const strike = this.prepare(body);
      warnOfUnknown("A colliding body", body, [...STRIKE_OPTIONS, "id", "mass"], this.warned);
      strike.event.hardness ??= this.signals.read("hardness", time);
      return strike;
    },
    play: (strikes, time) => {
      const play = (seconds: number): Note[] => strikes.map((one) => this.timeline.begin(this.soundOf(one), seconds));
      if (!this.disposed) this.scheduler.playUnsynced({ kind: "note", play }, time);
    },
  });
  private shatterCount: number = 0;

  constructor(options?: PartialOptions<ImpactSynthOptions>) {
    const construction = construct("ImpactSynth", ImpactSynth.declareOptions(), options);
    checkBesideModes(construction.options);
    const config = { maxPolyphony: construction.options.maxPolyphony };
    super(construction, { info: IMPACT_INFO, worklet: WORKLET, config });
    this.expose(PLACE_PROPERTIES);
  }

  static override getDefaults(): ImpactSynthOptions {
    return defaultsOf(ImpactSynth.declareOptions());
  }

  protected static override declareOptions(): OptionTable<ImpactSynthOptions, ImpactSynth> {
    return {
      ...SpectralNode.declareOptions(),
      ...signalOptions(IMPACT_INFO.signals, "hardness", "position", "damping", "blur", "noise", "detune"),
      ...placeOptions(),
      ...objectOptions("hardness", "position", "damping", "blur", "noise"),
      release: timeOption(DEFAULT_RELEASE_SECONDS, MAX_RELEASE_SECONDS),
      maxPolyphony: {
        default: DEFAULT_POLYPHONY,
        check: checkMaxStrikes,
        prepare: (node, maxPolyphony) => () => node.link.send({ type: "polyphony", maxPolyphony }, node.link.soonest),
      },
    };
  }

  /** The names that `preset` takes. */
  static get presets(): ImpactPreset[] {
    return impactPresetNames();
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

  /** Custom modes, which replace the material and the body. Setting them also clears `note`, `residual` and `pitch`. What is read is a copy. */
  get modes(): readonly ImpactMode[] | null {
    return copyData(this.options.modes);
  }
  set modes(modes: readonly ImpactMode[] | null) {
    this.setOption("modes", modes);
  }

  /** Beside `modes`: adjacent bands of noise, each with its own decay. What is read is a copy. */
  get residual(): readonly ImpactBand[] | null {
    return copyData(this.options.residual);
  }
  set residual(residual: readonly ImpactBand[] | null) {
    this.setOption("residual", residual);
  }

  /** Beside `modes`: the frequency in Hz that a note moves. `null` is the lowest mode. */
  get pitch(): number | null {
    return this.options.pitch;
  }
  set pitch(pitch: number | null) {
    this.setOption("pitch", pitch);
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

  /** From 0, open air, to 1, behind a wall. */
  get occlusion(): Param<"normalRange"> {
    return this.signals.param("occlusion");
  }

  /** From `time`, moves to a place over `rampTime`. */
  setPlace(place: PlaceOptions["place"], time?: Unit.Time, rampTime?: Unit.Time): this {
    this.placing.move(place, time, rampTime);
    return this;
  }

  /** Strikes one note or several, and lets them ring. */
  triggerAttack(note?: Notes, time?: Unit.Time, velocity?: Unit.NormalRange): this {
    return this.playChord(note, time, velocity, []);
  }

  /** Damps all that is ringing at `time`. */
  triggerRelease(time?: Unit.Time): this {
    this.scheduler.schedule(time, [{ kind: "release", play: (seconds) => this.dampAll(seconds) }]);
    return this;
  }

  /** Damps the ringing strikes of these pitches alone. */
  damp(notes: Notes, time?: Unit.Time): this {
    const toPitch = (_: string, note: unknown): number => noteToHz(this.context, note as Unit.Frequency);
    const pitches = checkList("notes", isList(notes) ? notes : [notes], 0, MAX_CHORD_NOTES, toPitch);
    const play = (seconds: number): void => pitches.forEach((hz) => this.dampAll(seconds, hz));
    this.scheduler.schedule(time, [{ kind: "release", play }]);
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

  /** Presses the sustain pedal. While it is down, releases wait for it. */
  pedalDown(time?: Unit.Time): this {
    this.scheduler.setPedal(true, time);
    return this;
  }

  pedalUp(time?: Unit.Time): this {
    this.scheduler.setPedal(false, time);
    return this;
  }

  /** One strike with its own settings. The node's options stay as they are. */
  strike(options: StrikeOptions = {}): this {
    const sound = this.soundOf(this.prepare(options));
    warnOfUnknown("strike", options, STRIKE_OPTIONS, this.warned);
    this.scheduler.schedule(options.time, [this.scheduler.note(() => sound)]);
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
        if (delay > 0) delete event.choke;
        return this.timeline.begin(this.soundOf({ ...strike, event }), seconds + delay);
      });
    this.scheduler.schedule(time, [{ kind: "note", play }]);
    return this;
  }

  /** The object breaks, and its pieces fall. */
  shatter(options: ShatterOptions = {}): this {
    const strike = this.prepare(options);
    const pieces = checkPieces(options.pieces ?? DEFAULT_PIECES);
    warnOfUnknown("shatter", options, [...STRIKE_OPTIONS, "pieces"], this.warned);
    const play = (seconds: number): Note[] =>
      shatter(strike.event, pieces, deriveSeed(this.seed, this.shatterCount++)).map(({ delay, event }) =>
        this.timeline.begin(this.soundOf({ ...strike, event }), seconds + delay),
      );
    this.scheduler.schedule(options.time, [{ kind: "note", play }]);
    return this;
  }

  /** Two bodies meet, and both ring. Call it for every contact that a physics engine reports. */
  collide(options: CollideOptions): this {
    checkObject("collide options", options);
    this.collider.add(options, this.scheduler.contextTime(options.time));
    warnOfUnknown("collide", options, ["a", "b", "speed", "time", "pan", "place"], this.warned);
    return this;
  }

  protected override prepareTogether(changes: Partial<ImpactSynthOptions>): () => void {
    checkBesideModes({ ...this.options, ...changes });
    return () => undefined;
  }

  protected followNotes(): SchedulerOwner<Sound<ImpactEvent>> {
    return {
      pedal: new SustainPedal(this.link),
      // Tails ring across the edge of a loop.
      onHalt: (time, isLoopEnd) => isLoopEnd || this.dampAll(time),
      onCancel: (time) => this.collider.cancel(time),
      // An offline clock runs through many steps in one task.
      onClockUpdate: () => this.collider.flush(),
    };
  }

  private prepare(options: StrikeOptions): CheckedStrike {
    const strike = prepareStrike(this.context, this.options, options);
    if (strike.event.place) this.placing.open();
    return strike;
  }

  private playChord(
    notes: Notes | undefined,
    time: Unit.Time | undefined,
    velocity: number | undefined,
    durations: number[],
  ): this {
    const prepare = (_: string, note: unknown): CheckedStrike =>
      this.prepare({ note: note as Unit.Frequency, velocity });
    const events = checkList("note", isList(notes) ? notes : [notes], 0, MAX_CHORD_NOTES, prepare).map(
      (strike, index) => {
        const seconds = durations[Math.min(index, durations.length - 1)];
        return this.scheduler.note(() => this.soundOf(strike, seconds !== undefined), seconds);
      },
    );
    this.scheduler.schedule(time, events);
    return this;
  }

  private soundOf({ event, shared }: CheckedStrike, isHeld: boolean = false): Sound<ImpactEvent> {
    const attack = ({ id, onset }: Note): StrikeEvent => ({
      ...(onset <= this.timeline.snap(this.now()) && this.exciterSignalsAt(onset)),
      ...event,
      ...(isHeld && { id }),
      ...(shared && !event.modes && { modes: this.store.keyFor(shared, onset) }),
    });
    const release = ({ id }: Note): ImpactEvent => ({ type: "release", seconds: this.releaseSeconds(), target: id });
    const lead = event.traits?.shake && SHAKE_SECONDS;
    const identity = (): string => JSON.stringify([event.material, event.body, event.hz, event.size, event.modes]);
    return { attack, release: isHeld ? release : undefined, isStrike: true, identity, lead };
  }

  /**
   * An immediate strike carries these values, so that those set for a later strike on the same sample do not affect it.
   */
  private exciterSignalsAt(time: number): Pick<StrikeEvent, "hardness" | "position"> {
    // A value that was set for this sample can lie a rounding error after it.
    const known = ["hardness", "position"].filter((name) => !this.signals.isDriven(name));
    return Object.fromEntries(known.map((name) => [name, this.signals.read(name, time + this.sampleTime / 1000)]));
  }

  /** Only the engine knows what is still ringing. */
  private dampAll(time: number, hz?: number): void {
    const release = { type: "release", seconds: this.releaseSeconds(), target: "all", hz } as const;
    const letGo = this.timeline.snap(time);
    let isMarked = false;
    this.scheduler.pedal?.release(letGo, (lift, tag) => {
      const send = (event: ImpactEvent, at: number): void => this.link.send(event, at, { tag, isEnd: true });
      if (lift === letGo) return send(release, lift);
      // The strikes are marked now, so that the pedal does not damp later ones. A mark that has been made stays.
      if (!isMarked || letGo >= this.link.renderedTime) send({ ...release, waits: true }, letGo);
      isMarked = true;
      if (lift < Infinity) send({ ...release, target: "waiting" }, lift);
    });
  }

  private releaseSeconds(): number {
    return toDuration(this.context, "release", this.release);
  }
}
