import type { EngineSetup } from "../engine/engine.js";
import { type InverseFft, createInverseFft } from "../kernels/fft.js";
import type { Floats } from "../kernels/heap.js";
import {
  LOBE_BINS,
  type RandomSinusoidKernels,
  type SinusoidBins,
  randomSinusoidKernels,
} from "../kernels/random-sinusoids.js";
import { scramble } from "../math/random.js";
import { clamp } from "../math/scalars.js";
import { BinGains } from "./bin-gains.js";
import type { Cue } from "./cue.js";
import { buildNoiseWindow, buildSinusoidTable } from "./noise-tables.js";
import type { PackedModel } from "./packed-model.js";
import { LONGEST_FRAME_SECONDS, frameSamples } from "./protocol.js";

/** Far below hearing, and far above the denormal numbers. */
const FAINTEST: number = 1e-12;

/** Over the octave above each of these, the noise passes to frames of half the length. */
const CROSSOVERS_HZ: readonly number[] = [350, 2200];

/** One voice's noise in the making. */
export interface NoiseStream {
  /** Rings as long as the longest frame: the middle channel, and the side if there is one. */
  readonly rings: readonly Floats[];
  /** One number, which counts the frames drawn. */
  readonly key: Int32Array;
}

/** The share of the power at `hz` that lies above a crossover. */
function shareAbove(crossover: number, hz: number): number {
  if (crossover < 0) return 1;
  return crossover < CROSSOVERS_HZ.length ? clamp(hz / CROSSOVERS_HZ[crossover] - 1, 0, 1) : 0;
}

/** Low noise needs long frames to keep its spectrum, and high noise short ones to keep its timing. */
export function createNoiseLayers(setup: EngineSetup): NoiseLayer[] {
  const count = 1 + CROSSOVERS_HZ.filter((hz) => hz < setup.sampleRate / 4).length;
  return Array.from({ length: count }, (_, index) => new NoiseLayer(setup, index, index === count - 1));
}

/** Makes frames of fresh sinusoids for one range of frequencies, by Hanna and Desainte-Catherine's method. */
export class NoiseLayer {
  readonly size: number;
  private readonly binHz: number;
  private readonly bins: SinusoidBins;
  /** For each bin: twice this layer's share of its power, which turns that into a squared amplitude. */
  private readonly shares: Float32Array;
  private readonly gains: BinGains;
  private readonly kernels: RandomSinusoidKernels;
  private readonly inverseFft: InverseFft;
  private readonly table: Floats;
  private readonly window: Floats;
  private readonly real: Floats;
  private readonly imag: Floats;
  private readonly frame: Floats;

  constructor(setup: EngineSetup, index: number, isHighest: boolean) {
    const { memory, sampleRate } = setup;
    const size = (this.size = frameSamples(LONGEST_FRAME_SECONDS / 2 ** index, sampleRate));
    const binHz = (this.binHz = sampleRate / size);
    const first = index === 0 ? 0 : Math.floor(CROSSOVERS_HZ[index - 1] / binHz);
    const count = (isHighest ? size / 2 : Math.ceil((2 * CROSSOVERS_HZ[index]) / binHz)) - first;
    this.bins = { first, count, amplitudes: memory.floats(count), sinusoids: count };
    this.shares = new Float32Array(count);
    for (let bin = 0; bin < count; bin++) {
      const hz = (first + bin + 0.5) * binHz;
      this.shares[bin] = 2 * (shareAbove(index - 1, hz) - (isHighest ? 0 : shareAbove(index, hz)));
    }
    this.gains = new BinGains(setup, (first + 0.5) * binHz, binHz, count);
    this.kernels = randomSinusoidKernels(memory);
    this.inverseFft = createInverseFft(memory, size);
    this.table = memory.shared("random sinusoids", buildSinusoidTable);
    this.window = memory.shared(`noise window ${size}`, (shared) => buildNoiseWindow(shared, size));
    this.real = memory.floats(size / 2 + LOBE_BINS);
    this.imag = memory.floats(size / 2 + LOBE_BINS);
    this.frame = memory.floats(size);
  }

  /** Adds a frame that is centred on `cue` and begins at `at` in the rings. A negative `at` drops its first half. */
  add(model: PackedModel, cue: Cue, { rings, key }: NoiseStream, at: number): void {
    const { bins, frame, imag, kernels, real, size, window } = this;
    const channels = cue.width > 0 ? rings.length : 1;
    const frameKey = scramble(key[0]++) >> 2;
    if (cue.noise === 0 || !this.findAmplitudes(model, cue)) return;
    const half = size >> 1;
    for (let channel = 0; channel < channels; channel++) {
      const ring = rings[channel];
      kernels.draw(bins, frameKey ^ (channel * 0x1b873593), this.table, real, imag, size);
      this.inverseFft(real, imag, frame);
      if (at >= 0) kernels.addWindowed(frame, window, 0, ring, at, half);
      kernels.addWindowed(frame, window, half, ring, (at + half) % ring.data.length, half);
    }
  }

  /** Gives each bin the model's power between its edges. False if all are silent. */
  private findAmplitudes({ noiseEdges: edges, noiseInterval, noiseLevels: levels }: PackedModel, cue: Cue): boolean {
    const { bins, gains, shares } = this;
    const { count, first } = bins;
    const amplitudes = bins.amplitudes.data.fill(0);
    const bands = edges.length - 1;
    const lastFrame = levels.length / bands - 1;
    const binsPerHz = (cue.preserveFormants ? 1 : cue.pitch) / this.binHz;
    for (let index = 0; index < cue.heads.length; index++) {
      const { position, share } = cue.heads[index];
      if (share === 0) continue;
      const place = Math.max(0, Math.min(lastFrame, position / noiseInterval));
      const before = (place | 0) * bands;
      const after = place < lastFrame ? before + bands : before;
      const afterShare = share * (place - (place | 0));
      for (let band = 0, high = edges[0] * binsPerHz - first; band < bands && high < count; band++) {
        const low = high;
        high = edges[band + 1] * binsPerHz - first;
        if (high <= 0 || high === low) continue;
        const early = levels[before + band];
        const late = levels[after + band];
        const density = ((share - afterShare) * early * early + afterShare * late * late) / (high - low);
        const from = low > 0 ? low : 0;
        const to = high < count ? high : count;
        // Whole bins first, and then the parts of the two outer ones that lie outside the band are taken back.
        const lastBin = Math.ceil(to) - 1;
        for (let bin = from | 0; bin <= lastBin; bin++) amplitudes[bin] += density;
        amplitudes[from | 0] -= density * (from - (from | 0));
        amplitudes[lastBin] -= density * (lastBin + 1 - to);
      }
    }
    bins.sinusoids = Math.max(1, (cue.density * count + 0.5) | 0);
    const scale = count / bins.sinusoids;
    gains.update();
    const { values } = gains;
    let sounds = false;
    for (let bin = 0; bin < count; bin++) {
      // Rounding can leave a power just below 0; its root is NaN, which fails the comparison.
      const amplitude = Math.sqrt(amplitudes[bin] * shares[bin] * scale) * values[bin];
      if (amplitude > FAINTEST) sounds = true;
      amplitudes[bin] = amplitude > FAINTEST ? amplitude : 0;
    }
    return sounds;
  }
}
