// One frame of a short-time Fourier transform (STFT): its power spectrum, its peaks, and overlap-add resynthesis.
import { Transform } from "../../synthesis/frames/transform.js";
import { Arena } from "../../wasm/arena.js";
import { wasmBytes } from "../../wasm/bytes.js";
import { type Floats, Heap, type Ints } from "../../wasm/heap.js";
import { type PowerKernels, powerKernels } from "./power.kernel.js";
import { type InterpolatePeaks, interpolationKernel } from "./peak-interpolation.kernel.js";
import { GROUP_FLOATS } from "./peak-interpolation.layout.js";

let common: Arena | undefined;

/** All analyses share one instance of each size, so its contents are valid only until a task yields. */
export class StftFrame {
  readonly transform: Transform;
  /** From 0 Hz to Nyquist, as `Transform.forward` scales them. */
  readonly powers: Floats;
  readonly maxima: Ints;
  readonly peaks: Floats;
  private readonly window: Floats;
  private readonly kernels: PowerKernels;
  private readonly interpolationKernel: InterpolatePeaks;

  private constructor(
    memory: Arena,
    readonly size: number,
  ) {
    this.transform = Transform.of(memory, size);
    this.powers = memory.floats(size / 2 + 8);
    this.maxima = memory.ints(size / 4 + 4);
    this.peaks = memory.floats(GROUP_FLOATS * (size / 16 + 1));
    this.window = memory.floats(size);
    this.kernels = powerKernels(memory);
    this.interpolationKernel = interpolationKernel(memory);
  }

  /** `size` is a power of two, 8 or more. */
  static of(size: number, memory: Arena = (common ??= new Arena(new Heap(wasmBytes())))): StftFrame {
    return memory.shared(`STFT frame ${size}`, (shared) => new StftFrame(shared, size));
  }

  get totalPower(): number {
    return this.powers.data[this.size / 2 + 4];
  }

  get largestPower(): number {
    return this.powers.data[this.size / 2 + 5];
  }

  /** Samples outside the sound count as 0. With `removeMean`, the mean under the window is taken off. */
  measure(samples: Float32Array, start: number, window: Float32Array, removeMean: boolean = false): void {
    const { kernels, size, transform } = this;
    const first = Math.min(window.length, Math.max(0, -start));
    const end = Math.max(first, Math.min(window.length, samples.length - start));
    const frame = transform.frame.data.fill(0, 0, first).fill(0, end);
    if (end > first) frame.set(samples.subarray(start + first, start + end), first);
    this.window.data.fill(0, window.length).set(window);
    kernels.applyWindow(transform.frame, this.window, size, removeMean);
    transform.forward();
    transform.real.data.fill(0, size / 2 + 1);
    transform.imag.data.fill(0, size / 2 + 1);
    kernels.measurePowers(transform.real, transform.imag, this.powers, size / 2 + 4);
    // The transform scales DC and Nyquist by half as much as the other bins.
    this.powers.data[0] *= 4;
    this.powers.data[size / 2] *= 4;
  }

  /** Inverts the transform, and adds the windowed frame to `output` from `start`. */
  overlapAdd(output: Float32Array, start: number, window: Float32Array, gain: number = 1): void {
    this.transform.inverse();
    const frame = this.transform.frame.data;
    const first = start | 0;
    const end = Math.min(window.length, output.length - first);
    for (let i = Math.max(0, -first); i < end; i++) output[first + i] += gain * window[i] * frame[i];
  }

  /** Fills `maxima` with the local maxima of `powers` in `[first, end)` that are above `least`, and counts them. */
  listMaxima(first: number, end: number, least: number): number {
    return this.kernels.listMaxima(this.powers, first, end, least, this.maxima);
  }

  /** Fills `peaks` for the first `count` of `maxima`. */
  interpolatePeaks(count: number, valleyReach: number): void {
    this.interpolationKernel(this, count, valleyReach);
  }
}
