import { TWO_PI, nearestPowerOfTwo } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { Tape } from "../input/input-history.js";
import { type Transform, sharedTable } from "../../synthesis/frames/transform.js";

const FRAME_SECONDS: number = 0.09;
/** A quarter of a frame apart. */
const FRAMES: number = 5;
/** The mean square of a Hann window. */
const WINDOW_POWER: number = 0.375;
/** A slice of work covers this many bins. */
const SLICE_BINS: number = 1024;

export const MAX_PARTIALS: number = 256;
/** A partial's frequency in bins, then its amplitude and its phase in turns on each side. */
export const PARTIAL_FIELDS: number = 5;

/** A peak's sides are followed down for at most this many bins. */
const VALLEY_BINS: number = 7;
/** As powers. A peak this far over both valleys is a partial, even if it wavers. */
const CLEAR_HEIGHT: number = 40;
/** A lower one must keep its phase, and stand over the mean in dB of the bins around it. */
const LEAST_HEIGHT: number = 5;
const LEAST_COHERENCE: number = 0.93;
const LEAST_PROMINENCE: number = 8;
const AROUND_BINS: number = 16;
/** Of the strongest bin's power. */
const FAINTEST_PARTIAL: number = 1e-7;
/** Noise is smoothed over this share of its frequency to each side, or one moment's chance peaks would ring for ever. */
const NOISE_SMOOTHING: number = 0.04;

export function snapshotFrameSamples(sampleRate: number): number {
  return nearestPowerOfTwo(FRAME_SECONDS * sampleRate);
}

/** A moment of a sound, as partials and noise. It is worked out a slice at a time, so that no block is long. */
export class Snapshot {
  readonly partials: Float64Array = new Float64Array(PARTIAL_FIELDS * MAX_PARTIALS);
  partialCount: number = 0;
  /** The noise's amplitudes by bin: on the left; on the right from the left's noise; and on the right from its own. */
  readonly noise: readonly Floats[];
  isSilent: boolean = true;
  isMono: boolean = true;

  private readonly window: Floats;
  /** By bin, summed over the frames: each side's power, and the product of the two. In squared amplitudes. */
  private readonly powers: readonly Float32Array[];
  /** Complex: each side's latest bins, and the summed turn from frame to frame. */
  private readonly latest: readonly Float32Array[];
  private readonly turns: Float32Array;
  private readonly sums: Float64Array;
  private readonly slices: number;
  private step: number = 0;
  private loudest: number = NaN;

  constructor(
    memory: Arena,
    private readonly transform: Transform,
    private readonly tape: Tape,
  ) {
    const { size, bins } = transform;
    const scale = 1 / size / Math.sqrt(WINDOW_POWER * FRAMES);
    this.window = sharedTable(memory, "snapshot window", size, (i) => scale * hann(i / size));
    this.noise = [0, 1, 2].map(() => memory.floats(bins));
    this.powers = [0, 1, 2].map(() => new Float32Array(bins));
    this.latest = [0, 1].map(() => new Float32Array(2 * bins));
    this.turns = new Float32Array(2 * bins);
    this.sums = new Float64Array(bins + 1);
    this.slices = Math.ceil((bins - 1) / SLICE_BINS);
  }

  begin(): void {
    this.isSilent = this.tape.quietFor >= 2 * this.transform.size;
    this.isMono = this.tape.monoFor >= 2 * this.transform.size;
    this.step = this.partialCount = this.loudest = 0;
    for (let i = 0; i < 3; i++) this.powers[i].fill(0);
    this.turns.fill(0);
  }

  /** The moment ended `age` samples before the tape's present. Returns true once the snapshot is whole. */
  advance(age: number): boolean {
    const step = this.step++;
    const slice = step - 2 * FRAMES;
    if (slice < 0) this.addFrame(step & 1, age + (FRAMES - 1 - (step >> 1)) * (this.transform.size >> 2), step > 1);
    else if (slice < this.slices) this.findPartials(slice * SLICE_BINS);
    else if (slice < this.slices + 3) this.smooth(slice - this.slices);
    else this.splitNoise();
    return slice === this.slices + 3;
  }

  private addFrame(side: number, age: number, hasEarlier: boolean): void {
    const { transform, tape, turns } = this;
    const { size, bins } = transform;
    transform.vectors.multiply(tape.sides[side], tape.now - age - size, this.window, 0, transform.frame, 0, size);
    transform.forward();
    const real = transform.real.data;
    const imag = transform.imag.data;
    const power = this.powers[side];
    const shared = this.powers[2];
    const latest = this.latest[side];
    const left = this.latest[0];
    let loudest = this.loudest;
    // The lowest two hold any offset.
    for (let bin = 2; bin < bins; bin++) {
      const re = real[bin];
      const im = imag[bin];
      if (re * re + im * im < 1e-30) {
        latest[2 * bin] = latest[2 * bin + 1] = 0;
        continue;
      }
      loudest = Math.max(loudest, (power[bin] += re * re + im * im));
      if (side === 1) shared[bin] += re * left[2 * bin] + im * left[2 * bin + 1];
      if (hasEarlier) {
        turns[2 * bin] += re * latest[2 * bin] + im * latest[2 * bin + 1];
        turns[2 * bin + 1] += im * latest[2 * bin] - re * latest[2 * bin + 1];
      }
      latest[2 * bin] = re;
      latest[2 * bin + 1] = im;
    }
    this.loudest = loudest;
  }

