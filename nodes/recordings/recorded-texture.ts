import type { Param, Unit } from "tone";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { recordedTextureConfig } from "../../src/recordings/configs.js";
import { buffersOf } from "../../src/recordings/packing/pack-model.js";
import { type PackedTexture, RECORDED_TEXTURE_INFO, type RecordedTextureEvent } from "../../src/recordings/protocol.js";
import { WORKLET } from "../host/generated/recordings.js";
import { type OptionTable, type PartialOptions, construct, defaultsOf } from "../host/options.js";
import { signalOptions } from "../host/signal-param.js";
import { TextureSource, type TextureSourceOptions } from "../textures/texture-source.js";
import { type ModelOptions, modelOption, requireModel, withModel } from "./model-options.js";

export interface RecordedTextureOptions extends TextureSourceOptions, ModelOptions {
  /** Multiplies the rate at which events came in the recording. */
  eventRate: number;
}

/**
 * An endless texture like a recording, which never repeats. At an `intensity` of 0.5 it is as loud and as busy as that.
 * @example
 * const fire = new RecordedTexture(await analyze("recording.wav")).toDestination().start();
 * fire.eventRate.rampTo(3, 10);
 */
export class RecordedTexture extends TextureSource<RecordedTextureOptions, RecordedTextureEvent> {
  constructor(model: SoundModelLike, options?: PartialOptions<RecordedTextureOptions>);
  constructor(options?: PartialOptions<RecordedTextureOptions>);
  constructor(
    first?: SoundModelLike | PartialOptions<RecordedTextureOptions>,
    second?: PartialOptions<RecordedTextureOptions>,
  ) {
    const construction = construct("RecordedTexture", RecordedTexture.declareOptions(), withModel(first, second));
    const { model } = construction.options;
    const config = model === undefined ? undefined : recordedTextureConfig(model);
    super(construction, { info: RECORDED_TEXTURE_INFO, worklet: WORKLET, config: {} });
    if (config) this.load(config.texture, 0);
  }

  static override getDefaults(): RecordedTextureOptions {
    return defaultsOf(RecordedTexture.declareOptions());
  }

  protected static override declareOptions(): OptionTable<RecordedTextureOptions, RecordedTexture> {
    return {
      ...TextureSource.declareOptions(),
      ...signalOptions(RECORDED_TEXTURE_INFO.signals, "eventRate"),
      model: {
        ...modelOption(),
        prepare(node, model) {
          const { texture } = recordedTextureConfig(model as SoundModelLike);
          return () => node.load(texture, node.link.soonest);
        },
      },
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
    requireModel(this.name, this.model);
    return super.start(time, offset, duration);
  }

  private load(texture: PackedTexture, time: number): void {
    this.link.send({ type: "texture", texture }, time, { transfer: [texture.model, texture.map].flatMap(buffersOf) });
  }
}
