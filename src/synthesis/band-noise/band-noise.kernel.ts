// Interpolates low-rate complex noise, modulates it into subbands, and joins those in a polyphase FFT synthesis filter bank.
import type { Arena } from "../../wasm/arena.js";
import type { Floats, Ints, Shorts } from "../../wasm/heap.js";
import * as Layout from "./band-noise.layout.js";
import { SubbandFft } from "./subband-fft.js";

/** The standard deviation of `toGaussian`. */
export const DRAW_DEVIATION: number = 0.72181 * 2 ** 13;
/** Bands below this gain are skipped, which also keeps denormal numbers out. */
const SILENT_GAIN: number = 1e-9;

export interface NoiseTables {
  /** `PULSE_TAPS` weights for each of `PULSE_PHASES` positions between two random numbers. */
  readonly pulses: Shorts;
  /** A period and a quarter, so that it holds cosines too. */
  readonly sines: Floats;
  readonly window: Floats;
  /** For each of 33 subbands, four real parts and then four imaginary ones, zero between blocks. Scratch space and the right channel's follow. */
  readonly bins: Floats;
}

export interface ComponentBank {
  readonly count: number;
  readonly routes: Ints;
  readonly weights: Floats;
  readonly levels: Floats;
}

export interface NoiseChannel {
  readonly key: number;
  /** For each component, `DRAWS` real parts and then the imaginary ones. */
  readonly draws: Shorts;
  /** For each component, the index of its first number in `draws`. */
  readonly firstDraws: Ints;
  /** A ring buffer of the latest inverse FFTs. */
  readonly frames: Floats;
  readonly output: Floats;
}

/** A 2 × 2 mix of two independent noises in each band. Each set of gains is laid out as in `BandGains`. */
export interface StereoGains {
  /** The first noise in the left channel, and in the right. A band with no other gain shares nothing. */
  left: Floats;
  shared: Floats;
  /** The second noise, which only the right channel has. */
  right: Floats;
}

/** Laid out as in `BandGains`. */
export interface BlockGains {
  steps: Floats;
  jumps: Floats | null;
  /**
   * With these, `steps` is for the left channel, and the right is made in the same pass, at `RIGHT_BINS`. It is a mix of
   * the same noise and that of `second`, whose draws then follow the first channel's `firstDraws`.
   */
  stereo: StereoGains | null;
  readonly second: NoiseChannel;
}

export interface NoiseKernels {
  /** Adds four hops of each audible component to its subband. Returns false if none is audible. */
  addComponents(
    tables: NoiseTables,
    bank: ComponentBank,
    channel: NoiseChannel,
    gains: BlockGains,
    block: number,
  ): boolean;
  /** Synthesises a control block of the channel's output from the subbands, and clears them. */
  joinSubbands(tables: NoiseTables, channel: NoiseChannel, block: number): void;
}

/** Stretches the tails of the top 16 of some uniform bits until they are nearly Gaussian. */
function toGaussian(bits: number): number {
  const x = (bits >> 16) / 2 ** 15;
  return Math.round(2 ** 13 * (x + (0.05 * x) / (1.03 - x * x)));
}

