import type { AdsrSettings } from "../engine/adsr.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { deriveSeed } from "../math/random.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import type { Floats } from "../wasm/heap.js";
import { noteToSteal, notesToRelease } from "./held-notes.js";
import { Keyframes } from "./timbre/keyframes.js";
import { LiveTimbre } from "./timbre/live-timbre.js";
import { PitchPath } from "./voice/pitch-trajectory.js";
import {
  GLIDE_LEVEL,
  PARTIALS_INFO,
  type PartialsAttack,
  type PartialsConfig,
  type PartialsEvent,
  type PartialsRelease,
  type PartialsSettings,
  type PartialsSignal,
} from "./protocol.js";
import { Voice } from "./voice/partials-voice.js";
import { VoiceFrames, type VoiceSettings } from "./voice/voice-frames.js";

/** The shortest time in which an edit takes effect on a sounding note, so that it does not click. */
const EDIT_SECONDS: number = 0.03;
const STOLEN_FADE: AdsrSettings = {
  attack: 0,
  decay: 0,
  sustain: 1,
  release: 0.005,
  attackCurve: "linear",
  decayCurve: "linear",
  releaseCurve: "linear",
};

class PartialsEngine implements Engine<PartialsEvent> {
  private readonly timbre: LiveTimbre;
  private readonly frames: VoiceFrames;
  private readonly settings: VoiceSettings & { maxPolyphony: number; unison?: number };
  private readonly isMonophonic: boolean;
  private readonly shared: Floats;
  /** Oldest first. */
  private readonly notes: Voice[] = [];
  /** All that sound: the notes, and those that are fading because they gave way. */
  private readonly voices: Voice[] = [];
  private readonly spare: Voice[] = [];
  /** How many samples of this hop have been played. */
  private position: number = HOP_SAMPLES;
  /** Hops until `shared` is empty. */
  private sharedHops: number = 0;
  private notesPlayed: number = 0;

  constructor(
    private readonly setup: EngineSetup<PartialsSignal>,
    { timbre, monophonic, keyframes, ...settings }: PartialsConfig,
  ) {
    this.settings = { ...settings, keyframes: new Keyframes(keyframes) };
    this.isMonophonic = monophonic;
    this.timbre = new LiveTimbre(setup.memory, setup.signals.inharmonicity, timbre);
    this.frames = new VoiceFrames(setup, this.timbre, this.settings);
    this.shared = setup.memory.floats(2 * HOP_SAMPLES);
  }

  handle(event: PartialsEvent): void {
    switch (event.type) {
      case "attack":
        return this.attack(event);
      case "release":
        return this.release(event);
      case "note":
        if (this.isMonophonic && this.notes.length > 0) this.changeNote(this.notes[0], false, event.portamento);
        return;
      case "timbre":
        this.timbre.glideTo(event.timbre, this.hopsIn(Math.max(EDIT_SECONDS, event.rampSeconds)));
        this.frames.reserve();
        for (const voice of this.voices) voice.reserve(this.timbre.capacity);
        return;
      case "settings":
        return this.configure(event.settings);
    }
  }

  tick(): void {
    const { voices, frames, timbre } = this;
    for (let i = 0; i < voices.length; i++) voices[i].sample();
    if (this.position < HOP_SAMPLES) return;
    this.position = 0;
    this.retire();
    frames.advance();
    timbre.advance();
    for (let i = 0; i < voices.length; i++) {
      const voice = voices[i];
      const isSolo = voice.advance(!this.isMonophonic);
      if (timbre.isRetuning)
        for (let k = 0; k < voice.playerCount; k++) timbre.drift(voice.players[k].drifts, voice.players[k].pitch);
      if (isSolo) frames.playSolo(voice, voice.isSolo);
      voice.isSolo = isSolo;
    }
    if (this.isMonophonic) return;
    if (voices.length > 0) this.sharedHops = 3;
    if (this.sharedHops === 0) return;
    this.sharedHops--;
    for (let i = 0; i < voices.length; i++) frames.addShared(voices[i]);
    frames.finishShared(this.shared);
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { voices, position } = this;
    this.position += end - start;
    if (voices.length === 0 && this.sharedHops === 0) return;
    const shared = this.shared.data;
    if (this.sharedHops > 0) for (let i = start, at = position; i < end; i++) left[i] = shared[at++];
    for (let i = 0; i < voices.length; i++) if (voices[i].isSolo) voices[i].addSolo(left, start, end, position);
    for (let i = start; i < end; i++) right[i] = left[i];
  }

