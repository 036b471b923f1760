// Subband noise synthesis (Marelli, Aramaki, Kronland-Martinet and Verron, section VI-A, figure 8): Gaussian noise in
// bands whose gains can change every 16 samples.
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
  type ComponentBank,
  type BlockGains,
  type StereoGains,
  noiseKernels,
} from "./band-noise.kernel.js";
import * as Layout from "./band-noise.layout.js";
import { NOISE_POWER_PER_HZ } from "./figures.js";
import { COMPONENT_DEVIATION, noiseTables } from "./noise-tables.js";
import { type NoiseComponent, planComponents } from "./noise-components.js";

/** From a step of the gains given to `render` to its place in the output. */
export const NOISE_DELAY_SAMPLES: number = (Layout.WINDOW_SAMPLES - Layout.SUBBAND_HOP) / 2;

/** The largest half width, as a share of the hop rate, at which a component fits in the flat part of its subband. */
const MAX_HALF_WIDTH: number = 0.19;
/** The control blocks that one hop's window reaches into, after its own. */
const TAIL_BLOCKS: number = Layout.WINDOW_SAMPLES / CONTROL_BLOCK_SAMPLES;
/** The count of control blocks wraps here, after days, so that it stays a small integer. */
const BLOCK_MASK: number = 2 ** 30 - 1;

/** Plans are cached, because a texture makes several generators with the same layout. */
const plans: WeakMap<object, { sampleRate: number; components: NoiseComponent[] }> = /* @__PURE__ */ new WeakMap();

function cachedComponents(centresHz: ArrayLike<number>, sampleRate: number): NoiseComponent[] {
  const known = plans.get(centresHz);
  if (known?.sampleRate === sampleRate) return known.components;
  const components = planComponents(centresHz, sampleRate / 2, (MAX_HALF_WIDTH * sampleRate) / Layout.SUBBAND_HOP);
  plans.set(centresHz, { sampleRate, components });
  return components;
}

interface Channel extends NoiseChannel {
  /** The control block that continues from what is in `frames`. */
  nextBlock: number;
  /** Control blocks of output still to come from what is in `frames`. */
  tailBlocks: number;
}

/** A band's noise depends only on the seed and the time, so silent bands can be skipped. */
export class BandNoise {
  /** The latest control block. While the width is 0, both are the same buffer. */
  readonly left: Floats;
  right: Floats;

  private readonly kernels: NoiseKernels;
  private readonly tables: NoiseTables;
  private readonly bank: ComponentBank;
  private readonly mid: Channel;
  private readonly side: Channel;
  private readonly gains: BlockGains;
  private readonly probesHz: Floats;
  private readonly whiteLevels: Float32Array;
  private shapedRevision: number = -1;
  private block: number = TAIL_BLOCKS;
  private width: number = NaN;

  constructor(memory: Arena, sampleRate: number, seed: number, centresHz: ArrayLike<number>) {
    const components = cachedComponents(centresHz, sampleRate);
    const count = components.length;
    this.kernels = noiseKernels(memory);
    this.tables = noiseTables(memory);
    this.bank = {
      count,
      routes: memory.ints(Layout.ROUTE_INTS * count),
      weights: memory.floats(Layout.WEIGHT_FLOATS * count),
      levels: memory.floats(count),
    };
    [this.mid, this.side] = [0, 1].map((index) => {
      const firstDraws = memory.ints(count);
      firstDraws.data.fill(-Layout.DRAWS);
      return {
        key: deriveSeed(seed, index) >> 2,
        draws: memory.shorts(2 * Layout.DRAWS * count),
        firstDraws,
        frames: memory.floats(Layout.RING_FRAMES * Layout.FRAME_SAMPLES),
        output: memory.floats(CONTROL_BLOCK_SAMPLES),
        nextBlock: -1,
        tailBlocks: 0,
      };
    });
    this.left = this.right = this.mid.output;
    this.gains = { steps: this.left, jumps: null, stereo: null, second: this.side };
    this.probesHz = memory.floats(count);
    this.whiteLevels = new Float32Array(count);
    const key = deriveSeed(seed, 2);
    components.forEach((component, index) => this.addComponent(component, index, sampleRate, scramble(key + index)));
    this.bank.levels.data.set(this.whiteLevels);
  }

