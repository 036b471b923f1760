// Plays transients as grains, which time stretching leaves at their own length, with windowed-sinc resampling.
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Arena } from "../../wasm/arena.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { CROSSINGS, TABLE_STEPS, resamplingKernel } from "./resampling-kernel.js";
import type { Lane } from "./lane.js";

const MAX_GRAINS: number = 32;
/** Samples for the all-pass filters to ring out. */
const RING_SAMPLES: number = 96;

/** One transient as it plays. */
export class Grain {
  index: number = 0;
  /** In the transient's samples, at the start of the next hop. Outside it, the grain has yet to begin or is over. */
  position: number = NaN;
  /** Its samples for each one of output; negative to play backwards. */
  step: number = NaN;
  leftGain: number = NaN;
  rightGain: number = NaN;
  /** For each of two all-pass filters: two coefficients and two states. They change the waveform but not its spectrum. */
  readonly allPasses: Float64Array = new Float64Array(8);
  usesAllPasses: boolean = false;
  /** Its way to a point of its own, which takes the left channel. */
  lane: Lane | null = null;
}

export class TransientGrains {
  private readonly grains: Grain[] = Array.from({ length: MAX_GRAINS }, () => new Grain());
  private readonly samples: Float32Array = new Float32Array(HOP_SAMPLES);
  private readonly kernel: Float32Array;
  private count: number = 0;

  constructor(memory: Arena) {
    this.kernel = resamplingKernel(memory);
  }

  get isSounding(): boolean {
    return this.count > 0;
  }

  /** A grain for the caller to fill in, or null if too many are sounding. */
  start(index: number): Grain | null {
    if (this.count === MAX_GRAINS) return null;
    const grain = this.grains[this.count++];
    grain.index = index;
    return grain;
  }

  clear(): void {
    this.count = 0;
  }

  /** Adds the next hop to the first `count` channels, from `at` on. */
  render(model: PackedModel, channels: readonly Float32Array[], count: number, at: number): void {
    const { grains, samples } = this;
    for (let slot = this.count - 1; slot >= 0; slot--) {
      const grain = grains[slot];
      const isOver = this.resample(model, grain);
      if (grain.usesAllPasses) this.applyAllPasses(grain.allPasses);
      for (let channel = 0; channel < (grain.lane === null ? count : 1); channel++) {
        const output = grain.lane?.write() ?? channels[channel];
        const gain = channel === 0 ? grain.leftGain : grain.rightGain;
        for (let i = 0; i < HOP_SAMPLES; i++) output[at + i] += gain * samples[i];
      }
      if (!isOver) continue;
      grains[slot] = grains[--this.count];
      grains[this.count] = grain;
    }
  }

  /** Fills `samples`, and tells whether that was the last of the grain. */
  private resample({ transientSamples, transientStarts }: PackedModel, grain: Grain): boolean {
    const { step } = grain;
    const speed = Math.abs(step);
    const start = transientStarts[grain.index];
    const last = transientStarts[grain.index + 1] - start - 1;
    if (speed === 1 && !grain.usesAllPasses) this.copy(transientSamples, start, last, grain);
    else this.interpolate(transientSamples, start, last, grain);
    grain.position += HOP_SAMPLES * step;
    const margin = CROSSINGS * Math.max(1, speed) + (grain.usesAllPasses ? RING_SAMPLES * speed : 0);
    return step > 0 ? grain.position > last + margin : grain.position < -margin;
  }

  private copy(source: Float32Array, start: number, last: number, { position, step }: Grain): void {
    const { samples } = this;
    for (let i = 0, from = Math.round(position) | 0; i < HOP_SAMPLES; i++, from += step | 0)
      samples[i] = from >= 0 && from <= last ? source[start + from] : 0;
  }

  private interpolate(source: Float32Array, start: number, last: number, { position, step }: Grain): void {
    const { kernel, samples } = this;
    // Reading faster than the source was sampled widens the kernel, which prevents aliasing.
    const stretch = Math.max(1, Math.abs(step));
    const reach = CROSSINGS * stretch;
    const stride = TABLE_STEPS / stretch;
    for (let i = 0; i < HOP_SAMPLES; i++) {
      const centre = position + i * step;
      const from = Math.max(0, Math.ceil(centre - reach)) | 0;
      const to = Math.min(last, Math.floor(centre + reach)) | 0;
      let sum = 0;
      for (let tap = from, index = (from - centre + reach) * stride + 0.5; tap <= to; tap++, index += stride)
        sum += source[start + tap] * kernel[index | 0];
      samples[i] = sum / stretch;
    }
  }

  private applyAllPasses(filters: Float64Array): void {
    const { samples } = this;
    for (let at = 0; at < filters.length; at += 4) {
      const a1 = filters[at];
      const a2 = filters[at + 1];
      let z1 = filters[at + 2];
      let z2 = filters[at + 3];
      for (let i = 0; i < HOP_SAMPLES; i++) {
        const input = samples[i];
        const output = a2 * input + z1;
        z1 = a1 * (input - output) + z2;
        z2 = input - a2 * output;
        samples[i] = output;
      }
      filters[at + 2] = z1;
      filters[at + 3] = z2;
    }
  }
}
