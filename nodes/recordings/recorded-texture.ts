import type { Param, Unit } from "tone";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { recordedTextureConfig } from "../../src/recordings/configs.js";
import { buffersOf } from "../../src/recordings/packing/pack-model.js";
import { type PackedTexture, RECORDED_TEXTURE_INFO, type RecordedTextureEvent } from "../../src/recordings/protocol.js";
import { WORKLET_SOURCE } from "../host/generated/recordings.js";
import type { PartialOptions } from "../host/options.js";
import { TextureSource, type TextureSourceOptions } from "../textures/texture-source.js";
import { type ModelOptions, requireModel, withModel } from "./model-options.js";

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
  readonly name: string = "RecordedTexture";

  private loadedModel: SoundModelLike | undefined;

  constructor(model: SoundModelLike, options?: PartialOptions<RecordedTextureOptions>);
  constructor(options?: PartialOptions<RecordedTextureOptions>);
  constructor(
    first?: SoundModelLike | PartialOptions<RecordedTextureOptions>,
    second?: PartialOptions<RecordedTextureOptions>,
  ) {
    const options = withModel(RecordedTexture.getDefaults(), first, second);
    const config = options.model === undefined ? undefined : recordedTextureConfig(options.model);
    super(options, { info: RECORDED_TEXTURE_INFO, workletSource: WORKLET_SOURCE, config: {} });
    this.loadedModel = options.model;
    if (config) this.load(config.texture, 0);
  }

  static override getDefaults(): RecordedTextureOptions {
    const own = { model: undefined, eventRate: RECORDED_TEXTURE_INFO.signals.eventRate.default };
    return Object.assign(TextureSource.getDefaults(), own);
  }

  /** Multiplies the rate at which events came in the recording: from 0, none, to 16. */
  get eventRate(): Param<"number"> {
    return this.signals.param("eventRate");
  }

  /** What is played. It is copied to the audio thread when it is set, so set it again after editing it. */
  get model(): SoundModelLike | undefined {
    return this.loadedModel;
  }
  set model(model: SoundModelLike) {
    this.load(recordedTextureConfig(model).texture, this.immediate());
    this.loadedModel = model;
  }

  override start(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    requireModel(this.name, this.model);
    return super.start(time, offset, duration);
  }

  private load(texture: PackedTexture, time: number): void {
    this.send({ type: "texture", texture }, time, { transfer: [texture.model, texture.map].flatMap(buffersOf) });
  }
}
