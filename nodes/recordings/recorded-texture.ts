import type { Param, Unit } from "tone";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { texturePacking } from "../../src/recordings/checks.js";
import { buffersOf } from "../../src/recordings/model-packing/pack-model.js";
import { type PackedTexture, RECORDED_TEXTURE_INFO, type RecordedTextureEvent } from "../../src/recordings/protocol.js";
import type { AudioSource } from "../analysis/load-source.js";
import { WORKLET } from "../host/generated/recordings.js";
import {
  type Alternatives,
  type OptionTable,
  type PartialOptions,
  construct,
  defaultsOf,
} from "../host/options/options.js";
import { signalOptions } from "../host/signals/signal-param.js";
import { TextureSource, type TextureSourceOptions } from "../textures/texture-source.js";
import { type ModelOptions, modelOptions, withModel } from "./model-options.js";
import { ModelSlot, packGiven } from "./model-slot.js";

export interface RecordedTextureOptions extends TextureSourceOptions, ModelOptions {
  /** Multiplies the rate at which events came in the recording. */
  eventRate: number;
}

/**
 * An endless texture like a recording, which never repeats. At an `intensity` of 0.5 it is as loud and as busy as that.
 * @example
 * const fire = new RecordedTexture("recording.wav").toDestination().start();
 * fire.eventRate.rampTo(3, 10);
 */
export class RecordedTexture extends TextureSource<RecordedTextureOptions, RecordedTextureEvent> {
  /** Called when `url` has loaded. */
  onload: (() => void) | undefined;
  private readonly slot: ModelSlot<PackedTexture>;

  constructor(model: SoundModelLike, options?: PartialOptions<RecordedTextureOptions>);
  constructor(url: AudioSource, options?: PartialOptions<RecordedTextureOptions> | (() => void));
  constructor(options?: PartialOptions<RecordedTextureOptions>);
  constructor(first?: unknown, second?: unknown) {
    const construction = construct("RecordedTexture", RecordedTexture.declareOptions(), withModel(first, second));
    const texture = packGiven(construction.options, texturePacking);
    super(construction, { info: RECORDED_TEXTURE_INFO, worklet: WORKLET, config: {} });
    this.onload = this.options.onload;
    if (texture) this.send(texture, 0);
    this.slot = new ModelSlot(this.link, this.options, {
      pack: texturePacking,
      use: (loaded) => this.send(loaded, this.link.renderedTime),
      onload: () => this.onload?.(),
      onEmpty: () => this.abandon(),
    });
  }

  static override getDefaults(): RecordedTextureOptions {
    return defaultsOf(RecordedTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<RecordedTextureOptions, RecordedTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...signalOptions(RECORDED_TEXTURE_INFO.signals, "eventRate"),
      ...modelOptions((node: RecordedTexture) => node.options),
    };
  }

  /** Multiplies the rate at which events came in the recording: from 0, none, to 16. */
  get eventRate(): Param<"number"> {
    return this.signals.param("eventRate");
  }

  /** What is played. It is copied to the audio thread when it is set, so set it again after editing it. */
  get model(): SoundModelLike | undefined {
    return this.options.model;
  }
  set model(model: SoundModelLike) {
    this.setOption("model", model);
  }

  override start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    this.slot.checkCanStart(this.name);
    return super.start(time, offset, duration);
  }

  /** Whether it has a model, and none is on its way. */
  get loaded(): boolean {
    return this.slot.loaded;
  }

  /** Loads anything that `loadModel` takes. Until it has, the old model plays on. */
  async load(url: AudioSource): Promise<this> {
    await this.slot.load(url);
    return this;
  }

  override dispose(): this {
    this.slot.dispose();
    return super.dispose();
  }

  protected override prepareTogether(changes: Partial<RecordedTextureOptions>): () => void {
    const texture = packGiven(changes, texturePacking);
    return () => {
      if (texture) this.send(texture, this.link.soonest);
      this.slot.follow(changes);
    };
  }

  protected override toneAlternatives(): Alternatives {
    return {
      ...super.toneAlternatives(),
      playbackRate: "Use eventRate, or a SpectralPlayer.",
      autostart: "Use start(), which waits for the file.",
      loop: "Use start(): it plays until it is stopped.",
    };
  }

  private send(texture: PackedTexture, time: number): void {
    this.link.send({ type: "texture", texture }, time, { transfer: [texture.model, texture.map].flatMap(buffersOf) });
  }
}
