// A polyphonic sampler with voice stealing. A voice resamples its recording's waveform, and hands over to a model of
// harmonics and noise where that does better. The models of all voices share one inverse FFT.
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { type VoiceState, voiceToSteal } from "../engine/voice-allocation.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import {
  SAMPLER_INFO,
  type SamplerConfig,
  type SamplerEvent,
  type SamplerSignal,
  type SamplerZone,
} from "./protocol.js";
import type { PackedSample } from "./sample-packing/packed-sample.js";
import { addHop } from "./sampler-voice/frame-bus.js";
import { HandOver } from "./sampler-voice/hand-over.js";
import { Keymap } from "./sampler-voice/keymap.js";
import { ModelPlayer } from "./sampler-voice/model-player.js";
import { SamplerVoice } from "./sampler-voice/sampler-voice.js";
import { WaveformEqualiser } from "./sampler-voice/waveform-equaliser.js";
import { WaveformPlayer } from "./sampler-voice/waveform-player.js";

/** Each measures a spectrum, so a signal that sends many voices to their models at once does so over several hops. */
const HAND_OVERS_PER_HOP: number = 3;
const STOLEN_SECONDS: number = 0.005;

const stateOf = ({ isStolen, isHeld }: SamplerVoice): VoiceState =>
  isStolen ? "stolen" : isHeld ? "held" : "released";

class SamplerEngine implements Engine<SamplerEvent> {
  private readonly waveforms: WaveformPlayer;
  private readonly equaliser: WaveformEqualiser;
  private readonly handOver: HandOver;
  private readonly models: ModelPlayer;
  private readonly keymap: Keymap = new Keymap();
  /** Oldest first. */
  private readonly voices: SamplerVoice[] = [];
  private readonly spare: SamplerVoice[] = [];
  private morphTarget: PackedSample | null;
  private maxPolyphony: number = 0;
  private sustains: boolean = true;
  /** How many samples of this hop have been played. */
  private position: number = HOP_SAMPLES;

  constructor(
    private readonly setup: EngineSetup<SamplerSignal>,
    { settings, samples, zones = [], morphTarget }: SamplerConfig,
  ) {
    this.waveforms = new WaveformPlayer(setup);
    this.equaliser = new WaveformEqualiser(setup, this.waveforms.outputs);
    this.handOver = new HandOver(setup, this.equaliser);
    this.models = new ModelPlayer(setup, this.handOver);
    this.keymap.addSamples(samples, false);
    this.keymap.change(zones, [], []);
    this.morphTarget = morphTarget;
    this.handle({ type: "settings", settings });
  }

  handle(event: SamplerEvent): void {
    const { voices } = this;
    switch (event.type) {
      case "attack":
        return this.attack(event);
      case "release":
        for (let i = 0; i < voices.length; i++) {
          if (voices[i].id !== event.id || !voices[i].isHeld) continue;
          voices[i].beginRelease();
          // A note that ends while it waits for a sample is never heard, even if the sample comes at once.
          const isUnheard = voices[i].isWaiting && !this.keymap.canPlay(voices[i]);
          voices[i].release = isUnheard ? 0 : event.release * this.setup.sampleRate;
        }
        return;
      case "settings":
        this.maxPolyphony = event.settings.maxPolyphony;
        this.sustains = event.settings.sustain;
        return this.models.preserveFormants(event.settings.preserveFormants);
      case "samples":
        return this.keymap.addSamples(event.samples, event.isAdded);
      case "zones":
        return this.keymap.change(event.added, event.removed, event.awaitedKeys);
      case "zoneModel":
        return this.keymap.setModel(event.id, event.model);
      case "morphTarget":
        this.morphTarget = event.morphTarget;
    }
  }

