// Adds the sampler's voices to inverse-FFT frames of partials and noise, with spectral morphing between two samples.
import type { EngineSetup } from "../../engine/engine.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { PartialSet } from "../../synthesis/frames/partial-set.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { SamplerSignal, SamplerZone } from "../protocol.js";
import {
  BANDS,
  MAX_EXTRAS,
  MAX_HARMONICS,
  type PackedSample,
  type SampleImage,
} from "../sample-packing/packed-sample.js";
import { FrameBus, MIN_AMPLITUDE } from "./frame-bus.js";
import type { SamplerVoice } from "./sampler-voice.js";
import { TransposedFrame } from "./transposed-frame.js";

const MAX_PARTIALS: number = MAX_HARMONICS + 2 * MAX_EXTRAS;
/** The channels begin with the phases that the waveform had, and settle into the stereo image over about this long. */
const SPREAD_SECONDS: number = 0.5;

export class SamplerFrames {
  preservesFormants: boolean = true;
  /** What both channels share, and what only the left and only the right has. */
  readonly buses: readonly FrameBus[];
  /** The sample's frame, and the morph target's. */
  readonly sources: readonly [TransposedFrame, TransposedFrame] = [new TransposedFrame(), new TransposedFrame()];
  /** A note's first hop needs a transform of its own, because the shared one has already been computed. */
  readonly firstBus: FrameBus;
  private readonly set: PartialSet;
  /** For each partial of the set: its index among the voice's phases, and its level before it is panned. */
  private readonly indices: Uint16Array = new Uint16Array(MAX_PARTIALS);
  private readonly levels: Float32Array = new Float32Array(MAX_PARTIALS);
  private readonly envelopes: EnvelopeKernels;
  private readonly hopSeconds: number;
  /** The shares of the sample and of the morph target. */
  private readonly weights: Float64Array = new Float64Array(2);

  constructor(private readonly setup: EngineSetup<SamplerSignal>) {
    const { memory, sampleRate } = setup;
    this.buses = [0, 3, 4].map((stream) => new FrameBus(setup, stream));
    this.firstBus = new FrameBus(setup, 1);
    this.set = new PartialSet(memory, MAX_PARTIALS);
    this.envelopes = envelopeKernels(memory, setup.bands);
    this.hopSeconds = HOP_SAMPLES / sampleRate;
  }

  /** Reads the voice's frame at the position of its readers. */
  read(voice: SamplerVoice): void {
    const { weights } = this;
    weights[1] = voice.morphTarget === null ? 0 : this.setup.signals.morph.value;
    weights[0] = 1 - weights[1];
    for (let side = 0; side < 2; side++) if (weights[side] > 0) this.readSide(voice, side);
    if (weights[0] > 0 && weights[1] > 0) this.blend();
  }

  readSide(voice: SamplerVoice, side: number): void {
    const source = this.sources[side];
    const reader = voice.readers[side];
    const { waveform } = voice.zone as SamplerZone;
    source.ratio = side === 0 ? voice.ratio : (voice.ratio * voice.rootHz) / (reader.sample as PackedSample).rootHz;
    // A struck note keeps the colour that its resampled waveform has.
    source.preservesFormants = this.preservesFormants && !(side === 0 && waveform !== null && waveform.isStruck);
    source.read(reader);
  }

  /** Moves the phases of what was read back by so many samples. */
  rewind({ phases }: SamplerVoice, samples: number): void {
    const { sources, weights } = this;
    const { count, unitsHz } = sources[weights[0] > 0 ? 0 : 1];
    const seconds = samples / this.setup.sampleRate;
    for (let k = 0; k < count; k++) phases[k] -= (k + 1) * unitsHz[k] * seconds;
    for (let side = 0; side < 2; side++) {
      for (let i = 0; weights[side] > 0 && i < sources[side].extras; i++)
        phases[MAX_HARMONICS + side * MAX_EXTRAS + i] -= sources[side].extraHz[i] * seconds;
    }
  }

  /** Adds what was read to one bus, at the voice's `level`. */
  addMono(voice: SamplerVoice, bus: FrameBus): void {
    const { noise } = this.sources[this.weights[0] > 0 ? 0 : 1];
    this.fillSet(voice);
    bus.frames.add(this.set);
    for (let band = 0; band < BANDS; band++) bus.powers[band] += voice.level * voice.level * noise[band];
    bus.soundingHops = 3;
  }