  private attack(event: PartialsAttack): void {
    const { position } = this;
    const held = this.isMonophonic ? this.notes[0] : undefined;
    const isLegato = held !== undefined && held.levelBefore(position) > 0;
    if (!isLegato) this.makeRoom(this.isMonophonic ? 0 : this.settings.maxPolyphony - 1);
    if (this.voices.length === 0) this.timbre.settle(this.hopsIn(EDIT_SECONDS));
    const voice = isLegato ? held : this.takeVoice(event);
    voice.id = event.id;
    voice.tune(event.frequency ?? -1);
    if (isLegato) this.changeNote(voice, true, event.portamento ?? 0);
    else this.start(voice);
    voice.attack(event.envelope, event.velocity, position);
  }

  private start(voice: Voice): void {
    voice.jump(this.position, true, 0);
    this.goSolo(voice);
  }

  private changeNote(voice: Voice, isNewNote: boolean, portamento: number): void {
    const { position } = this;
    voice.jump(position, isNewNote, voice.levelBefore(position) > GLIDE_LEVEL ? portamento : 0);
    voice.splice(position, () => this.frames.playSolo(voice, false));
  }

  private release(event: PartialsRelease): void {
    for (const voice of notesToRelease(this.notes, event)) {
      voice.release(event.envelope, this.position);
      this.goSolo(voice);
    }
  }

  private goSolo(voice: Voice): void {
    if (!voice.isSolo) this.frames.playSolo(voice, false);
    voice.isSolo = true;
  }

  /** Fades notes out quickly until `count` are left. */
  private makeRoom(count: number): void {
    const { notes, voices, position } = this;
    while (notes.length > count) {
      const [voice] = notes.splice(noteToSteal(notes), 1);
      if (voice.levelBefore(position) === 0 && voice.laterGain === 0 && voice.earlierGain === 0) {
        this.spare.push(...voices.splice(voices.indexOf(voice), 1));
        continue;
      }
      voice.release(STOLEN_FADE, position);
      this.goSolo(voice);
    }
  }

  private takeVoice({ frequency }: PartialsAttack): Voice {
    const { memory, sampleRate, signals, seed } = this.setup;
    const voice =
      this.spare.pop() ?? new Voice(memory, sampleRate, () => new PitchPath(signals, sampleRate, this.settings));
    // The pitch is mixed in so that the voices of a Tone.PolySynth differ, though they share a seed.
    const hz = frequency ?? signals.frequency.value;
    voice.reset(deriveSeed(deriveSeed(seed, this.notesPlayed++), Math.round(16 * hz)), this.settings.unison ?? 1);
    voice.reserve(this.timbre.capacity);
    this.notes.push(voice);
    this.voices.push(voice);
    return voice;
  }

  private retire(): void {
    const { notes, voices } = this;
    for (let i = voices.length - 1; i >= 0; i--) {
      const voice = voices[i];
      if (!voice.hasEnded) continue;
      this.spare.push(...voices.splice(i, 1));
      if (notes.includes(voice)) notes.splice(notes.indexOf(voice), 1);
    }
  }

  private configure({ keyframes, ...settings }: Partial<PartialsSettings>): void {
    Object.assign(this.settings, settings);
    if (keyframes) this.settings.keyframes = new Keyframes(keyframes);
  }

  private hopsIn(seconds: number): number {
    return Math.ceil((seconds * this.setup.sampleRate) / HOP_SAMPLES);
  }
}

/** As the worklet runs it. definition.ts adds the presets and the checks. */
export const PARTIALS_CORE: EngineDefinition<PartialsConfig, PartialsEvent, PartialsSignal> = {
  info: PARTIALS_INFO,
  create: (setup, config) => new PartialsEngine(setup, config),
};
