// Time-varying fast convolution by overlap-add. Sources are panned while they are spectra, so any number of them share one
// inverse FFT for each ear, as Verron, Aramaki, Kronland-Martinet and Pallone propose.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { clamp, nearestPowerOfTwo } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { Transform, sharedTable } from "../frames/transform.js";
import { BIN_GAINS } from "./ear-mix.js";
import { type EarKernels, earKernels } from "./ears.kernel.js";

const HOPS_PER_SECOND: number = 700;
/** A frame is a Hann window of two hops, with a hop of room for the filter on each side. */
const FRAME_HOPS: number = 4;
const TAPER_HOPS: number = 0.4;

/** The longest history that `add` is given. */
export const MAX_HISTORY_HOPS: number = 10;

/** One input's filters for both ears. They reach `gains` after `stepsLeft` more of `steps`. */
export class EarFilter {
  readonly gains: Float32Array;
  readonly steps: Float32Array;

  constructor(bins: number) {
    this.gains = new Float32Array(BIN_GAINS * bins);
    this.steps = this.gains.slice();
  }
}

export class EarFrames {
  readonly hop: number;
  /** From a sample's arrival to its place in the output. */
  readonly delaySamples: number;
  readonly bins: number;
  readonly binHz: number;
  /** Each ear's output. The first hop is complete. */
  readonly left: Floats;
  readonly right: Floats;
  /** For how many more hops they hold sound. */
  hopsLeft: number = 0;

  private readonly transform: Transform;
  private readonly kernels: EarKernels;
  private readonly window: Floats;
  /** A Tukey window about sample 0, which ends a hop away on each side. */
  private readonly taper: Floats;
  /** The ears' spectra, laid out like the gains of one input. */
  private readonly spectra: Floats;
  /** Emitters are made while an engine renders, when the heap must not grow. So their arrays are copied to these. */
  private readonly scratch: Record<"samples" | "gains" | "steps", Floats>;
  private hasInput: boolean = false;

  constructor(memory: Arena, sampleRate: number) {
    const hop = (this.hop = Math.max(CONTROL_BLOCK_SAMPLES, nearestPowerOfTwo(sampleRate / HOPS_PER_SECOND)));
    const size = FRAME_HOPS * hop;
    this.delaySamples = size - hop;
    this.transform = Transform.of(memory, size);
    this.kernels = earKernels(memory);
    const bins = (this.bins = this.transform.bins);
    this.binHz = sampleRate / size;
    this.left = memory.floats(size + hop);
    this.right = memory.floats(size + hop);
    this.spectra = memory.floats(BIN_GAINS * bins);
    this.scratch = memory.shared(`ear scratch ${size}`, (shared) => ({
      samples: shared.floats(MAX_HISTORY_HOPS * hop),
      gains: shared.floats(BIN_GAINS * bins),
      steps: shared.floats(BIN_GAINS * bins),
    }));
    this.window = sharedTable(
      memory,
      "ear window",
      2 * hop,
      (i) => Math.sin((Math.PI * (i + 0.5)) / (2 * hop)) ** 2 / size,
    );
    this.taper = sharedTable(memory, "ear taper", size, (i) => {
      const toEnd = (hop - Math.min(i, size - i)) / (TAPER_HOPS * hop);
      return Math.sin((Math.PI / 2) * clamp(toEnd, 0, 1)) ** 2 / size;
    });
  }

  /** Windows the impulse responses of one input's gains to fit in a frame, or a tone would get sidebands. */
  shorten(gains: Float32Array): void {
    const { transform, taper, bins, scratch } = this;
    const { frame, size } = transform;
    const real = transform.real.data;
    const imag = transform.imag.data;
    scratch.gains.data.set(gains);
    for (let ear = 0; ear < 2; ear++) {
      this.kernels.split(scratch.gains, ear, transform.real, transform.imag, bins);
      // The inverse counts each bin between the ends once, where a spectrum has it twice.
      real[0] /= 2;
      real[bins - 1] /= 2;
      transform.inverse();
      transform.vectors.multiply(frame, 0, taper, 0, frame, 0, size);
      transform.forward();
      real[0] *= 2;
      real[bins - 1] *= 2;
      for (let bin = 0, at = 2 * ear; bin < bins; bin++, at += BIN_GAINS) {
        gains[at] = real[bin];
        gains[at + 1] = imag[bin];
      }
    }
  }

  /** Filters the two hops of `samples` that begin at `from`. */
  add(samples: Float32Array, from: number, filter: EarFilter, stepsLeft: number): void {
    const { transform, hop, scratch } = this;
    const { gains, steps } = scratch;
    scratch.samples.data.set(samples);
    gains.data.set(filter.gains);
    if (stepsLeft > 0) steps.data.set(filter.steps);
    transform.frame.data.fill(0);
    transform.vectors.multiply(scratch.samples, from, this.window, 0, transform.frame, hop, 2 * hop);
    transform.forward();
    this.kernels.filter(
      transform.real,
      transform.imag,
      gains,
      stepsLeft > 0 ? steps : gains,
      stepsLeft,
      this.spectra,
      this.bins,
    );
    this.hasInput = true;
  }

  /** Moves the outputs on by a hop, and adds to them what has been filtered since the last. */
  finishHop(): void {
    const { transform, kernels, hasInput } = this;
    if (hasInput) this.hopsLeft = FRAME_HOPS;
    else if (this.hopsLeft > 0) this.hopsLeft--;
    else return;
    for (let ear = 0; ear < 2; ear++) {
      if (hasInput) {
        kernels.split(this.spectra, ear, transform.real, transform.imag, this.bins);
        transform.inverse();
      } else transform.frame.data.fill(0);
      kernels.overlap(ear === 0 ? this.left : this.right, transform.frame, transform.size, this.hop);
    }
    if (hasInput) this.spectra.data.fill(0);
    this.hasInput = false;
  }
}
