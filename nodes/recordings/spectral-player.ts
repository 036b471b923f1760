import type { BaseContext, Param, Unit } from "tone";
import { checkBoolean } from "../../src/math/checks.js";
import { MAX_MODEL_SECONDS } from "../../src/model/check-model.js";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { checkPlayerSettings } from "../../src/recordings/checks.js";
import { buffersOf } from "../../src/recordings/model-packing/pack-model.js";
import { playerPacking } from "../../src/recordings/model-packing/pack-recording.js";
import type { PackedModel } from "../../src/recordings/model-packing/packed-model.js";
import { Playhead } from "../../src/recordings/playback/playhead.js";
import { PLAYER_INFO, type PlayerEvent, type PlayerSettings } from "../../src/recordings/protocol.js";
import type { AudioSource } from "../analysis/load-source.js";
import { WORKLET } from "../host/generated/recordings.js";
import { isSubclassed, keepAsOwn } from "../host/options/assignments.js";
import {
  type Alternatives,
  type OptionTable,
  type PartialOptions,
  construct,
  defaultsOf,
  timeOption,
} from "../host/options/options.js";
import { toDuration } from "../host/options/units.js";
import type { SchedulerOwner } from "../host/scheduling/scheduler.js";
import type { Note } from "../host/scheduling/timeline.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { type SourceSound, SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
import { type Progress, advance } from "./advance-playhead.js";
import { type ModelOptions, modelOptions, withModel } from "./model-options.js";
import { ModelSlot, packGiven } from "./model-slot.js";

/** The options that are not signals. */
interface Playback {
  loop: boolean;
  loopStart: Unit.Time;
  /** 0 stands for the end of the model. */
  loopEnd: Unit.Time;
  fadeIn: Unit.Time;
  fadeOut: Unit.Time;
  /** Keeps the spectral envelope, the noise and the transients in place under `detune`. */
  preserveFormants: boolean;
  /** Plays the recording reversed. Offsets, loop points and `progress` then count in the reversed recording. */
  reverse: boolean;
}

export interface SpectralPlayerOptions extends SpectralSourceOptions, ModelOptions, Playback {
  /** Starts as soon as it has loaded. */
  autostart: boolean;
  /** Speed, with no change of pitch: 0 freezes, and below 0 plays backwards. */
  playbackRate: number;
  /** Pitch, with no change of speed. */
  detune: Unit.Cents;
  /** The share of the noise's sinusoids that are played. Its level stays the same. */
  density: Unit.NormalRange;
  tonal: Unit.GainFactor;
  noise: Unit.GainFactor;
  transients: Unit.GainFactor;
}

interface PlayerSound extends SourceSound<PlayerEvent> {
  readonly offset: number;
  /** Its latest known position in the past, from which later ones are integrated. */
  progress?: Progress;
}

function toSettings(context: BaseContext, playback: Playback, duration: number | undefined): PlayerSettings {
  return checkPlayerSettings({
    ...playback,
    loopStart: toDuration(context, "loopStart", playback.loopStart, duration),
    loopEnd: toDuration(context, "loopEnd", playback.loopEnd, duration),
    fadeOut: toDuration(context, "fadeOut", playback.fadeOut),
  });
}

/**
 * Plays a sound model like `Tone.Player`, at any speed and any pitch, each without the other.
 * @example
 * const player = new SpectralPlayer("recording.wav", { loop: true }).toDestination().start();
 * player.playbackRate.rampTo(0, 4);
 * player.detune.rampTo(-500, 8);
 */
export class SpectralPlayer extends SpectralSource<SpectralPlayerOptions, PlayerEvent, PlayerSound> {
  /** Starts as soon as it has loaded, unless it was started while it loaded. */
  declare autostart: boolean;
  /** Plays the recording reversed. Offsets, loop points and `progress` then count in the reversed recording. */
  declare reverse: boolean;
  /** Called when `url` has loaded. */
  onload: (() => void) | undefined;
  private readonly playhead: Playhead = new Playhead();
  private hasSentModel: boolean = false;
  /** When the last load began, unless `start` has been called since. */
  private loadBegan: number | undefined = this.now();
  private readonly slot: ModelSlot<PackedModel>;

