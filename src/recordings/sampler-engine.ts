// A polyphonic sampler that resynthesises harmonics and noise by inverse FFT and overlap-add, with voice stealing. All
// voices share one transform.
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { type VoiceState, keyOf, voiceToSteal } from "../engine/voice-allocation.js";
import { Random } from "../math/random.js";
import { HOP_SAMPLES } from "../synthesis/frames/frame-size.js";
import type { Floats } from "../wasm/heap.js";
import { SAMPLER_INFO, type SamplerConfig, type SamplerEvent, type SamplerSignal } from "./protocol.js";
import { FRAME_SECONDS, MAX_EXTRAS, MAX_HARMONICS, type PackedSample } from "./sample-packing/packed-sample.js";
import { AttackWaves } from "./sampler-voice/attack-waves.js";
import { SamplerFrames } from "./sampler-voice/sampler-frames.js";
import { SamplerVoice } from "./sampler-voice/sampler-voice.js";

const STOLEN_SECONDS: number = 0.005;

const stateOf = ({ isStolen, isHeld }: SamplerVoice): VoiceState =>
  isStolen ? "stolen" : isHeld ? "held" : "released";

class SamplerEngine implements Engine<SamplerEvent> {
  private readonly frames: SamplerFrames;
  /** A note's first hop needs a transform of its own, because the shared one has already been computed. */
  private readonly firstFrames: SamplerFrames;
  private readonly waves: AttackWaves;
  private readonly random: Random;
  private readonly output: Floats;
  private readonly first: Floats;
  /** Oldest first. */
  private readonly voices: SamplerVoice[] = [];
  private readonly spare: SamplerVoice[] = [];
  private samples: PackedSample[];
  private morphTarget: PackedSample | null;
  private maxPolyphony: number = 0;
  private sustains: boolean = true;
  /** How many samples of this hop have been played. */
  private position: number = HOP_SAMPLES;
  /** Hops until `output` is empty. */
  private soundingHops: number = 0;

