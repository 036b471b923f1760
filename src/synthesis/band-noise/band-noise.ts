import type { Control } from "../../engine/signals.js";
import type { SpectralEnvelope } from "../../engine/spectrum/spectral-envelope.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { deriveSeed, scramble } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { EnvelopeKernels } from "../shaping/envelope.kernel.js";
import {
  type NoiseChannel,
  type NoiseKernels,
  type NoiseTables,
  type StrandBank,
  type TickGains,
  noiseKernels,
} from "./band-noise.kernel.js";
import {
  CARRIER_TURN,
  DRAWS,
  FIRST_POSITION,
  FRAME_SAMPLES,
  HOPS,
  HOP_SAMPLES,
  KEY,
  LOWER_BAND,
  LOWER_SHARE,
  POSITION_STEP,
  POSITION_UNIT,
  RING_FRAMES,
  ROUTE_INTS,
  SUBBAND,
  UPPER_BAND,
  UPPER_SHARE,
  WEIGHT_FLOATS,
  WINDOW_SAMPLES,
} from "./band-noise.layout.js";
import { STRAND_DEVIATION, noiseTables } from "./noise-tables.js";
import { type Strand, planComponents } from "./noise-components.js";

/** The mean square in each hertz at a gain of 1, whatever the sample rate: -18 dBFS across 20 kHz. */
export const NOISE_POWER_PER_HZ: number = 10 ** -1.8 / 20000;

/** From a step of the gains given to `render` to its place in the output. */
export const NOISE_DELAY_SAMPLES: number = (WINDOW_SAMPLES - HOP_SAMPLES) / 2;

/** A wider strand would not fit in the flat part of its subband. As a share of the hop rate. */
const MAX_REACH: number = 0.19;
/** The ticks that one hop's window reaches into, after its own. */
const TAIL_TICKS: number = WINDOW_SAMPLES / CONTROL_BLOCK_SAMPLES;
/** The count of ticks wraps here, after days, so that it stays a small integer. */
const TICK_MASK: number = 2 ** 30 - 1;

/** A texture has the same strands on each side, and again for its one-offs. */
const plans: WeakMap<object, { sampleRate: number; strands: Strand[] }> = /* @__PURE__ */ new WeakMap();

function strandsOf(centresHz: ArrayLike<number>, sampleRate: number): Strand[] {
  const known = plans.get(centresHz);
  if (known?.sampleRate === sampleRate) return known.strands;
  const strands = planComponents(centresHz, sampleRate / 2, (MAX_REACH * sampleRate) / HOP_SAMPLES);
  plans.set(centresHz, { sampleRate, strands });
  return strands;
}

interface Channel extends NoiseChannel {
  /** The tick that follows on from what is in `frames`. */
  nextTick: number;
  /** Ticks of output still to come from what is in `frames`. */
  tailTicks: number;
}

/**
 * Gaussian noise in bands whose gains can change every 16 samples. A band's noise depends only on the seed and the time,
 * so silent bands cost nothing. After Marelli, Aramaki, Kronland-Martinet and Verron, section VI-A, figure 8.
 */
export class BandNoise {
  /** The latest tick. While the width is 0, both are the same block. */
  readonly left: Floats;
  right: Floats;

  private readonly kernels: NoiseKernels;
  private readonly tables: NoiseTables;
  private readonly bank: StrandBank;
  private readonly mid: Channel;
  private readonly side: Channel;
  private readonly gains: TickGains;
  private readonly probesHz: Floats;
  private readonly whiteLevels: Float32Array;
  private shapedRevision: number = -1;
  private tick: number = TAIL_TICKS;
  private width: number = NaN;

  constructor(memory: Arena, sampleRate: number, seed: number, centresHz: ArrayLike<number>) {
    const strands = strandsOf(centresHz, sampleRate);
    const count = strands.length;
    this.kernels = noiseKernels(memory);
    this.tables = noiseTables(memory);
    this.bank = {
      count,
      routes: memory.ints(ROUTE_INTS * count),
      weights: memory.floats(WEIGHT_FLOATS * count),
      levels: memory.floats(count),
    };
    [this.mid, this.side] = [0, 1].map((index) => {
      const firstDraws = memory.ints(count);
      firstDraws.data.fill(-DRAWS);
      return {
        key: deriveSeed(seed, index) >> 2,
        draws: memory.shorts(2 * DRAWS * count),
        firstDraws,
        frames: memory.floats(RING_FRAMES * FRAME_SAMPLES),
        output: memory.floats(CONTROL_BLOCK_SAMPLES),
        nextTick: -1,
        tailTicks: 0,
      };
    });
    this.left = this.right = this.mid.output;
    this.gains = { steps: this.left, jumps: null };
    this.probesHz = memory.floats(count);
    this.whiteLevels = new Float32Array(count);
    const key = deriveSeed(seed, 2);
    strands.forEach((strand, index) => this.addStrand(strand, index, sampleRate, scramble(key + index)));
    this.bank.levels.data.set(this.whiteLevels);
  }