  constructor(model: SoundModelLike, options?: PartialOptions<SpectralPlayerOptions>);
  constructor(url: AudioSource, options?: PartialOptions<SpectralPlayerOptions> | (() => void));
  constructor(options?: PartialOptions<SpectralPlayerOptions>);
  constructor(first?: unknown, second?: unknown) {
    const construction = construct("SpectralPlayer", SpectralPlayer.declareOptions(), withModel(first, second));
    const { options } = construction;
    const packed = packGiven(options, playerPacking);
    const settings = toSettings(options.context, options, packed?.duration);
    super(construction, { info: PLAYER_INFO, worklet: WORKLET, config: { settings } });
    this.onload = options.onload;
    this.playhead.configure(packed?.duration ?? MAX_MODEL_SECONDS, settings);
    if (packed) this.send(packed, 0);
    this.slot = new ModelSlot(this.link, this.options, {
      pack: playerPacking,
      use: (loaded) => this.useLoaded(loaded),
      onload: () => {
        this.onload?.();
        this.startIfAutomatic();
      },
      onEmpty: () => this.abandon(),
    });
    for (const name of ["autostart", "reverse"] as const) this.exposeFlag(name);
    // As after a load, the calls that follow the constructor come first, such as `sync`.
    if (packed) queueMicrotask(() => this.startIfAutomatic());
  }

  static override getDefaults(): SpectralPlayerOptions {
    return defaultsOf(SpectralPlayer.declareOptions());
  }

  protected static override declareOptions(): OptionTable<SpectralPlayerOptions, SpectralPlayer> {
    const flag = { default: false, check: (value: boolean, name: string) => checkBoolean(name, value) };
    return {
      ...SpectralSource.declareOptions(),
      ...signalOptions(PLAYER_INFO.signals, "playbackRate", "detune", "density", "tonal", "noise", "transients"),
      ...modelOptions((node: SpectralPlayer) => node.options),
      autostart: flag,
      reverse: flag,
      loop: flag,
      loopStart: timeOption(0),
      loopEnd: timeOption(0),
      fadeIn: timeOption(0),
      fadeOut: timeOption(0),
      preserveFormants: flag,
    };
  }

  /** Speed, from -100 to 100, with no change of pitch: 0 freezes, and below 0 plays backwards. */
  get playbackRate(): Param<"number"> {
    return this.signals.param("playbackRate");
  }

  /** Pitch, with no change of speed. */
  get detune(): Param<"cents"> {
    return this.signals.param("detune");
  }

  /** The share of the noise's sinusoids that are played. Toward 0 it thins to a babble of tones, at the same level. */
  get density(): Param<"normalRange"> {
    return this.signals.param("density");
  }

  /** The level of the partials. */
  get tonal(): Param<"gain"> {
    return this.signals.param("tonal");
  }

  /** The level of the noise. */
  get noise(): Param<"gain"> {
    return this.signals.param("noise");
  }

  /** The level of the transients. */
  get transients(): Param<"gain"> {
    return this.signals.param("transients");
  }

  /** What is played. Set it again after editing it. Loop points that lie beyond a new model's end go back to 0. */
  get model(): SoundModelLike | undefined {
    return this.options.model;
  }
  set model(model: SoundModelLike) {
    this.setOption("model", model);
  }

  get loop(): boolean {
    return this.options.loop;
  }
  set loop(loop: boolean) {
    this.setOption("loop", loop);
  }

  get loopStart(): Unit.Time {
    return this.options.loopStart;
  }
  set loopStart(loopStart: Unit.Time) {
    this.setOption("loopStart", loopStart);
  }

  /** 0 stands for the end of the model. */
  get loopEnd(): Unit.Time {
    return this.options.loopEnd;
  }
  set loopEnd(loopEnd: Unit.Time) {
    this.setOption("loopEnd", loopEnd);
  }

