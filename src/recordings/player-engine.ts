// Time stretching and pitch shifting by resynthesis of a sines, transients and noise model.
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import type { PlaybackEvent } from "../synthesis/fades/playback.js";
import type { PackedModel } from "./model-packing/packed-model.js";
import { FrameSynthesisers } from "./model-voice/frame-synthesisers.js";
import { ModelVoice } from "./model-voice/model-voice.js";
import { DECLICK_SECONDS, PlayerController } from "./playback/player-controller.js";
import {
  PLAYER_INFO,
  type PlayerConfig,
  type PlayerEvent,
  type PlayerSettings,
  type PlayerSignal,
} from "./protocol.js";

/** One voice plays, one fades out, and a third is free for a new start, which cuts that fade short. */
const VOICES: number = 3;
const QUICK_STOP: PlaybackEvent = { type: "stop", fadeSeconds: DECLICK_SECONDS };

class PlayerEngine implements Engine<PlayerEvent> {
  hasEnded: boolean = false;
  private readonly synthesisers: FrameSynthesisers;
  private readonly controllers: PlayerController[];
  private readonly voices: ModelVoice[];
  private readonly stop: PlaybackEvent = { type: "stop", fadeSeconds: NaN };
  private model: PackedModel | null = null;
  private settings: PlayerSettings;
  private latest: number = 0;
  private isPlaying: boolean = false;
  private stopsAtEnd: boolean = false;

  constructor(setup: EngineSetup<PlayerSignal>, { model, settings }: PlayerConfig) {
    this.synthesisers = new FrameSynthesisers(setup);
    this.controllers = Array.from({ length: VOICES }, () => new PlayerController(setup));
    this.voices = this.controllers.map((controller, index) => new ModelVoice(this.synthesisers, controller, 1, index));
    this.settings = settings;
    if (model) this.load(model);
  }

  handle(event: PlayerEvent, lateSamples: number): void {
    const { voices } = this;
    switch (event.type) {
      case "model":
        return this.load(event.model);
      case "settings":
        this.settings = event.settings;
        return this.configure();
      case "stop":
        return this.release(event.fadeSeconds);
      case "start":
        this.release(this.settings.fadeOut);
        // A start that replaces another on the same sample takes over its voice.
        if (!voices[this.latest].fade.silent) this.latest = (this.latest + 1) % VOICES;
        voices[(this.latest + 1) % VOICES].fade.handle(QUICK_STOP);
        // A start that waits for its model is not late.
        this.controllers[this.latest].start(event.offset, this.model === null ? 0 : lateSamples);
        voices[this.latest].restart();
        voices[this.latest].fade.reset();
        voices[this.latest].fade.handle(event);
        this.isPlaying = true;
        this.hasEnded = false;
        this.stopsAtEnd = event.stopsAtEnd === true;
    }
  }

  tick(): void {
    const { hasRunOut, lookaheadSamples } = this.controllers[this.latest];
    if (!this.stopsAtEnd || !this.isPlaying || !hasRunOut || lookaheadSamples > 0) return;
    this.release(this.settings.fadeOut);
    this.hasEnded = true;
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    for (let i = 0; i < VOICES; i++) this.voices[i].render(left, right, start, end);
    if (this.isPlaying && this.model !== null) this.controllers[this.latest].lookaheadSamples -= end - start;
  }

  private release(fadeSeconds: number): void {
    const voice = this.voices[this.latest];
    this.stop.fadeSeconds = Math.max(DECLICK_SECONDS, fadeSeconds);
    if (!voice.hasSounded) voice.fade.reset();
    else if (this.isPlaying) voice.fade.handle(this.stop);
    this.isPlaying = false;
  }

  private load(model: PackedModel): void {
    this.model = model;
    this.synthesisers.tracks.prepareFor(model);
    for (const voice of this.voices) voice.load(model);
    this.configure();
  }

  private configure(): void {
    for (let i = 0; i < VOICES && this.model !== null; i++) this.controllers[i].configure(this.model, this.settings);
  }
}

export const PLAYER_CORE: EngineDefinition<PlayerConfig, PlayerEvent, PlayerSignal> = {
  info: PLAYER_INFO,
  create: (setup, config) => new PlayerEngine(setup, config),
};