/** Each number is a hash of its index, so any span of a component's noise can be drawn without the numbers before it. */
function draw(draws: Int16Array, at: number, first: number, key: number): void {
  for (let i = 0; i < Layout.DRAWS; i++) {
    let bits = Math.imul(first + key + i, 0x9e3779b1);
    bits = Math.imul(bits ^ key ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    bits ^= bits >>> 16;
    draws[at + i] = toGaussian(bits);
    draws[at + Layout.DRAWS + i] = toGaussian(bits << 16);
  }
}

/** A component's gain on one hop, from those of the bands on either side of it. */
function gainOf(gains: Float32Array, lower: number, upper: number, weights: Float32Array, weight: number): number {
  if (lower === upper) return gains[lower];
  return Math.sqrt(
    gains[lower] ** 2 * weights[weight + Layout.LOWER_SHARE] + gains[upper] ** 2 * weights[weight + Layout.UPPER_SHARE],
  );
}

class ReferenceKernels implements NoiseKernels {
  private readonly fft: SubbandFft = new SubbandFft();
  private readonly hopGains: Float32Array = new Float32Array(2 * Layout.HOPS);

  addComponents(
    tables: NoiseTables,
    bank: ComponentBank,
    channel: NoiseChannel,
    { steps, jumps, stereo, second }: BlockGains,
    block: number,
  ): boolean {
    const pulses = tables.pulses.data;
    const sines = tables.sines.data;
    const bins = tables.bins.data;
    const routes = bank.routes.data;
    const weights = bank.weights.data;
    const draws = channel.draws.data;
    const secondDraws = second.draws.data;
    const firstDraws = channel.firstDraws.data;
    const gains = steps.data;
    const { hopGains } = this;
    let sounding = false;
    for (let component = 0; component < bank.count; component++) {
      const route = component * Layout.ROUTE_INTS;
      const weight = component * Layout.WEIGHT_FLOATS;
      const lower = Layout.HOPS * routes[route + Layout.LOWER_BAND];
      const upper = Layout.HOPS * routes[route + Layout.UPPER_BAND];
      let audible = false;
      for (let hop = 0; hop < Layout.HOPS; hop++) {
        const gain = gainOf(gains, lower + hop, upper + hop, weights, weight);
        hopGains[hop] = gain;
        audible ||= gain > SILENT_GAIN;
        if (stereo === null) continue;
        hopGains[Layout.HOPS + hop] = gainOf(stereo.right.data, lower + hop, upper + hop, weights, weight);
        audible ||= hopGains[Layout.HOPS + hop] > SILENT_GAIN;
      }
      if (!audible) continue;
      sounding = true;

      const step = routes[route + Layout.POSITION_STEP];
      const position = Layout.HOPS * block * step + routes[route + Layout.FIRST_POSITION];
      const whole = Math.floor(position / Layout.POSITION_UNIT);
      const own = component * 2 * Layout.DRAWS;
      if ((whole - firstDraws[component]) >>> 0 > Layout.MAX_DRAWS_AHEAD) {
        firstDraws[component] = whole;
        draw(draws, own, firstDraws[component], routes[route + Layout.KEY] ^ channel.key);
        if (stereo !== null) draw(secondDraws, own, firstDraws[component], routes[route + Layout.KEY] ^ second.key);
      }
      const start = (position - firstDraws[component] * Layout.POSITION_UNIT) | 0;
      const angle = Math.imul(block, routes[route + Layout.CARRIER_TURN]) >>> 22;
      const cos = bank.levels.data[component] * sines[angle + Layout.SINE_STEPS / 4];
      const sin = bank.levels.data[component] * sines[angle];
      const subband = routes[route + Layout.SUBBAND];
      for (let hop = 0; hop < Layout.HOPS; hop++) {
        const at = start + hop * step;
        const from = own + (at >> Layout.POSITION_BITS);
        const pulse = ((at >> 11) & (Layout.PULSE_PHASES - 1)) * Layout.PULSE_TAPS;
        let re = 0;
        let im = 0;
        for (let tap = 0; tap < Layout.PULSE_TAPS; tap++) {
          re += draws[from + tap] * pulses[pulse + tap];
          im += draws[from + Layout.DRAWS + tap] * pulses[pulse + tap];
        }
        const carrierRe = cos * weights[weight + hop] - sin * weights[weight + Layout.HOPS + hop];
        const carrierIm = cos * weights[weight + Layout.HOPS + hop] + sin * weights[weight + hop];
        const noiseRe = re * carrierRe - im * carrierIm;
        const noiseIm = re * carrierIm + im * carrierRe;
        bins[2 * Layout.HOPS * subband + hop] += hopGains[hop] * noiseRe;
        bins[2 * Layout.HOPS * subband + Layout.HOPS + hop] += hopGains[hop] * noiseIm;
        if (stereo !== null) {
          const shared = gainOf(stereo.shared.data, lower + hop, upper + hop, weights, weight);
          re *= shared;
          im *= shared;
          for (let tap = 0; tap < Layout.PULSE_TAPS; tap++) {
            re += secondDraws[from + tap] * pulses[pulse + tap] * hopGains[Layout.HOPS + hop];
            im += secondDraws[from + Layout.DRAWS + tap] * pulses[pulse + tap] * hopGains[Layout.HOPS + hop];
          }
          bins[Layout.RIGHT_BINS + 2 * Layout.HOPS * subband + hop] += re * carrierRe - im * carrierIm;
          bins[Layout.RIGHT_BINS + 2 * Layout.HOPS * subband + Layout.HOPS + hop] += re * carrierIm + im * carrierRe;
        }
        if (jumps === null || lower !== upper) continue;
        for (let side = 1; side >= -1; side -= 2) {
          const jumpRe = jumps.data[2 * lower + hop];
          const jumpIm = side * jumps.data[2 * lower + Layout.HOPS + hop];
          const target = subband + side * Layout.JUMP_SUBBANDS;
          // A subband below 0 Hz or above Nyquist is the mirror image of one between them.
          const folded = Math.min(Math.abs(target), Layout.FRAME_SAMPLES - target);
          bins[2 * Layout.HOPS * folded + hop] += noiseRe * jumpRe - noiseIm * jumpIm;
          bins[2 * Layout.HOPS * folded + Layout.HOPS + hop] +=
            (folded === target ? 1 : -1) * (noiseRe * jumpIm + noiseIm * jumpRe);
        }
      }
    }
    return sounding;
  }

  joinSubbands(tables: NoiseTables, channel: NoiseChannel, block: number): void {
    const bins = tables.bins.data;
    const window = tables.window.data;
    const frames = channel.frames.data;
    for (let hop = 0; hop < Layout.HOPS; hop++) {
      const newest = Layout.HOPS * (block & 3) + hop;
      this.fft.invert(bins, hop, frames, newest * Layout.FRAME_SAMPLES);
      for (let i = 0; i < Layout.SUBBAND_HOP; i++) {
        let sum = 0;
        for (let tap = i, slot = newest; tap < Layout.WINDOW_SAMPLES; tap += Layout.SUBBAND_HOP, slot--) {
          sum +=
            window[tap] *
            frames[(slot & (Layout.RING_FRAMES - 1)) * Layout.FRAME_SAMPLES + (tap % Layout.FRAME_SAMPLES)];
        }
        channel.output.data[hop * Layout.SUBBAND_HOP + i] = sum;
      }
    }
    bins.fill(0, 0, Layout.RIGHT_BINS);
  }
}

interface NoiseExports {
  addComponents(...addresses: number[]): number;
  joinSubbands(...addresses: number[]): void;
}

class SimdKernels implements NoiseKernels {
  constructor(private readonly simd: NoiseExports) {}

  addComponents(
    tables: NoiseTables,
    bank: ComponentBank,
    channel: NoiseChannel,
    gains: BlockGains,
    block: number,
  ): boolean {
    const sounding = this.simd.addComponents(
      tables.bins.address,
      bank.count,
      bank.routes.address,
      bank.weights.address,
      bank.levels.address,
      gains.steps.address,
      gains.jumps === null ? 0 : gains.jumps.address,
      gains.stereo === null ? 0 : gains.stereo.shared.address,
      gains.stereo === null ? 0 : gains.stereo.right.address,
      channel.draws.address,
      channel.firstDraws.address,
      tables.pulses.address,
      tables.sines.address,
      channel.key,
      gains.second.draws.address,
      gains.second.key,
      block,
      SILENT_GAIN,
    );
    return sounding !== 0;
  }

  joinSubbands({ bins, window, sines }: NoiseTables, { output, frames }: NoiseChannel, block: number): void {
    this.simd.joinSubbands(output.address, frames.address, bins.address, window.address, sines.address, block);
  }
}

export function noiseKernels(memory: Arena): NoiseKernels {
  return (
    memory.kernels<NoiseKernels | null, NoiseExports>(null, (simd) => new SimdKernels(simd)) ?? new ReferenceKernels()
  );
}
