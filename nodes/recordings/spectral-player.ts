import type { BaseContext, Param, Unit } from "tone";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { checkPlayerSettings } from "../../src/recordings/configs.js";
import { buffersOf, packModel } from "../../src/recordings/packing/pack-model.js";
import type { PackedModel } from "../../src/recordings/packing/packed-model.js";
import { PLAYER_INFO, type PlayerEvent, type PlayerSettings } from "../../src/recordings/protocol.js";
import { WORKLET_SOURCE } from "../host/generated/recordings.js";
import type { PartialOptions } from "../host/options.js";
import { SpectralSource, type SpectralSourceOptions } from "../host/spectral-source.js";
import { toDuration, toTime } from "../host/units.js";
import { type ModelOptions, requireModel, withModel } from "./model-options.js";
import { PlaybackFollower } from "./playback-follower.js";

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
}

export interface SpectralPlayerOptions extends SpectralSourceOptions, ModelOptions, Playback {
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

function toSettings(context: BaseContext, playback: Playback, duration: number | undefined): PlayerSettings {
  toDuration(context, "fadeIn", playback.fadeIn);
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
 * const player = new SpectralPlayer(await analyze("recording.wav"), { loop: true }).toDestination().start();
 * player.playbackRate.rampTo(0, 4);
 * player.detune.rampTo(-500, 8);
 */
export class SpectralPlayer extends SpectralSource<SpectralPlayerOptions, PlayerEvent> {
  readonly name: string = "SpectralPlayer";

  private loadedModel: SoundModelLike | undefined;
  private playbackOptions: Playback;
  private readonly follower: PlaybackFollower;
  /** The latest start ran out of the model, which the Transport's plan cannot know. */
  private hasRunOut: boolean = false;
  private readonly follow = (): boolean => this.follower.follow(this.now());

  constructor(model: SoundModelLike, options?: PartialOptions<SpectralPlayerOptions>);
  constructor(options?: PartialOptions<SpectralPlayerOptions>);
  constructor(
    first?: SoundModelLike | PartialOptions<SpectralPlayerOptions>,
    second?: PartialOptions<SpectralPlayerOptions>,
  ) {
    const options = withModel(SpectralPlayer.getDefaults(), first, second);
    const { context, model, loop, loopStart, loopEnd, fadeIn, fadeOut, preserveFormants } = options;
    const playback = { loop, loopStart, loopEnd, fadeIn, fadeOut, preserveFormants };
    const packed = model === undefined ? undefined : packModel(model);
    const settings = toSettings(context, playback, packed?.duration);
    super(options, { info: PLAYER_INFO, workletSource: WORKLET_SOURCE, config: { settings } });
    this.loadedModel = model;
    this.playbackOptions = playback;
    this.follower = new PlaybackFollower({
      latency: this.latency,
      rateAt: (time) => this.rateAt(time),
      onsetAt: (time) => this.onsetAt(time),
      onEnd: (time) => {
        this.hasRunOut = true;
        this.finish(time);
      },
    });
    this.follower.playhead.configure(packed?.duration ?? 0, settings);
    if (packed) this.load(packed, 0);
    context.on("tick", this.follow);
  }

  static override getDefaults(): SpectralPlayerOptions {
    const signals = { playbackRate: 1, detune: 0, density: 1, tonal: 1, noise: 1, transients: 1 };
    const playback = { loop: false, loopStart: 0, loopEnd: 0, fadeIn: 0, fadeOut: 0, preserveFormants: false };
    return Object.assign(SpectralSource.getDefaults(), { model: undefined }, signals, playback);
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
    return this.loadedModel;
  }
  set model(model: SoundModelLike) {
    const packed = packModel(model);
    const fit = (point: Unit.Time): Unit.Time => (this.toSeconds(point) > packed.duration ? 0 : point);
    this.loadedModel = model;
    this.load(packed, this.immediate());
    this.change({ loopStart: fit(this.loopStart), loopEnd: fit(this.loopEnd) });
  }

  get loop(): boolean {
    return this.playbackOptions.loop;
  }
  set loop(loop: boolean) {
    this.change({ loop });
  }

  get loopStart(): Unit.Time {
    return this.playbackOptions.loopStart;
  }
  set loopStart(loopStart: Unit.Time) {
    this.change({ loopStart });
  }

  /** 0 stands for the end of the model. */
  get loopEnd(): Unit.Time {
    return this.playbackOptions.loopEnd;
  }
  set loopEnd(loopEnd: Unit.Time) {
    this.change({ loopEnd });
  }

  get fadeIn(): Unit.Time {
    return this.playbackOptions.fadeIn;
  }
  set fadeIn(fadeIn: Unit.Time) {
    this.change({ fadeIn });
  }

  /** It follows a `stop`, and comes before the end of the model or of a `duration`. */
  get fadeOut(): Unit.Time {
    return this.playbackOptions.fadeOut;
  }
  set fadeOut(fadeOut: Unit.Time) {
    this.change({ fadeOut });
  }

  /** Keeps the spectral envelope, the noise and the transients in place under `detune`. */
  get preserveFormants(): boolean {
    return this.playbackOptions.preserveFormants;
  }
  set preserveFormants(preserveFormants: boolean) {
    this.change({ preserveFormants });
  }

  override get state(): "started" | "stopped" {
    this.follow();
    return this.hasRunOut && this.onsetAt(this.now()) === undefined ? "stopped" : super.state;
  }

  /** Seconds into the model, or 0 when stopped. What is connected to `playbackRate` cannot be seen from here. */
  get progress(): Unit.Seconds {
    return this.follow() ? this.follower.playhead.position : 0;
  }

  /**
   * Starts at `time`. `offset` and `duration` are in the model's time, so at half speed a `duration` lasts twice as long.
   * Without an `offset` it begins where the model or the loop does, or backwards from where that ends.
   */
  override start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    const model = requireModel(this.name, this.model);
    const { context } = this;
    const rate = this.rateAt(this.transportSync ? this.now() : toTime(context, "time", time));
    const { loopStart, loopEnd, loops } = this.follower.playhead;
    let from = offset === undefined ? (loops ? loopStart : 0) : toDuration(context, "offset", offset);
    if (rate < 0 && (offset === undefined || from === 0)) from = Math.min(loopEnd, model.duration);
    if (duration === undefined) return super.start(time, from);
    const seconds = toDuration(context, "duration", duration) / (Math.abs(rate) || 1);
    return super.start(time, from, Math.max(seconds / 2, seconds - this.toSeconds(this.fadeOut)));
  }

  /** Jumps to `offset`, if it is playing at `time`. */
  seek(offset: Unit.Time, time?: Unit.Time): this {
    this.follow();
    return this.restart(time, toDuration(this.context, "offset", offset));
  }

  setLoopPoints(loopStart: Unit.Time, loopEnd: Unit.Time): this {
    this.change({ loopStart, loopEnd });
    return this;
  }

  override dispose(): this {
    this.context.off("tick", this.follow);
    return super.dispose();
  }

  protected startEvent(offset: number): PlayerEvent {
    return { type: "start", offset, fadeSeconds: this.toSeconds(this.fadeIn) };
  }

  protected stopEvent(): PlayerEvent {
    return { type: "stop", fadeSeconds: this.toSeconds(this.fadeOut) };
  }

  protected override startNow(time: number, offset: number): void {
    const { duration, loops } = this.follower.playhead;
    // The Transport may resume after the model has run out.
    this.hasRunOut = !loops && this.transportSync !== null && (offset < 0 || offset > duration);
    if (this.hasRunOut) return;
    super.startNow(time, offset);
    this.follower.add(time, offset);
  }

  protected override offsetAfter(offset: number, elapsed: number): number {
    return offset + elapsed * this.rateAt(this.now());
  }

  private rateAt(time: number): number {
    return this.signals.read("playbackRate", time);
  }

  private load(model: PackedModel, time: number): void {
    this.send({ type: "model", model }, time, { transfer: buffersOf(model) });
  }

  private change(changes: Partial<Playback>): void {
    const playback = { ...this.playbackOptions, ...changes };
    const settings = toSettings(this.context, playback, this.model?.duration);
    this.follow();
    this.playbackOptions = playback;
    this.follower.playhead.configure(this.model?.duration ?? 0, settings);
    this.send({ type: "settings", settings }, this.immediate());
  }
}
