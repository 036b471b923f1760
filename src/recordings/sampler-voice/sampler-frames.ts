// Adds the sampler's voices to one inverse-FFT frame of partials and noise, with spectral morphing between two samples.
import type { EngineSetup } from "../../engine/engine.js";
import { deriveSeed } from "../../math/random.js";
import { FFT_SIZE, HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { NOISE_BINS, NoiseBins } from "../../synthesis/frames/noise-bins.js";
import { PartialFrames } from "../../synthesis/frames/partial-frames.js";
import { PartialSet } from "../../synthesis/frames/partial-set.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { SamplerSignal } from "../protocol.js";
import { BANDS, MAX_EXTRAS, MAX_HARMONICS, lowerEdgeHz } from "../sample-packing/packed-sample.js";
import type { SamplerVoice } from "./sampler-voice.js";
import { TransposedFrame } from "./transposed-frame.js";

/** 140 dB down. Fainter partials only keep their phase. */
const MIN_AMPLITUDE: number = 1e-7;
const NOISE_CYCLE_HOPS: number = 2 ** 24;

export class SamplerFrames {
  preservesFormants: boolean = true;
  private readonly frames: PartialFrames;
  private readonly set: PartialSet;
  private readonly envelopes: EnvelopeKernels;
  private readonly sources: readonly [TransposedFrame, TransposedFrame] = [
    new TransposedFrame(),
    new TransposedFrame(),
  ];
  private readonly noise: NoiseBins;
  private readonly powers: Float32Array = new Float32Array(BANDS);
  /** The bands' edges, in bins. */
  private readonly edges: Float64Array;
  private readonly hopSeconds: number;
  /** The shares of the sample and of the morph target. */
  private readonly weights: Float64Array = new Float64Array(2);

  constructor(
    private readonly setup: EngineSetup<SamplerSignal>,
    stream: number,
  ) {
    const { memory, sampleRate } = setup;
    this.frames = new PartialFrames(memory, sampleRate);
    this.set = new PartialSet(memory, MAX_HARMONICS + 2 * MAX_EXTRAS);
    this.envelopes = envelopeKernels(memory, setup.bands);
    this.noise = new NoiseBins(memory, sampleRate);
    this.noise.seed = deriveSeed(setup.seed, stream) >>> 3;
    this.edges = Float64Array.from({ length: BANDS + 1 }, (_, band) => (lowerEdgeHz(band) * FFT_SIZE) / sampleRate);
    this.hopSeconds = HOP_SAMPLES / sampleRate;
  }

  /** Reads the voice's frame at the position of its readers. */
  read({ frequency, readers }: SamplerVoice): void {
    const { sources, weights } = this;
    const { detune, morph } = this.setup.signals;
    weights[1] = readers[1].sample === null ? 0 : morph.value;
    weights[0] = 1 - weights[1];
    for (let side = 0; side < 2; side++) {
      if (weights[side] === 0) continue;
      sources[side].noteHz = frequency * Math.exp(detune.value * (Math.LN2 / 1200));
      sources[side].preservesFormants = this.preservesFormants;
      sources[side].read(readers[side]);
    }
    if (weights[0] > 0 && weights[1] > 0) this.blend();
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

  /** Adds what was read, at the voice's `level`. Its phases go from half a hop before the frame to half a hop after. */
  add({ level, phases }: SamplerVoice): void {
    const { hopSeconds, sources, powers, set, weights } = this;
    const { amplitudes, count, noise, unitsHz } = sources[weights[0] > 0 ? 0 : 1];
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
        frequencies[added] = hz;
        levels[added] = gain * sizes[i];
        turns[added++] = centre;
      }
    }
    for (let band = 0; band < BANDS; band++) powers[band] += level * level * noise[band];
    set.count = added;
    set.gain = level * this.setup.signals.tonal.value;
    this.envelopes.shape(this.setup.spectrum, set.frequencies, set.amplitudes, added);
    this.envelopes.equalise(set.frequencies, set.amplitudes, added);
    this.frames.add(set);
  }

  /** As `PartialFrames.finish`. */
  finish(output: Floats): void {
    const { edges, noise, powers } = this;
    const levels = noise.levels.data;
    let sounds = false;
    levels.fill(0);
    for (let band = 0; band < BANDS; band++) {
      const low = edges[band];
      const high = edges[band + 1];
      const density = (NOISE_BINS * powers[band]) / (high - low);
      powers[band] = 0;
      if (!(density > MIN_AMPLITUDE * MIN_AMPLITUDE)) continue;
      sounds = true;
      for (let bin = low | 0; bin < high && bin < NOISE_BINS; bin++)
        levels[bin] += density * (Math.min(high, bin + 1) - Math.max(low, bin));
    }
    noise.frame = (noise.frame + 1) % NOISE_CYCLE_HOPS;
    noise.gain = this.setup.signals.noise.value;
    if (sounds && noise.gain > 0) {
      for (let bin = 0; bin < NOISE_BINS; bin++) levels[bin] = Math.sqrt(levels[bin]);
      this.envelopes.shape(this.setup.spectrum, noise.frequencies, noise.levels, NOISE_BINS);
      this.envelopes.equalise(noise.frequencies, noise.levels, NOISE_BINS);
      this.frames.addNoise(noise);
    }
    this.frames.finish(output);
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