  get fadeIn(): Unit.Time {
    return this.options.fadeIn;
  }
  set fadeIn(fadeIn: Unit.Time) {
    this.setOption("fadeIn", fadeIn);
  }

  /** It follows a `stop`, and comes before the end of the model or of a `duration`. */
  get fadeOut(): Unit.Time {
    return this.options.fadeOut;
  }
  set fadeOut(fadeOut: Unit.Time) {
    this.setOption("fadeOut", fadeOut);
  }

  /** Keeps the spectral envelope, the noise and the transients in place under `detune`. */
  get preserveFormants(): boolean {
    return this.options.preserveFormants;
  }
  set preserveFormants(preserveFormants: boolean) {
    this.setOption("preserveFormants", preserveFormants);
  }

  /** Seconds into the model, or 0 when stopped. What is connected to `playbackRate` cannot be seen from here. */
  get progress(): Unit.Seconds {
    const note = this.playingAt(this.now());
    return note && this.model ? this.progressOf(note, this.now()).position : 0;
  }

  /**
   * Starts at `time`. `offset` and `duration` are in the model's time, so at half speed a `duration` lasts twice as long.
   * Without an `offset` it begins where the model or the loop does, or backwards from where that ends.
   */
  override start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    this.playFrom(time, offset, duration);
    this.loadBegan = undefined;
    return this;
  }

  /** Jumps to `offset`, if it is playing at `time`. It goes on playing, so `onstop` is not called. */
  seek(offset: Unit.Time, time?: Unit.Time): this {
    const to = toDuration(this.context, "offset", offset);
    return this.isStartedAt(time) ? this.playFrom(time, to, undefined, true) : this;
  }

  setLoopPoints(loopStart: Unit.Time, loopEnd: Unit.Time): this {
    return this.set({ loopStart, loopEnd });
  }

  /** Whether it has a model, and none is on its way. */
  get loaded(): boolean {
    return this.slot.loaded;
  }

  /** Loads anything that `loadModel` takes. Until it has, the old model plays on. */
  async load(url: AudioSource): Promise<this> {
    this.loadBegan = this.now();
    await this.slot.load(url);
    return this;
  }

  override dispose(): this {
    this.slot.dispose();
    return super.dispose();
  }

  protected override prepareTogether(changes: Partial<SpectralPlayerOptions>): () => void {
    const packed = packGiven(changes, playerPacking);
    const change = this.prepareChange(changes, packed, this.link.soonest);
    return () => {
      change();
      if (changes.url !== undefined) this.loadBegan = this.now();
      this.slot.follow(changes);
    };
  }

  protected override toneAlternatives(): Alternatives {
    return { buffer: "Use load(buffer) or model to change the sound, and model.duration for its length." };
  }

  /** Audio that is assigned to `buffer` is loaded. */
  protected override assignLacking(name: string, value: unknown): void {
    if (!("getChannelData" in Object(value)) || isSubclassed(this)) return super.assignLacking(name, value);
    this.set({ url: value as AudioSource });
    // On Tone.Player, a new buffer does not set off `autostart`.
    this.loadBegan = undefined;
    Object.defineProperty(this, name, { get: () => value });
  }

  protected soundFrom(start: number, elapsed: number): PlayerSound | undefined {
    const offset = start + elapsed * this.rateAt(this.now());
    if (elapsed > 0 && !this.playhead.loops && (offset < 0 || offset > this.playhead.duration)) return undefined;
    const tail = (): number => this.toSeconds(this.fadeOut);
    return {
      offset,
      attack: () => ({ type: "start", offset, fadeSeconds: this.toSeconds(this.fadeIn), stopsAtEnd: true }),
      release: () => ({ type: "stop", fadeSeconds: tail() }),
      tail,
    };
  }

  /** Only the engine ends a start that runs out, but the scheduled rate tells when it will, unless that is driven. */
  protected override playingAt(time: number): Note<PlayerSound> | undefined {
    const note = super.playingAt(time);
    const canRunOut = note && this.model && !this.playhead.loops && !this.signals.isDriven("playbackRate");
    return canRunOut && this.progressOf(note, time).hasRunOut ? undefined : note;
  }

  protected override followNotes(): SchedulerOwner<PlayerSound> {
    return { ...super.followNotes(), onClockUpdate: () => this.follow() };
  }

  /** A subclass that has a member of this name keeps it, and so does a player that is given a method of this name. */
  private exposeFlag(name: "autostart" | "reverse"): void {
    const set = (value: boolean): void => {
      const isOwn = typeof value === "function" || (typeof value !== "boolean" && isSubclassed(this));
      if (isOwn) keepAsOwn(this, name, value);
      else this.setOption(name, value);
    };
    if (!(name in this)) Object.defineProperty(this, name, { get: () => this.options[name], set, configurable: true });
  }

  private startIfAutomatic(): void {
    if (!this.options.autostart || this.loadBegan === undefined || this.disposed) return;
    // Offline, the render waits for a load, but Tone's clock runs on.
    this.start(this.context.isOffline && !this.scheduler.score ? this.loadBegan : undefined);
  }

  private playFrom(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time, isJump?: boolean): this {
    this.slot.checkCanStart(this.name);
    const { context } = this;
    const rate = this.rateAt(this.scheduler.score ? this.now() : this.scheduler.settleAt(time));
    const { loopStart, loopEnd, loops } = this.playhead;
    let from = offset === undefined ? (loops ? loopStart : 0) : toDuration(context, "offset", offset);
    if (rate < 0 && (offset === undefined || from === 0)) from = Math.min(loopEnd, this.playhead.duration);
    if (duration === undefined) return this.scheduleStart(time, from, undefined, isJump);
    const seconds = toDuration(context, "duration", duration) / (Math.abs(rate) || 1);
    return this.scheduleStart(time, from, Math.max(seconds / 2, seconds - this.toSeconds(this.fadeOut)));
  }

  private prepareChange(changes: Partial<Playback>, packed: PackedModel | undefined, time: number): () => void {
    const duration = (packed ?? this.model)?.duration;
    const fit = (point: Unit.Time): Unit.Time => (packed && this.toSeconds(point) > packed.duration ? 0 : point);
    const options = { ...this.options, loopStart: fit(this.loopStart), loopEnd: fit(this.loopEnd), ...changes };
    const settings = toSettings(this.context, options, duration);
    return () => {
      if (!packed && !Object.keys(settings).some((name) => name in changes)) return;
      Object.assign(this.options, options);
      this.follow();
      this.playhead.configure(duration ?? MAX_MODEL_SECONDS, settings);
      if (packed) this.send(packed, time);
      this.link.send({ type: "settings", settings }, this.link.soonest);
    };
  }

  /** The starts that were waiting for a first model begin now. */
  private useLoaded(packed: PackedModel): void {
    const { renderedTime } = this.link;
    for (const { onset, sound } of this.hasSentModel ? [] : this.timeline.notes)
      sound.progress = { time: Math.max(onset, renderedTime), position: Math.min(sound.offset, packed.duration) };
    this.prepareChange({}, packed, renderedTime)();
  }

  private follow(): void {
    if (!this.hasSentModel) return;
    for (const note of this.timeline.soundingAt(this.immediate())) {
      const progress = this.progressOf(note, this.immediate());
      if (!progress.hasRunOut) note.sound.progress = progress;
      // Offline, Tone's clock has run to its end before the engine plays a sample.
      else if (this.context.isOffline && !this.signals.isDriven("playbackRate"))
        this.timeline.finish(note, progress.time);
    }
  }

  private progressOf({ onset, sound }: Note<PlayerSound>, time: number): Progress {
    const from = sound.progress ?? { time: onset, position: sound.offset };
    return advance(this.playhead, from, time, (heard) => this.rateAt(Math.max(onset, heard - this.latency)));
  }

  private rateAt(time: number): number {
    return this.signals.read("playbackRate", time);
  }

  private send(model: PackedModel, time: number): void {
    this.hasSentModel = true;
    this.link.send({ type: "model", model }, time, { transfer: buffersOf(model) });
  }
}
