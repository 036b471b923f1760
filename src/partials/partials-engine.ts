// Polyphonic additive synthesis by inverse FFT and overlap-add (Rodet and Depalle), with voice stealing. All voices
// share one transform.
import type { AdsrSettings } from "../engine/adsr.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { type VoiceState, notesAtPitch, voiceToSteal } from "../engine/voice-allocation.js";
import { deriveSeed } from "../math/random.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import type { Floats } from "../wasm/heap.js";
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
import { Keyframes } from "./timbre/keyframes.js";
import { LiveTimbre } from "./timbre/live-timbre.js";
import { PartialsVoice } from "./voice/partials-voice.js";
import { PitchTrajectory } from "./voice/pitch-trajectory.js";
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

const pitchOf = ({ unison }: PartialsVoice): number => unison[0].pitch.noteHz;
const stateOf = ({ isReleased }: PartialsVoice): VoiceState => (isReleased ? "released" : "held");

/** Unlike `splice`, this allocates no array. */
function remove(voices: PartialsVoice[], voice: PartialsVoice): void {
  const index = voices.indexOf(voice);
  if (index >= 0) voices.copyWithin(index, index + 1).pop();
}

class PartialsEngine implements Engine<PartialsEvent> {
  private readonly timbre: LiveTimbre;
  private readonly frames: VoiceFrames;
  private readonly settings: VoiceSettings & { maxPolyphony: number; unison?: number };
  private readonly isMonophonic: boolean;
  private readonly shared: Floats;
  /** Oldest first. */
  private readonly notes: PartialsVoice[] = [];
  /** The notes, and the stolen voices that are still fading out. */
  private readonly voices: PartialsVoice[] = [];
  private readonly spare: PartialsVoice[] = [];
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
      const isSeparate = voice.advance(!this.isMonophonic);
      if (timbre.isRetuning)
        for (let k = 0; k < voice.unisonCount; k++) timbre.drift(voice.unison[k].drifts, voice.unison[k].pitch);
      if (isSeparate) frames.renderSeparate(voice, voice.isSeparate);
      voice.isSeparate = isSeparate;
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
    for (let i = 0; i < voices.length; i++) if (voices[i].isSeparate) voices[i].addSeparate(left, start, end, position);
    for (let i = start; i < end; i++) right[i] = left[i];
  }

  private attack(event: PartialsAttack): void {
    const { position } = this;
    const held = this.isMonophonic ? this.notes[0] : undefined;
    const isLegato = held !== undefined && held.levelBefore(position) > 0;
    if (!isLegato) this.stealVoices(this.isMonophonic ? 0 : this.settings.maxPolyphony - 1);
    if (this.voices.length === 0) this.timbre.settle(this.hopsIn(EDIT_SECONDS));
    const voice = isLegato ? held : this.takeVoice(event);
    voice.id = event.id;
    voice.tune(event.frequency ?? -1);
    if (isLegato) this.changeNote(voice, true, event.portamento ?? 0);
    else {
      voice.jump(position, true, 0);
      this.makeSeparate(voice);
    }
    voice.attack(event.envelope, event.velocity, position);
  }

  private changeNote(voice: PartialsVoice, isNewNote: boolean, portamento: number): void {
    const { position } = this;
    voice.jump(position, isNewNote, voice.levelBefore(position) > GLIDE_LEVEL ? portamento : 0);
    voice.splice(position, () => this.frames.renderSeparate(voice, false));
  }

  private release({ id, frequency, envelope }: PartialsRelease): void {
    // The nodes release by `id`. Only a `Renderer` gives a frequency, which needs a list of the matches.
    const notes = frequency === undefined ? this.notes : notesAtPitch(this.notes, frequency, pitchOf);
    for (let i = 0; i < notes.length; i++) {
      const voice = notes[i];
      if (voice.isReleased || (id !== undefined && voice.id !== id)) continue;
      voice.release(envelope, this.position);
      this.makeSeparate(voice);
      if (frequency !== undefined) return;
    }
  }

  private makeSeparate(voice: PartialsVoice): void {
    if (!voice.isSeparate) this.frames.renderSeparate(voice, false);
    voice.isSeparate = true;
  }

  /** Fades voices out quickly until `count` notes are left. */
  private stealVoices(count: number): void {
    const { notes, position } = this;
    while (notes.length > count) {
      const voice = notes[voiceToSteal(notes, count, stateOf)];
      remove(notes, voice);
      if (voice.levelBefore(position) === 0 && voice.laterGain === 0 && voice.earlierGain === 0) {
        this.recycle(voice);
        continue;
      }
      voice.release(STOLEN_FADE, position);
      this.makeSeparate(voice);
    }
  }

  private takeVoice({ frequency }: PartialsAttack): PartialsVoice {
    const { memory, sampleRate, signals, seed } = this.setup;
    const voice =
      this.spare.pop() ??
      new PartialsVoice(memory, sampleRate, () => new PitchTrajectory(signals, sampleRate, this.settings));
    // The pitch is mixed in so that the voices of a Tone.PolySynth differ, though they share a seed.
    const hz = frequency ?? signals.frequency.value;
    voice.reset(deriveSeed(deriveSeed(seed, this.notesPlayed++), Math.round(16 * hz)), this.settings.unison ?? 1);
    voice.reserve(this.timbre.capacity);
    this.notes.push(voice);
    this.voices.push(voice);
    return voice;
  }

  private retire(): void {
    const { voices } = this;
    for (let i = voices.length - 1; i >= 0; i--) if (voices[i].hasEnded) this.recycle(voices[i]);
  }

  private recycle(voice: PartialsVoice): void {
    remove(this.notes, voice);
    remove(this.voices, voice);
    this.spare.push(voice);
  }

  private configure({ keyframes, ...settings }: Partial<PartialsSettings>): void {
    Object.assign(this.settings, settings);
    if (keyframes) this.settings.keyframes = new Keyframes(keyframes);
  }

  private hopsIn(seconds: number): number {
    return Math.ceil((seconds * this.setup.sampleRate) / HOP_SAMPLES);
  }
}

export const PARTIALS_CORE: EngineDefinition<PartialsConfig, PartialsEvent, PartialsSignal> = {
  info: PARTIALS_INFO,
  create: (setup, config) => new PartialsEngine(setup, config),
};