  constructor(
    private readonly setup: EngineSetup<SamplerSignal>,
    { settings, samples, morphTarget }: SamplerConfig,
  ) {
    this.frames = new SamplerFrames(setup, 0);
    this.firstFrames = new SamplerFrames(setup, 1);
    this.waves = new AttackWaves(setup);
    this.random = new Random(setup.seed, 2);
    this.output = setup.memory.floats(2 * HOP_SAMPLES);
    this.first = setup.memory.floats(2 * HOP_SAMPLES);
    this.samples = samples;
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
          const isUnheard = voices[i].isWaiting && this.samples.length === 0;
          voices[i].release = isUnheard ? 0 : event.release * this.setup.sampleRate;
        }
        return;
      case "settings":
        this.maxPolyphony = event.settings.maxPolyphony;
        this.sustains = event.settings.sustain;
        for (const part of [this.frames, this.firstFrames, this.waves])
          part.preservesFormants = event.settings.preserveFormants;
        return;
      case "samples":
        // Of two samples for one note, the later is chosen.
        this.samples = event.isAdded ? [...this.samples, ...event.samples] : event.samples;
        return;
      case "morphTarget":
        this.morphTarget = event.morphTarget;
    }
  }

  tick(): void {
    if (this.position < HOP_SAMPLES) return;
    const { frames, voices } = this;
    this.position = 0;
    this.retire();
    for (let i = 0; i < voices.length; i++) {
      const voice = voices[i];
      if (voice.isWaiting || (voice.readers[0].isOver && voice.readers[1].isOver)) continue;
      this.advance(voice, HOP_SAMPLES);
      voice.readAt = voice.age + HOP_SAMPLES;
      voice.readLevel();
      frames.read(voice);
      frames.add(voice);
      this.soundingHops = 3;
    }
    if (this.soundingHops === 0) return;
    this.soundingHops--;
    frames.finish(this.output);
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { voices } = this;
    for (let i = 0; i < voices.length && this.samples.length > 0; i++) if (voices[i].isWaiting) this.begin(voices[i]);
    const output = this.output.data;
    if (this.soundingHops > 0) for (let i = start, at = this.position; i < end; i++) left[i] = output[at++];
    this.position += end - start;
    if (voices.length === 0 && this.soundingHops === 0) return;
    for (let i = 0; i < voices.length; i++) {
      const voice = voices[i];
      if (voice.isWaiting) continue;
      if (voice.age < voice.waveLength) this.waves.add(voice, left, start, end);
      voice.age += end - start;
    }
    for (let i = start; i < end; i++) right[i] = left[i];
  }

  private attack({ id, frequency, velocity, attack }: SamplerEvent & { type: "attack" }): void {
    this.retire();
    this.stealVoices();
    const voice = this.spare.pop() ?? new SamplerVoice();
    voice.id = id;
    voice.frequency = frequency;
    voice.velocity = velocity;
    voice.attack = attack * this.setup.sampleRate;
    voice.age = voice.release = 0;
    voice.releasedAt = Infinity;
    voice.isStolen = false;
    voice.isWaiting = true;
    this.voices.push(voice);
  }

  /** Frees a voice for a new note. A note that has reached the end of its sample keeps its voice until it is released. */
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
      if (voice.hasEnded || (!voice.isHeld && this.samples.length === 0)) this.spare.push(voice);
      else voices[kept++] = voice;
    }
    while (voices.length > kept) voices.pop();
  }

  /** As in `Tone.Sampler`: the nearest in semitones, and of two as near, the higher. */
  private choose({ frequency }: SamplerVoice): PackedSample {
    let best = this.samples[0];
    let nearest = Infinity;
    for (let i = 0; i < this.samples.length; i++) {
      const distance = Math.abs(keyOf(this.samples[i].rootHz) - keyOf(frequency) - 0.25);
      if (distance <= nearest) best = this.samples[i];
      nearest = Math.min(nearest, distance);
    }
    return best;
  }

  private begin(voice: SamplerVoice): void {
    const { firstFrames, position } = this;
    const { readers, phases } = voice;
    voice.isWaiting = false;
    readers[0].start(this.choose(voice), this.sustains);
    readers[1].start(this.morphTarget, this.sustains);
    phases.fill(0);
    for (let side = 1; side >= 0; side--) {
      const { sample } = readers[side];
      if (sample === null) continue;
      const { extras, harmonics } = sample;
      // Harmonics that the recording lacks get quadratic phases, or they would add up to a pulse train.
      for (let k = 0; k < MAX_HARMONICS; k++) phases[k] = k < harmonics ? sample.phases[k] : 0.618 * k * k;
      for (let i = 0; i < extras; i++) phases[MAX_HARMONICS + side * MAX_EXTRAS + i] = sample.phases[harmonics + i];
    }
    this.waves.prepare(voice);

    voice.level = 1;
    firstFrames.read(voice);
    firstFrames.rewind(voice, position + HOP_SAMPLES / 2);
    firstFrames.add(voice);
    firstFrames.finish(this.first);
    this.advance(voice, HOP_SAMPLES - position);
    firstFrames.read(voice);
    firstFrames.add(voice);
    firstFrames.finish(this.first);
    const first = this.first.data;
    const output = this.output.data;
    for (let i = position; i < 2 * HOP_SAMPLES; i++) {
      voice.readAt = Math.min(i, HOP_SAMPLES) - position;
      voice.readLevel();
      output[i] += voice.level * first[i];
    }
    this.soundingHops = 2;
  }

  private advance({ readers }: SamplerVoice, samples: number): void {
    const { sampleRate, signals } = this.setup;
    for (let side = 0; side < 2; side++) {
      readers[side].step = (samples * signals.playbackRate.value) / (FRAME_SECONDS * sampleRate);
      readers[side].advance(this.random);
    }
  }
}

export const SAMPLER_CORE: EngineDefinition<SamplerConfig, SamplerEvent, SamplerSignal> = {
  info: SAMPLER_INFO,
  create: (setup, config) => new SamplerEngine(setup, config),
};