  /** Adds what was read, at the voice's `level`, in stereo if its sample is. */
  add(voice: SamplerVoice): void {
    const { buses, set } = this;
    const { image } = voice.readers[0].sample as PackedSample;
    if (image === undefined) return this.addMono(voice, buses[0]);
    const { noise } = this.sources[this.weights[0] > 0 ? 0 : 1];
    this.fillSet(voice);
    voice.spreadShare *= voice.spreadShare > 1e-6 ? 1 - this.hopSeconds / SPREAD_SECONDS : 0;
    for (let channel = 0; channel < 2; channel++) {
      this.pan(voice, channel);
      buses[1 + channel].frames.add(set);
    }
    for (let bus = 0; bus < 3; bus++) {
      for (let band = 0; band < BANDS; band++)
        buses[bus].powers[band] += voice.level * voice.level * noise[band] * image.bands[3 * band + bus];
      buses[bus].soundingHops = 3;
    }
  }

  /** Turns the set into that of the left channel, and then into that of the right. */
  private pan(voice: SamplerVoice, channel: number): void {
    const { indices, levels, set } = this;
    const { harmonics, image } = voice.readers[0].sample as PackedSample;
    const { columns } = image as SampleImage;
    const amplitudes = set.amplitudes.data;
    const turns = set.phases.data;
    for (let i = 0; i < set.count; i++) {
      const index = indices[i];
      // The partials that only the morph target has stay in the middle.
      if (index >= MAX_HARMONICS + MAX_EXTRAS || (index < MAX_HARMONICS && harmonics === 0)) continue;
      const at = 3 * (index < MAX_HARMONICS ? index % harmonics : harmonics + index - MAX_HARMONICS);
      if (channel === 0) levels[i] = amplitudes[i];
      else {
        const phase = turns[i] + columns[at + 2] + voice.spreadShare * voice.spreads[index];
        turns[i] = phase - Math.floor(phase);
      }
      amplitudes[i] = levels[i] * columns[at + channel];
    }
  }

  /** The voice's phases go from half a hop before the frame to half a hop after. */
  private fillSet(voice: SamplerVoice): void {
    const { hopSeconds, indices, sources, set, weights } = this;
    const { phases } = voice;
    const { amplitudes, count, unitsHz } = sources[weights[0] > 0 ? 0 : 1];
    const frequencies = set.frequencies.data;
    const levels = set.amplitudes.data;
    const turns = set.phases.data;
    const highestHz = this.setup.sampleRate / 2;
    let added = 0;
    for (let part = -1; part < 2; part++) {
      if (part >= 0 && weights[part] === 0) continue;
      const length = part < 0 ? count : sources[part].extras;
      const first = part < 0 ? 0 : MAX_HARMONICS + part * MAX_EXTRAS;
      const sizes = part < 0 ? amplitudes : sources[part].extraAmplitudes;
      const units = part < 0 ? unitsHz : sources[part].extraHz;
      const gain = part < 0 ? 1 : weights[part];
      for (let i = 0; i < length; i++) {
        const hz = part < 0 ? (i + 1) * units[i] : units[i];
        const phase = phases[first + i] + 0.5 * hz * hopSeconds;
        const centre = phase - Math.floor(phase);
        phases[first + i] = centre + 0.5 * hz * hopSeconds;
        if (!(sizes[i] > MIN_AMPLITUDE && hz < highestHz)) continue;
        indices[added] = first + i;
        frequencies[added] = hz;
        levels[added] = gain * sizes[i];
        turns[added++] = centre;
      }
    }
    set.count = added;
    set.gain = voice.level * this.setup.signals.tonal.value;
    this.envelopes.shape(this.setup.spectrum, set.frequencies, set.amplitudes, added);
    this.envelopes.equalise(set.frequencies, set.amplitudes, added);
  }

  /** Interpolates the harmonics into the first source, in square-root amplitude so that the louder sound does not dominate. */
  private blend(): void {
    const a = this.sources[0];
    const b = this.sources[1];
    const share = this.weights[1];
    const count = Math.max(a.count, b.count);
    for (let k = 0; k < count; k++) {
      const from = k < a.count ? Math.sqrt(Math.max(0, a.amplitudes[k])) : 0;
      const root = from + share * ((k < b.count ? Math.sqrt(Math.max(0, b.amplitudes[k])) : 0) - from);
      const unit = k < a.count ? a.unitsHz[k] : a.pitchHz;
      a.amplitudes[k] = root * root;
      a.unitsHz[k] = unit + share * ((k < b.count ? b.unitsHz[k] : b.pitchHz) - unit);
    }
    a.count = count;
    for (let band = 0; band < BANDS; band++) a.noise[band] += share * (b.noise[band] - a.noise[band]);
  }
}