  private findPartials(first: number): void {
    const { sums: both, turns } = this;
    const { bins } = this.transform;
    if (first === 0) for (let bin = 0; bin < bins; bin++) both[bin] = this.powers[0][bin] + this.powers[1][bin];
    for (let bin = Math.max(2, first); bin < Math.min(first + SLICE_BINS, bins - 2); bin++) {
      const height = both[bin];
      if (height <= both[bin - 1] || height < both[bin + 1] || height < FAINTEST_PARTIAL * this.loudest) continue;
      let low = bin - 1;
      let high = bin + 1;
      while (low > 1 && bin - low < VALLEY_BINS && both[low - 1] < both[low]) low--;
      while (high < bins - 1 && high - bin < VALLEY_BINS && both[high + 1] < both[high]) high++;
      const valley = Math.max(both[low], both[high]);
      if (height < LEAST_HEIGHT * valley) continue;
      if (height < CLEAR_HEIGHT * valley) {
        const coherence = (Math.sqrt(turns[2 * bin] ** 2 + turns[2 * bin + 1] ** 2) / height) * (FRAMES / (FRAMES - 1));
        if (coherence < LEAST_COHERENCE || !this.isProminent(bin)) continue;
      }
      if (this.partialCount < MAX_PARTIALS) this.takePartial(bin, low, high);
    }
  }

  private isProminent(bin: number): boolean {
    const low = Math.max(2, bin - AROUND_BINS);
    const high = Math.min(this.transform.bins, bin + AROUND_BINS + 1);
    let sum = 0;
    for (let at = low; at < high; at++) sum += Math.log(this.sums[at] / this.sums[bin] + 1e-12);
    return sum / (high - low) < -Math.log(LEAST_PROMINENCE);
  }

  /** Takes what stands over the valleys out of the noise. */
  private takePartial(bin: number, low: number, high: number): void {
    const { partials, turns, powers, sums: both } = this;
    const at = PARTIAL_FIELDS * this.partialCount++;
    // Over a quarter of a frame, a sinusoid turns by a quarter of its frequency in bins.
    const off = Math.atan2(turns[2 * bin + 1], turns[2 * bin]) / TWO_PI - bin / 4;
    partials[at] = bin + 4 * (off - Math.round(off));
    const floor = both[low] < both[high] ? low : high;
    for (let part = 0; part < 3; part++) {
      const power = powers[part];
      const noise = power[floor];
      let own = 0;
      for (let k = low + 1; k < high; k++) {
        own += power[k] - noise;
        power[k] = noise;
      }
      if (part === 2) return;
      const latest = this.latest[part];
      partials[at + 1 + 2 * part] = Math.sqrt(Math.max(0, own));
      // As it was in the middle of the last frame.
      partials[at + 2 + 2 * part] = Math.atan2(latest[2 * bin + 1], latest[2 * bin]) / TWO_PI + bin / 2;
    }
  }

  private smooth(part: number): void {
    const { sums } = this;
    const { bins } = this.transform;
    const power = this.powers[part];
    const smoothed = this.noise[part].data;
    sums[0] = 0;
    for (let bin = 0; bin < bins; bin++) sums[bin + 1] = sums[bin] + power[bin];
    for (let bin = 0; bin < bins - 1; bin++) {
      const reach = 1 + ((NOISE_SMOOTHING * bin) | 0);
      const low = Math.max(0, bin + 1 - reach);
      const high = Math.min(bins, bin + 1 + reach);
      smoothed[bin] = (sums[high] - sums[low]) / (high - low);
    }
  }

  /** Cholesky's factors of each bin's two powers and their product, which keep the noise as wide as it was. */
  private splitNoise(): void {
    const left = this.noise[0].data;
    const common = this.noise[1].data;
    const own = this.noise[2].data;
    for (let bin = 0; bin < this.transform.bins - 1; bin++) {
      const rightPower = Math.max(0, common[bin]);
      left[bin] = left[bin] > 1e-24 ? Math.sqrt(left[bin]) : 0;
      const shared = left[bin] > 0 ? own[bin] / left[bin] : 0;
      common[bin] = shared * shared < rightPower ? shared : Math.sign(shared) * Math.sqrt(rightPower);
      own[bin] = Math.sqrt(Math.max(0, rightPower - shared * shared));
    }
  }
}
