// Inverse-FFT resynthesis of a frozen sound, as steady partials plus random-phase noise, by overlap-add at half a frame.
import { deriveSeed, scramble } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import { OverlapAdd } from "../../synthesis/frames/overlap-add.js";
import {
  type RandomSinusoidKernels,
  type SinusoidBins,
  randomSinusoidKernels,
} from "../../synthesis/frames/random-sinusoids.kernel.js";
import { buildNoiseWindow, buildSinusoidTable } from "../../synthesis/frames/sinusoid-tables.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { PARTIAL_FIELDS, type FreezeAnalysis } from "./freeze-analysis.js";
import { type Transform, sharedTable } from "../../synthesis/frames/transform.js";

/** The bins drawn on each side of a partial. Beyond them, the transform of the Hann window is 64 dB down. */
const HANN_LOBE_REACH: number = 8;
/** The partials of each channel, then the three parts of the noise. Each is drawn in its own control block. */
export const FRAME_PARTS: number = 5;

export class FreezeSynthesis {
  /** For each channel, a ring buffer of three half frames. */
  readonly tones: readonly Floats[];
  readonly noises: readonly Floats[];

  private readonly kernels: RandomSinusoidKernels;
  private readonly table: Floats;
  private readonly toneOverlapAdd: OverlapAdd;
  private readonly noiseOverlapAdd: OverlapAdd;
  private readonly bins: readonly SinusoidBins[];
  private readonly key: Int32Array;

  constructor(
    memory: Arena,
    private readonly transform: Transform,
    private readonly analysis: FreezeAnalysis,
    seed: number,
  ) {
    const { size } = transform;
    const count = size / 2;
    this.tones = [0, 1].map(() => memory.floats(3 * count));
    this.noises = [0, 1].map(() => memory.floats(3 * count));
    this.kernels = randomSinusoidKernels(memory);
    this.table = memory.shared("random sinusoids", buildSinusoidTable);
    const window = memory.shared(`noise window ${size}`, (shared) => buildNoiseWindow(shared, size));
    const ones = sharedTable(memory, "ones", size, () => 1);
    this.toneOverlapAdd = new OverlapAdd(memory, transform.frame, ones);
    this.noiseOverlapAdd = new OverlapAdd(memory, transform.frame, window);
    this.bins = analysis.noise.map((amplitudes) => ({ first: 0, count, amplitudes, sinusoids: count }));
    this.key = Int32Array.of(deriveSeed(seed, 0));
  }

  /** Advances the phases to the first frame, whose centre is `samples` after that of the last analysis frame. */
  begin(samples: number): void {
    const { partials, partialCount } = this.analysis;
    for (let at = 0; at < partialCount * PARTIAL_FIELDS; at += PARTIAL_FIELDS) {
      const turns = (partials[at] * samples) / this.transform.size;
      partials[at + 2] += turns;
      partials[at + 4] += turns;
    }
  }

  /** Synthesises one part of a frame, which begins in the given `third` of the ring buffers. */
  draw(part: number, third: number): void {
    const { transform } = this;
    const { real, imag, size } = transform;
    if (part === 0) this.key[0]++;
    if (this.analysis.isMono && part !== 0 && part !== 2) return;
    if (part < 2) this.drawPartials(part);
    else {
      // The left channel and the correlated part of the right use the same random sinusoids.
      const key = (scramble(this.key[0]) >> 2) ^ (part === 4 ? 0x1b873593 : 0);
      this.kernels.draw(this.bins[part - 2], key, this.table, real, imag, size);
    }
    transform.inverse();
    const at = third * (size >> 1);
    if (part < 2) this.toneOverlapAdd.add(this.tones[part], at, true);
    else this.noiseOverlapAdd.add(this.noises[part === 2 ? 0 : 1], at, part !== 4);
  }

  private drawPartials(channel: number): void {
    const { partials, partialCount } = this.analysis;
    const { size } = this.transform;
    const real = this.transform.real.data.fill(0);
    const imag = this.transform.imag.data.fill(0);
    for (let at = 0; at < partialCount * PARTIAL_FIELDS; at += PARTIAL_FIELDS) {
      const below = Math.floor(partials[at]) | 0;
      // The frequency is kept off the bin centres, where the lobe's formula divides 0 by 0.
      const fraction = Math.max(1e-6, Math.min(1 - 1e-6, partials[at] - below));
      const turns = partials[at + 2 + 2 * channel];
      partials[at + 2 + 2 * channel] = (turns + partials[at] / 2) % 1;
      // The lobe's sine changes sign from bin to bin, and so does the shift to the middle of the frame.
      const scale = ((below & 1 ? 1 : -1) * partials[at + 1 + 2 * channel] * Math.sin(Math.PI * fraction)) / TWO_PI;
      const re = scale * Math.cos(TWO_PI * turns);
      const im = scale * Math.sin(TWO_PI * turns);
      for (let k = 1 - HANN_LOBE_REACH; k <= HANN_LOBE_REACH; k++) {
        const x = k - fraction;
        const height = 1 / (x * (1 - x * x));
        const bin = below + k;
        const folded = Math.min(Math.abs(bin), size - bin);
        real[folded] += re * height;
        imag[folded] += (folded === bin ? im : -im) * height;
      }
    }
  }
}
