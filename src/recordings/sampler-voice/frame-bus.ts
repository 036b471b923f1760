// One channel of inverse-FFT frames, to which the sampler's voices add partials and the powers of their noise.
import type { EngineSetup } from "../../engine/engine.js";
import { deriveSeed } from "../../math/random.js";
import { FFT_SIZE, HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { NOISE_BINS, NoiseBins } from "../../synthesis/frames/noise-bins.js";
import { PartialFrames } from "../../synthesis/frames/partial-frames.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { SamplerSignal } from "../protocol.js";
import { BANDS, lowerEdgeHz } from "../sample-packing/packed-sample.js";

/** 140 dB down. Fainter partials only keep their phase. */
export const MIN_AMPLITUDE: number = 1e-7;
const NOISE_CYCLE_HOPS: number = 2 ** 24;

/** Adds a hop, from its sample `at` on, to a span of the output. */
export function addHop(hop: Float32Array, at: number, output: Float32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) output[i] += hop[at++];
}

export class FrameBus {
  readonly frames: PartialFrames;
  /** Of the noise in each band of the coming frame. */
  readonly powers: Float32Array = new Float32Array(BANDS);
  /** As for `PartialFrames.finish`: the present hop, and what is carried over. */
  readonly output: Floats;
  /** Hops until `output` is empty. */
  soundingHops: number = 0;
  private readonly envelopes: EnvelopeKernels;
  private readonly noise: NoiseBins;
  /** The bands' edges, in bins. */
  private readonly edges: Float64Array;

  constructor(
    private readonly setup: EngineSetup<SamplerSignal>,
    stream: number,
  ) {
    const { memory, sampleRate } = setup;
    this.frames = new PartialFrames(memory, sampleRate);
    this.output = memory.floats(2 * HOP_SAMPLES);
    this.envelopes = envelopeKernels(memory, setup.bands);
    this.noise = new NoiseBins(memory, sampleRate);
    this.noise.seed = deriveSeed(setup.seed, stream) >>> 3;
    this.edges = Float64Array.from({ length: BANDS + 1 }, (_, band) => (lowerEdgeHz(band) * FFT_SIZE) / sampleRate);
  }

  /** Moves on to the next hop, unless it has fallen silent. */
  next(): void {
    if (this.soundingHops === 0) return;
    this.soundingHops--;
    this.finish();
  }

  finish(): void {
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
    this.frames.finish(this.output);
  }
}