  tick(): void {
    if (this.position < HOP_SAMPLES) return;
    const { models, voices, waveforms } = this;
    this.position = 0;
    this.retire();
    if (this.equaliser.isSounding) waveforms.clear();
    let hasWaveform = false;
    let handOvers = 0;
    for (let i = 0; i < voices.length; i++) {
      const voice = voices[i];
      if (voice.isWaiting) continue;
      this.tune(voice);
      if (voice.playsModel) models.add(voice);
      else if (voice.waveform !== null && handOvers < HAND_OVERS_PER_HOP && this.handOver.isDue(voice)) {
        models.takeOver(voice);
        handOvers++;
      }
      if (voice.waveform === null) continue;
      waveforms.add(voice, 0);
      hasWaveform = true;
    }
    this.equaliser.next(hasWaveform);
    models.next();
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { equaliser, position, voices } = this;
    let hasNewWaveform = false;
    for (let i = 0; i < voices.length; i++) {
      if (!voices[i].isWaiting || !this.keymap.canPlay(voices[i])) continue;
      if (this.begin(voices[i])) hasNewWaveform = true;
    }
    if (hasNewWaveform) equaliser.filter(true);
    this.models.render(voices, position, left, right, start, end);
    if (equaliser.isSounding) {
      addHop(equaliser.outputs[0], position, left, start, end);
      addHop(equaliser.outputs[1], position, right, start, end);
    }
    this.position += end - start;
    for (let i = 0; i < voices.length; i++) if (!voices[i].isWaiting) voices[i].age += end - start;
  }

  private attack({ id, frequency, velocity, attack, curve = "mixed" }: SamplerEvent & { type: "attack" }): void {
    this.retire();
    this.stealVoices();
    const voice = this.spare.pop() ?? new SamplerVoice(this.setup.sampleRate);
    voice.id = id;
    voice.frequency = frequency;
    voice.velocity = velocity;
    voice.attack = attack * this.setup.sampleRate;
    voice.curve = curve;
    voice.age = voice.release = voice.waveLength = voice.modelShare = 0;
    voice.releasedAt = Infinity;
    voice.isStolen = false;
    voice.isWaiting = true;
    this.voices.push(voice);
  }

  /** Frees a voice for a new note. */
  private stealVoices(): void {
    for (;;) {
      const index = voiceToSteal(this.voices, this.maxPolyphony - 1, stateOf);
      if (index < 0) return;
      const voice = this.voices[index];
      voice.isStolen = true;
      voice.beginRelease();
      voice.release = voice.isWaiting ? 0 : STOLEN_SECONDS * this.setup.sampleRate;
    }
  }

  private retire(): void {
    const { voices } = this;
    let kept = 0;
    for (let i = 0; i < voices.length; i++) {
      const voice = voices[i];
      // A note that ended before there was anything to play it with is over.
      const isUnplayed = voice.isWaiting && !voice.isHeld && !this.keymap.canPlay(voice);
      if (voice.hasEnded || voice.hasRunOut || isUnplayed) {
        voice.forgetSamples();
        this.spare.push(voice);
      } else voices[kept++] = voice;
    }
    while (voices.length > kept) voices.pop();
  }

  private tune(voice: SamplerVoice): void {
    voice.ratio = (voice.frequency * Math.exp(this.setup.signals.detune.value * (Math.LN2 / 1200))) / voice.rootHz;
  }

  /** Returns whether the voice begins with its waveform. */
  private begin(voice: SamplerVoice): boolean {
    const zone: SamplerZone = (voice.zone = this.keymap.choose(voice));
    voice.isWaiting = false;
    voice.morphTarget = this.morphTarget;
    voice.sustains = this.sustains;
    voice.rootHz = zone.rootHz;
    this.tune(voice);
    if (this.handOver.isNeededAtOnce(voice)) {
      this.models.begin(voice, this.position);
      return false;
    }
    voice.waveform = zone.waveform;
    voice.position = voice.readAt = 0;
    voice.readLevel();
    voice.waveformGain = voice.level * this.setup.signals.tonal.value;
    this.waveforms.add(voice, this.position);
    return true;
  }
}

export const SAMPLER_CORE: EngineDefinition<SamplerConfig, SamplerEvent, SamplerSignal> = {
  info: SAMPLER_INFO,
  create: (setup, config) => new SamplerEngine(setup, config),
};
