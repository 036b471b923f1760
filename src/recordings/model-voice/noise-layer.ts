// Residual noise in one frequency range from random sinusoids, by inverse FFT and overlap-add (Hanna and
// Desainte-Catherine).
import type { EngineSetup } from "../../engine/engine.js";
import { Random, scramble } from "../../math/random.js";
import { type InverseFft, createInverseFft } from "../../synthesis/frames/fft.kernel.js";
import { OverlapAdd } from "../../synthesis/frames/overlap-add.js";
import {
  type RandomSinusoidKernels,
  type SinusoidBins,
  randomSinusoidKernels,
} from "../../synthesis/frames/random-sinusoids.kernel.js";
import { LOBE_BINS } from "../../synthesis/frames/random-sinusoids.layout.js";
import { buildNoiseWindow, buildSinusoidTable } from "../../synthesis/frames/sinusoid-tables.js";
import type { Floats } from "../../wasm/heap.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import type { FrameParameters } from "./frame-parameters.js";
import { ImageWeights } from "./image-weights.js";
import { NoiseCells, type NoiseRange } from "./noise-cells.js";

const SIDE_KEY: number = 0x1b873593;
const DRAWS: number = 2048;

/** Exponentially distributed powers with a mean of 1, as in the bins of Gaussian noise, in a random order. */
function buildPowers(): Float32Array {
  const random = new Random(1);
  const powers = new Float32Array(DRAWS);
  for (let i = 0; i < DRAWS; i++) {
    const other = Math.floor(random.uniform() * (i + 1));
    powers[i] = powers[other];
    powers[other] = -Math.log((i + 0.5) / DRAWS);
  }
  return powers;
}

/** The state of one voice's noise. */
export interface NoiseStream {
  /** Ring buffers as long as the longest frame, for the mid and side channels. */
  readonly rings: readonly Floats[];
  /** One number, which counts the frames drawn. */
  readonly key: Int32Array;
}

export class NoiseLayer {
  private readonly bins: SinusoidBins;
  private readonly cells: NoiseCells;
  private readonly weights: ImageWeights;
  private readonly levels: Float32Array;
  private readonly powers: Float32Array;
  private readonly kernels: RandomSinusoidKernels;
  private readonly overlapAdd: OverlapAdd;
  private readonly inverseFft: InverseFft;
  private readonly table: Floats;
  private readonly real: Floats;
  private readonly imag: Floats;
  private readonly frame: Floats;

  constructor(
    setup: EngineSetup,
    readonly size: number,
    range: NoiseRange,
  ) {
    const { memory, sampleRate } = setup;
    const binHz = sampleRate / size;
    const first = Math.floor((range.fadeInHz ?? 0) / binHz);
    const count = Math.min(size / 2, Math.ceil((2 * (range.fadeOutHz ?? Infinity)) / binHz)) - first;
    this.bins = { first, count, amplitudes: memory.floats(count), sinusoids: count };
    const edgesHz = new Float64Array(count + 1).map((_, bin) => (first + bin) * binHz);
    this.cells = new NoiseCells(setup, edgesHz, range);
    this.levels = new Float32Array(count);
    this.weights = new ImageWeights(this.levels.map((_, bin) => (first + bin + 0.5) * binHz));
    this.powers = memory.shared("noise powers", buildPowers);
    this.kernels = randomSinusoidKernels(memory);
    this.inverseFft = createInverseFft(memory, size);
    this.table = memory.shared("random sinusoids", buildSinusoidTable);
    const window = memory.shared(`noise window ${size}`, (shared) => buildNoiseWindow(shared, size));
    this.real = memory.floats(size / 2 + LOBE_BINS);
    this.imag = memory.floats(size / 2 + LOBE_BINS);
    this.frame = memory.floats(size);
    this.overlapAdd = new OverlapAdd(memory, this.frame, window);
  }

  /** Adds a frame that is centred on `params` and begins at `at` in the rings. A negative `at` drops its first half. */
  add(model: PackedModel, params: FrameParameters, { rings, key }: NoiseStream, at: number): void {
    const { bins, levels, weights } = this;
    const frameKey = scramble(key[0]++) >> 2;
    const amplitudes = bins.amplitudes.data;
    if (!this.cells.measure(model, params, amplitudes)) return;
    bins.sinusoids = Math.max(1, (params.density * bins.count + 0.5) | 0);
    if (bins.sinusoids < bins.count) {
      const scale = Math.sqrt(bins.count / bins.sinusoids);
      for (let bin = 0; bin < bins.count; bin++) amplitudes[bin] *= scale;
    }
    if (params.noiseGrain > 0) this.randomiseAmplitudes(params, frameKey);
    if (model.image === undefined) {
      this.draw(frameKey, rings[0], at);
      if (params.side > 0) this.draw(frameKey ^ SIDE_KEY, rings[1], at);
      return;
    }
    weights.update(model.image, params);
    for (let bin = 0; bin < bins.count; bin++) levels[bin] = amplitudes[bin];
    for (let part = 0; part < 3; part++) {
      const gains = part === 0 ? weights.middle : part === 1 ? weights.along : weights.across;
      for (let bin = 0; bin < bins.count; bin++) amplitudes[bin] = levels[bin] * gains[bin];
      this.draw(part < 2 ? frameKey : frameKey ^ SIDE_KEY, rings[part === 0 ? 0 : 1], at);
    }
  }

  private randomiseAmplitudes({ noiseGrain }: FrameParameters, key: number): void {
    const { bins, powers } = this;
    const amplitudes = bins.amplitudes.data;
    const stride = (key >> 12) | 1;
    for (let bin = 0, at = key & (DRAWS - 1); bin < bins.count; bin++, at = (at + stride) & (DRAWS - 1))
      amplitudes[bin] *= Math.sqrt(1 - noiseGrain + noiseGrain * powers[at]);
  }

  private draw(key: number, ring: Floats, at: number): void {
    const { frame, imag, real, size } = this;
    this.kernels.draw(this.bins, key, this.table, real, imag, size);
    this.inverseFft(real, imag, frame);
    this.overlapAdd.add(ring, at);
  }
}
