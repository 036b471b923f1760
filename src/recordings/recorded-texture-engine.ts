// Concatenative sound texture synthesis from a sines, transients and noise model.
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import { FrameSynthesisers } from "./model-voice/frame-synthesisers.js";
import { ModelVoice } from "./model-voice/model-voice.js";
import { PlacedGrains } from "./model-voice/placed-grains.js";
import { RecordedTextureController } from "./playback/recorded-texture-controller.js";
import {
  type PackedTexture,
  RECORDED_TEXTURE_INFO,
  type RecordedTextureConfig,
  type RecordedTextureEvent,
  type RecordedTextureSignal,
} from "./protocol.js";

class RecordedTextureEngine implements Engine<RecordedTextureEvent> {
  private readonly synthesisers: FrameSynthesisers;
  private readonly controller: RecordedTextureController;
  private readonly voice: ModelVoice;
  private intoBlock: number = 0;

  constructor(
    private readonly setup: EngineSetup<RecordedTextureSignal>,
    { texture }: RecordedTextureConfig,
  ) {
    this.synthesisers = new FrameSynthesisers(setup);
    this.controller = new RecordedTextureController(setup);
    this.voice = new ModelVoice(this.synthesisers, this.controller, 2, 0);
    this.controller.transients.fade = this.voice.fade;
    if (texture) this.load(texture);
  }

  handle(event: RecordedTextureEvent): void {
    // A start made before there was a model begins only now.
    if (this.voice.fade.silent || !this.voice.hasSounded) {
      this.voice.restart();
      this.controller.transients.hopFrame = this.setup.events.clock.frame - HOP_SAMPLES;
    }
    if (event.type === "texture") this.load(event.texture);
    else this.voice.fade.handle(event);
  }

  tick(): void {
    this.intoBlock = 0;
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { voice } = this;
    const { space } = this.setup.placement;
    if (space !== null) {
      this.controller.transients.lanes = voice.lanes ??= new PlacedGrains(space, this.synthesisers.equaliser);
      voice.lanes.spanStart = this.intoBlock;
    }
    voice.render(left, right, start, end);
    this.intoBlock += end - start;
  }

  private load(texture: PackedTexture): void {
    this.synthesisers.tracks.prepareFor(texture.model);
    this.voice.load(texture.model);
    this.controller.load(texture);
  }
}

export const RECORDED_TEXTURE_CORE: EngineDefinition<
  RecordedTextureConfig,
  RecordedTextureEvent,
  RecordedTextureSignal
> = {
  info: RECORDED_TEXTURE_INFO,
  create: (setup, config) => new RecordedTextureEngine(setup, config),
};
