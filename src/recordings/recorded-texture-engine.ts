import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import {
  type PackedTexture,
  RECORDED_TEXTURE_INFO,
  type RecordedTextureConfig,
  type RecordedTextureEvent,
  type RecordedTextureSignal,
} from "./protocol.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import { ModelVoice } from "./model-voice/model-voice.js";
import { VoiceTools } from "./model-voice/frame-synthesisers.js";
import { TextureConductor } from "./playback/recorded-texture-controller.js";

class RecordedTextureEngine implements Engine<RecordedTextureEvent> {
  private readonly tools: VoiceTools;
  private readonly conductor: TextureConductor;
  private readonly voice: ModelVoice;

  constructor(
    private readonly setup: EngineSetup<RecordedTextureSignal>,
    { texture }: RecordedTextureConfig,
  ) {
    this.tools = new VoiceTools(setup);
    this.conductor = new TextureConductor(setup);
    this.voice = new ModelVoice(this.tools, this.conductor, 2, 0);
    this.conductor.events.fade = this.voice.fade;
    if (texture) this.load(texture);
  }

  handle(event: RecordedTextureEvent): void {
    // A start made before there was a model begins only now.
    if (this.voice.fade.silent || !this.voice.hasSounded) {
      this.voice.restart();
      this.conductor.events.hopFrame = this.setup.events.clock.frame - HOP_SAMPLES;
    }
    if (event.type === "texture") this.load(event.texture);
    else this.voice.fade.handle(event);
  }

  tick(): void {}

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    this.voice.render(left, right, start, end);
  }

  private load(texture: PackedTexture): void {
    this.tools.tracks.prepareFor(texture.model);
    this.voice.load(texture.model);
    this.conductor.load(texture);
  }
}

/** Makes an endless texture of a model. */
export const RECORDED_TEXTURE_CORE: EngineDefinition<
  RecordedTextureConfig,
  RecordedTextureEvent,
  RecordedTextureSignal
> = {
  info: RECORDED_TEXTURE_INFO,
  create: (setup, config) => new RecordedTextureEngine(setup, config),
};