  /**
   * Colours later ticks by an envelope, which is read finely even within wide bands. Free while it does not change;
   * `kernels` make a moving one cheaper. Returns whether it had changed.
   */
  shape(envelope: SpectralEnvelope, kernels?: EnvelopeKernels): boolean {
    if (envelope.revision === this.shapedRevision) return false;
    this.shapedRevision = envelope.revision;
    const { levels, count } = this.bank;
    levels.data.set(this.whiteLevels);
    if (kernels) kernels.shape(envelope, this.probesHz, levels, count);
    else envelope.shape(this.probesHz.data, levels.data, count);
    return true;
  }

  /** Takes the colour of another that has the same layout. */
  shapeLike(other: BandNoise): void {
    if (other.shapedRevision === this.shapedRevision) return;
    this.shapedRevision = other.shapedRevision;
    this.bank.levels.data.set(other.bank.levels.data);
  }

  /**
   * Makes the next tick in `left` and `right`, and returns false if it is all zeros. `gains` is laid out like
   * `BandGains.steps`, and `jumps` like `BandGains.jumps`. The first tick, and the first after `skip`, sound as if those gains had always been set.
   */
  render(gains: Floats, width: Pick<Control, "value">, jumps: Floats | null = null): boolean {
    if (this.mid.nextTick !== this.tick) this.width = width.value;
    this.gains.steps = gains;
    let sounding = this.renderChannel(this.mid, jumps);
    this.right = this.left;
    if (width.value > 0 || this.width > 0) {
      sounding = this.renderChannel(this.side, jumps) || sounding;
      this.spread(width);
    }
    this.skip();
    return sounding;
  }

  /** Lets a tick pass unheard, at no cost. */
  skip(): void {
    this.tick = (this.tick + 1) & TICK_MASK;
  }

  private renderChannel(channel: Channel, jumps: Floats | null): boolean {
    const { kernels, tables, bank, gains } = this;
    const first = channel.nextTick === this.tick ? this.tick : this.tick - TAIL_TICKS;
    if (first < this.tick && channel.tailTicks > 0) channel.tailTicks = RING_FRAMES / HOPS;
    channel.nextTick = (this.tick + 1) & TICK_MASK;
    for (let tick = first; tick <= this.tick; tick++) {
      gains.jumps = tick === this.tick ? jumps : null;
      // The whole ring is flushed before work stops, so that nothing old is there when it starts again.
      if (kernels.addComponents(tables, bank, channel, gains, tick)) channel.tailTicks = RING_FRAMES / HOPS;
      else if (channel.tailTicks > 0) channel.tailTicks--;
      else continue;
      kernels.joinSubbands(tables, channel, tick);
    }
    return channel.tailTicks > 0;
  }

  /** Turns mid and side into left and right at constant power, gliding to the new width. */
  private spread(width: Pick<Control, "value">): void {
    const mid = this.mid.output.data;
    const side = this.side.output.data;
    let midGain = Math.cos((Math.PI / 4) * this.width);
    let sideGain = Math.sin((Math.PI / 4) * this.width);
    this.width = width.value;
    const midStep = (Math.cos((Math.PI / 4) * this.width) - midGain) / CONTROL_BLOCK_SAMPLES;
    const sideStep = (Math.sin((Math.PI / 4) * this.width) - sideGain) / CONTROL_BLOCK_SAMPLES;
    for (let i = 0; i < CONTROL_BLOCK_SAMPLES; i++) {
      const common = mid[i] * (midGain += midStep);
      const difference = side[i] * (sideGain += sideStep);
      mid[i] = common + difference;
      side[i] = common - difference;
    }
    this.right = this.side.output;
  }

  private addStrand(strand: Strand, index: number, sampleRate: number, key: number): void {
    const turnsPerHop = (strand.centreHz * HOP_SAMPLES) / sampleRate;
    const routes = this.bank.routes.data;
    const route = index * ROUTE_INTS;
    routes[route + LOWER_BAND] = strand.lowerBand;
    routes[route + UPPER_BAND] = strand.upperBand;
    routes[route + POSITION_STEP] = Math.round((POSITION_UNIT * 2 * strand.reachHz * HOP_SAMPLES) / sampleRate);
    // Strands of one width start at different places, so that they do not all draw new numbers in one tick.
    routes[route + FIRST_POSITION] = key & (POSITION_UNIT - 1);
    routes[route + CARRIER_TURN] = Math.round(HOPS * turnsPerHop * 2 ** 32);
    routes[route + SUBBAND] = Math.round((strand.centreHz * FRAME_SAMPLES) / sampleRate);
    routes[route + KEY] = key;
    const weights = this.bank.weights.data;
    const weight = index * WEIGHT_FLOATS;
    for (let hop = 0; hop < HOPS; hop++) {
      weights[weight + hop] = Math.cos(TWO_PI * turnsPerHop * hop);
      weights[weight + HOPS + hop] = Math.sin(TWO_PI * turnsPerHop * hop);
    }
    weights[weight + LOWER_SHARE] = strand.lowerShare;
    weights[weight + UPPER_SHARE] = strand.upperShare;
    const share = strand.lowerBand === strand.upperBand ? strand.lowerShare + strand.upperShare : 1;
    this.whiteLevels[index] = Math.sqrt(NOISE_POWER_PER_HZ * strand.powerHz * share) / STRAND_DEVIATION;
    this.probesHz.data[index] = strand.probeHz;
  }
}
