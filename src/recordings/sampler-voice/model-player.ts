// Plays voices' models: from the start of a note, or from where its waveform has got.
import type { EngineSetup } from "../../engine/engine.js";
import { Random } from "../../math/random.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { SamplerSignal, SamplerZone } from "../protocol.js";
import { FRAME_SECONDS, MAX_EXTRAS, MAX_HARMONICS } from "../sample-packing/packed-sample.js";
import type { Waveform } from "../sample-packing/waveform.js";
import { AttackWaves } from "./attack-waves.js";
import { addHop } from "./frame-bus.js";
import { FADE_SECONDS, type HandOver } from "./hand-over.js";
import { SamplerFrames } from "./sampler-frames.js";
import type { SamplerVoice } from "./sampler-voice.js";

export class ModelPlayer {
  private readonly frames: SamplerFrames;
  private readonly waves: AttackWaves;
  private readonly random: Random;

  constructor(
    private readonly setup: EngineSetup<SamplerSignal>,
    private readonly handOver: HandOver,
  ) {
    this.frames = new SamplerFrames(setup);
    this.waves = new AttackWaves(setup);
    this.random = new Random(setup.seed, 2);
  }

  preserveFormants(isWanted: boolean): void {
    this.frames.preservesFormants = this.waves.preservesFormants = isWanted;
  }

  /** Begins a note at sample `position` of the present hop. That first hop is mono. */
  begin(voice: SamplerVoice, position: number): void {
    const { frames } = this;
    const { firstBus } = frames;
    this.start(voice);
    this.waves.prepare(voice);
    voice.level = voice.modelShare = 1;
    frames.read(voice);
    frames.rewind(voice, position + HOP_SAMPLES / 2);
    frames.addMono(voice, firstBus);
    firstBus.finish();
    this.advance(voice, HOP_SAMPLES - position);
    frames.read(voice);
    frames.addMono(voice, firstBus);
    firstBus.finish();
    const first = firstBus.output.data;
    const output = frames.buses[0].output.data;
    for (let i = position; i < 2 * HOP_SAMPLES; i++) {
      voice.readAt = Math.min(i, HOP_SAMPLES) - position;
      voice.readLevel();
      output[i] += voice.level * first[i];
    }
    frames.buses[0].soundingHops = 2;
  }

  /** Begins the cross-fade from the voice's waveform, with the coming hop. */
  takeOver(voice: SamplerVoice): void {
    const { readers } = voice;
    this.start(voice);
    for (let side = 0; side < 2; side++) {
      readers[side].step = voice.position / ((voice.waveform as Waveform).sampleRate * FRAME_SECONDS);
      readers[side].takeOver(side === 0);
    }
    this.frames.readSide(voice, 0);
    this.handOver.alignPhases(voice, this.frames.sources[0]);
    voice.spreadShare = 1;
    this.add(voice);
  }

  /** Adds the voice's frame for the end of the coming hop. */
  add(voice: SamplerVoice): void {
    this.advance(voice, HOP_SAMPLES);
    voice.modelShare = Math.min(1, voice.modelShare + HOP_SAMPLES / (FADE_SECONDS * this.setup.sampleRate));
    voice.readAt = voice.age + HOP_SAMPLES;
    voice.readLevel();
    voice.level *= voice.modelShare;
    this.frames.read(voice);
    this.frames.add(voice);
  }

  /** Works out the hop to which the voices have been added. */
  next(): void {
    for (let bus = 0; bus < 3; bus++) this.frames.buses[bus].next();
  }

  /** Fills a span that is zeroed, from sample `at` of the hop on. */
  render(
    voices: SamplerVoice[],
    at: number,
    left: Float32Array,
    right: Float32Array,
    start: number,
    end: number,
  ): void {
    const { buses } = this.frames;
    if (voices.length === 0 && buses[0].soundingHops === 0) return;
    if (buses[0].soundingHops > 0) addHop(buses[0].output.data, at, left, start, end);
    for (let i = 0; i < voices.length; i++)
      if (voices[i].age < voices[i].waveLength) this.waves.add(voices[i], left, start, end);
    for (let i = start; i < end; i++) right[i] = left[i];
    if (buses[1].soundingHops === 0) return;
    addHop(buses[1].output.data, at, left, start, end);
    addHop(buses[2].output.data, at, right, start, end);
  }

  private start(voice: SamplerVoice): void {
    const { readers, phases } = voice;
    readers[0].start((voice.zone as SamplerZone).model, voice.sustains);
    readers[1].start(voice.morphTarget, voice.sustains);
    phases.fill(0);
    voice.spreads.fill(0);
    voice.spreadShare = 0;
    for (let side = 1; side >= 0; side--) {
      const { sample } = readers[side];
      if (sample === null) continue;
      const { extras, harmonics } = sample;
      // Harmonics that the recording lacks get quadratic phases, or they would add up to a pulse train.
      for (let k = 0; k < MAX_HARMONICS; k++) phases[k] = k < harmonics ? sample.phases[k] : 0.618 * k * k;
      for (let i = 0; i < extras; i++) phases[MAX_HARMONICS + side * MAX_EXTRAS + i] = sample.phases[harmonics + i];
    }
  }

  private advance({ readers }: SamplerVoice, samples: number): void {
    const { sampleRate, signals } = this.setup;
    for (let side = 0; side < 2; side++) {
      readers[side].step = (samples * signals.playbackRate.value) / (FRAME_SECONDS * sampleRate);
      readers[side].advance(this.random);
    }
  }
}
