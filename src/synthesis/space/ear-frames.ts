// Time-varying fast convolution by overlap-add. Sources are panned while they are spectra, so any number of them share one
// inverse FFT for each ear, as Verron, Aramaki, Kronland-Martinet and Pallone propose.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { clamp, nearestPowerOfTwo } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import { Transform } from "../frames/transform.js";
import { BIN_GAINS } from "./ear-mix.js";

const HOPS_PER_SECOND: number = 700;
/** A frame is a Hann window of two hops, with a hop of room for the filter on each side. */
const FRAME_HOPS: number = 4;
const TAPER_HOPS: number = 0.4;

export class EarFrames {
  readonly hop: number;
  /** From a sample's arrival to its place in the output. */
  readonly delaySamples: number;
  readonly bins: number;
  readonly binHz: number;
  /** Each ear's output. The first hop is complete. */
  readonly left: Float32Array;
  readonly right: Float32Array;
  /** For how many more hops they hold sound. */
  hopsLeft: number = 0;

  private readonly transform: Transform;
  private readonly window: Float32Array;
  /** A Tukey window about sample 0, which ends a hop away on each side. */
  private readonly taper: Float32Array;
  /** The ears' spectra, laid out like the gains of one input. */
  private readonly spectra: Float32Array;
  private hasInput: boolean = false;

  constructor(memory: Arena, sampleRate: number) {
    const hop = (this.hop = Math.max(CONTROL_BLOCK_SAMPLES, nearestPowerOfTwo(sampleRate / HOPS_PER_SECOND)));
    const size = FRAME_HOPS * hop;
    this.delaySamples = size - hop;
    this.transform = Transform.of(memory, size);
    this.bins = this.transform.bins;
    this.binHz = sampleRate / size;
    this.left = new Float32Array(size);
    this.right = new Float32Array(size);
    this.spectra = new Float32Array(BIN_GAINS * this.bins);
    this.window = new Float32Array(2 * hop).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / (2 * hop)) ** 2 / size);
    this.taper = new Float32Array(size).map((_, i) => {
      const toEnd = (hop - Math.min(i, size - i)) / (TAPER_HOPS * hop);
      return Math.sin((Math.PI / 2) * clamp(toEnd, 0, 1)) ** 2 / size;
    });
  }

  /** Windows the impulse responses of the gains that begin at `first` to fit in a frame, or a tone would get sidebands. */
  shorten(gains: Float32Array, first: number): void {
    const { transform, taper, bins } = this;
    for (let ear = first; ear < first + BIN_GAINS; ear += 2) {
      // The inverse counts each bin between the ends once, where a spectrum has it twice.
      gains[ear] /= 2;
      gains[ear + BIN_GAINS * (bins - 1)] /= 2;
      const frame = this.invert(gains, ear);
      for (let i = 0; i < taper.length; i++) frame[i] *= taper[i];
      transform.forward();
      const real = transform.real.data;
      const imag = transform.imag.data;
      for (let bin = 0, at = ear; bin < bins; bin++, at += BIN_GAINS) {
        gains[at] = real[bin];
        gains[at + 1] = imag[bin];
      }
      gains[ear] *= 2;
      gains[ear + BIN_GAINS * (bins - 1)] *= 2;
    }
  }

  /** Filters the two hops of `samples` that begin at `from`, by the gains that begin at `first`. */
  add(samples: Float32Array, from: number, gains: Float32Array, first: number): void {
    const { transform, window, spectra, hop, bins } = this;
    const frame = transform.frame.data.fill(0);
    for (let i = 0; i < window.length; i++) frame[hop + i] = window[i] * samples[from + i];
    transform.forward();
    const real = transform.real.data;
    const imag = transform.imag.data;
    for (let bin = 0, at = 0, gain = first; bin < bins; bin++, at += BIN_GAINS, gain += BIN_GAINS) {
      const re = real[bin];
      const im = imag[bin];
      spectra[at] += re * gains[gain] - im * gains[gain + 1];
      spectra[at + 1] += re * gains[gain + 1] + im * gains[gain];
      spectra[at + 2] += re * gains[gain + 2] - im * gains[gain + 3];
      spectra[at + 3] += re * gains[gain + 3] + im * gains[gain + 2];
    }
    this.hasInput = true;
  }

  /** Moves the outputs on by a hop, and adds to them what has been filtered since the last. */
  finishHop(): void {
    const { left, right, hop } = this;
    if (this.hopsLeft > 0) {
      this.hopsLeft--;
      left.copyWithin(0, hop).fill(0, left.length - hop);
      right.copyWithin(0, hop).fill(0, left.length - hop);
    }
    if (!this.hasInput) return;
    this.overlap(left, 0);
    this.overlap(right, 2);
    this.spectra.fill(0);
    this.hasInput = false;
    this.hopsLeft = FRAME_HOPS;
  }

  private overlap(output: Float32Array, first: number): void {
    const frame = this.invert(this.spectra, first);
    for (let i = 0; i < output.length; i++) output[i] += frame[i];
  }

  private invert(spectra: Float32Array, first: number): Float32Array {
    const { transform, bins } = this;
    const real = transform.real.data;
    const imag = transform.imag.data;
    for (let bin = 0, at = first; bin < bins; bin++, at += BIN_GAINS) {
      real[bin] = spectra[at];
      imag[bin] = spectra[at + 1];
    }
    transform.inverse();
    return transform.frame.data;
  }
}