  /**
   * Applies a spectral envelope to later output. It is sampled at each component, so it can vary within a wide band.
   * `kernels` make a moving envelope cheaper. Returns whether it had changed.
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

  /**
   * Renders the next control block into `left` and `right`, and returns false if it is silent. `gains` and `jumps` are laid
   * out as in `BandGains`. The first block, and the first after `skip`, sound as if those gains had always been set.
   */
  render(gains: Floats, width: Pick<Control, "value">, jumps: Floats | null = null): boolean {
    if (this.mid.nextBlock !== this.block) this.width = width.value;
    this.gains.steps = gains;
    let sounding = this.renderChannel(this.mid, jumps);
    this.right = this.left;
    if (width.value > 0 || this.width > 0) {
      sounding = this.renderChannel(this.side, jumps) || sounding;
      this.applyWidth(width);
    }
    this.skip();
    return sounding;
  }

  /** As `render`, but each band has its own balance and correlation. A generator uses only one of the two. */
  renderStereo(stereo: StereoGains): void {
    const { kernels, tables, mid, side, gains } = this;
    gains.steps = stereo.left;
    gains.stereo = stereo;
    this.resume(side);
    for (let block = this.resume(mid); block <= this.block; block++) {
      const isAudible = kernels.addComponents(tables, this.bank, mid, gains, block);
      this.join(mid, block, isAudible);
      if (isAudible) tables.bins.data.copyWithin(0, Layout.RIGHT_BINS).fill(0, Layout.RIGHT_BINS);
      this.join(side, block, isAudible);
    }
    this.right = side.output;
    this.skip();
  }

  /** Advances by a control block without rendering it. */
  skip(): void {
    this.block = (this.block + 1) & BLOCK_MASK;
  }

  private renderChannel(channel: Channel, jumps: Floats | null): boolean {
    for (let block = this.resume(channel); block <= this.block; block++) {
      this.gains.jumps = block === this.block ? jumps : null;
      this.join(channel, block, this.kernels.addComponents(this.tables, this.bank, channel, this.gains, block));
    }
    return channel.tailBlocks > 0;
  }

  /** Returns the first control block to synthesise. After a gap, that is the first whose window reaches the present one. */
  private resume(channel: Channel): number {
    const first = channel.nextBlock === this.block ? this.block : this.block - TAIL_BLOCKS;
    if (first < this.block && channel.tailBlocks > 0) channel.tailBlocks = Layout.RING_FRAMES / Layout.HOPS;
    channel.nextBlock = (this.block + 1) & BLOCK_MASK;
    return first;
  }

  private join(channel: Channel, block: number, isAudible: boolean): void {
    // The whole ring buffer is flushed before work stops, so that no old frame is there when it starts again.
    if (isAudible) channel.tailBlocks = Layout.RING_FRAMES / Layout.HOPS;
    else if (channel.tailBlocks > 0) channel.tailBlocks--;
    else return;
    this.kernels.joinSubbands(this.tables, channel, block);
  }

  /** Turns mid and side into left and right at constant power, gliding to the new width. */
  private applyWidth(width: Pick<Control, "value">): void {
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

  private addComponent(component: NoiseComponent, index: number, sampleRate: number, key: number): void {
    const turnsPerHop = (component.centreHz * Layout.SUBBAND_HOP) / sampleRate;
    const routes = this.bank.routes.data;
    const route = index * Layout.ROUTE_INTS;
    routes[route + Layout.LOWER_BAND] = component.lowerBand;
    routes[route + Layout.UPPER_BAND] = component.upperBand;
    routes[route + Layout.POSITION_STEP] = Math.round(
      (Layout.POSITION_UNIT * 2 * component.halfWidthHz * Layout.SUBBAND_HOP) / sampleRate,
    );
    // Components of one width start at different positions, so that they do not all draw new numbers in the same block.
    routes[route + Layout.FIRST_POSITION] = key & (Layout.POSITION_UNIT - 1);
    routes[route + Layout.CARRIER_TURN] = Math.round(Layout.HOPS * turnsPerHop * 2 ** 32);
    routes[route + Layout.SUBBAND] = Math.round((component.centreHz * Layout.FRAME_SAMPLES) / sampleRate);
    routes[route + Layout.KEY] = key;
    const weights = this.bank.weights.data;
    const weight = index * Layout.WEIGHT_FLOATS;
    for (let hop = 0; hop < Layout.HOPS; hop++) {
      weights[weight + hop] = Math.cos(TWO_PI * turnsPerHop * hop);
      weights[weight + Layout.HOPS + hop] = Math.sin(TWO_PI * turnsPerHop * hop);
    }
    weights[weight + Layout.LOWER_SHARE] = component.lowerShare;
    weights[weight + Layout.UPPER_SHARE] = component.upperShare;
    const share = component.lowerBand === component.upperBand ? component.lowerShare + component.upperShare : 1;
    this.whiteLevels[index] = Math.sqrt(NOISE_POWER_PER_HZ * component.powerHz * share) / COMPONENT_DEVIATION;
    this.probesHz.data[index] = component.probeHz;
  }
}
