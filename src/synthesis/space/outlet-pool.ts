// Voice allocation for the single sounds of a texture. The loudest each get a point of their own, and the rest join the bed.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import type { Outlet, OutletNoise, Outlets } from "../../engine/places/outlets.js";
import type { Space, Spot } from "../../engine/places/placement.js";
import type { Floats } from "../../wasm/heap.js";
import { StereoView } from "../../wasm/stereo-view.js";
import { RIGHT_SIDE } from "../modes/gliding.layout.js";

const MAX_HITS: number = 6;
const MAX_CALLS: number = 32;
/** The time constant with which the loudest hit is forgotten. */
const MEMORY_SECONDS: number = 0.1;
/** A sound may begin this long after its outlet opens. */
const HOLD_SECONDS: number = 0.008;
/** A burst joins the bed 25 dB below its peak. */
const RELEASE_POWER: number = 0.003;
const STEPS: number = 4;
const MONO: { value: number } = { value: 0 };

function addBlock(sum: Float32Array, samples: Float32Array): void {
  for (let i = 0; i < CONTROL_BLOCK_SAMPLES; i++) sum[i] += samples[i];
}

class PointOutlet implements Outlet {
  readonly point: Float64Array = new Float64Array(3);
  readonly samples: Floats;
  spot: Spot | null = null;
  isCall: boolean = false;
  heldBlocks: number = 0;
  peakPower: number = NaN;
  /** Whether the noise has more to play, and whether it has been rendered for this control block. */
  isRinging: boolean = false;
  hasNoise: boolean = false;
  private noise: OutletNoise | null = null;

  constructor(private readonly pool: OutletPool) {
    this.samples = pool.setup.memory.floats(2 * RIGHT_SIDE);
  }

  write(): Floats {
    if (this.heldBlocks < 2) this.heldBlocks = 2;
    return this.samples;
  }

  follow(point: Float64Array): void {
    const { space, holdBlocks } = this.pool;
    this.heldBlocks = holdBlocks;
    if (space.revisit(point)) this.spot?.glideTo(space.point);
  }

  playBurst(colours: Floats, row: number, powers: Floats, first: number): boolean {
    if (this.noise === null) this.createNoise();
    this.pool.setGains(colours.data, row, powers.data, first);
    this.renderNoise(false);
    const power = powers.data[first + STEPS - 1];
    this.peakPower = Math.max(this.peakPower, power);
    return power >= RELEASE_POWER * this.peakPower;
  }

  renderNoise(isSilent: boolean): void {
    const noise = this.noise as OutletNoise;
    const { gains, setup } = this.pool;
    if (isSilent) gains.data.fill(0);
    noise.shape(setup.spectrum);
    this.isRinging = noise.render(gains, MONO);
    this.hasNoise = true;
    addBlock(this.write().data, noise.left.data);
  }

  private createNoise(): void {
    this.noise = this.pool.createNoise();
    // Its first block would sound as if the burst had always been there.
    this.renderNoise(true);
  }
}

export class OutletPool implements Outlets {
  amplitude: number = NaN;
  count: number = 0;
  readonly holdBlocks: number;
  /** Scratch space, laid out like `BandGains.steps`. */
  readonly gains: Floats;

  /** Those that are open come first. They are made as they are needed. */
  private readonly outlets: PointOutlet[] = [];
  private readonly amplitudes: Float64Array = new Float64Array(STEPS);
  private readonly magnitudes: StereoView;
  private readonly forgetting: number;
  private hits: number = 0;
  private loudest: number = NaN;

  constructor(
    readonly setup: EngineSetup,
    readonly space: Space,
    readonly createNoise: () => OutletNoise,
  ) {
    const blockSeconds = CONTROL_BLOCK_SAMPLES / setup.sampleRate;
    this.holdBlocks = Math.ceil(HOLD_SECONDS / blockSeconds) + 3;
    this.forgetting = Math.exp(-blockSeconds / MEMORY_SECONDS);
    this.gains = setup.memory.floats(STEPS * setup.bands.centresHz.length);
    this.magnitudes = new StereoView(setup.memory.floats(2 * RIGHT_SIDE), RIGHT_SIDE, CONTROL_BLOCK_SAMPLES);
    this.loudest = 0;
  }

  get isInUse(): boolean {
    return this.space.isResolved;
  }

  open(point: Float64Array, staysPut: boolean, isCall: boolean): Outlet | null {
    const { outlets, space, hits } = this;
    if (!space.isResolved) return null;
    if (!staysPut) point.fill(NaN);
    if (!isCall) this.loudest = Math.max(this.loudest, this.amplitude);
    // The fewer are left, the nearer a hit must come to the loudest.
    const isRefused = hits === MAX_HITS || this.amplitude < this.loudest * (hits / MAX_HITS) ** 2;
    if (isCall ? this.count - hits === MAX_CALLS : isRefused) return null;
    if (this.count === outlets.length) outlets.push(new PointOutlet(this));
    const outlet = outlets[this.count++];
    space.revisit(point);
    for (let axis = 0; axis < 3; axis++) outlet.point[axis] = point[axis];
    outlet.spot = space.openSpot();
    outlet.isCall = isCall;
    outlet.peakPower = 0;
    outlet.samples.data.fill(0);
    outlet.heldBlocks = this.holdBlocks;
    if (!isCall) this.hits++;
    return outlet;
  }

  /** For a burst: the product of its colour, its power in each step, and the bands. */
  setGains(colours: Float32Array, row: number, powers: Float32Array, first: number): void {
    const { steps, centresHz } = this.setup.bands;
    const gains = this.gains.data;
    const { data } = steps;
    const { amplitudes } = this;
    for (let step = 0; step < STEPS; step++) amplitudes[step] = Math.sqrt(powers[first + step]);
    for (let band = 0, at = 0; band < centresHz.length; band++) {
      const gain = Math.sqrt(colours[row + band]);
      for (let step = 0; step < STEPS; step++, at++) gains[at] = gain * amplitudes[step] * data[at];
    }
  }

  startBlock(): void {
    const { outlets } = this;
    // The offset keeps denormal numbers out.
    this.loudest = this.loudest * this.forgetting + 1e-20;
    for (let i = this.count - 1; i >= 0; i--) {
      const outlet = outlets[i];
      outlet.samples.data.fill(0);
      outlet.hasNoise = false;
      if (--outlet.heldBlocks > 0) continue;
      if (!outlet.isCall) this.hits--;
      outlets[i] = outlets[--this.count];
      outlets[this.count] = outlet;
    }
  }

  finishNoise(): void {
    const { outlets } = this;
    for (let i = 0; i < this.count; i++) if (outlets[i].isRinging && !outlets[i].hasNoise) outlets[i].renderNoise(true);
  }

  measure(output: StereoView): StereoView {
    const { left, right } = this.magnitudes.fresh();
    left.set(output.fresh().left);
    right.set(output.right);
    for (let index = 0; index < this.count; index++) {
      const samples = this.outlets[index].samples.data;
      for (let i = 0; i < CONTROL_BLOCK_SAMPLES; i++) {
        left[i] = Math.abs(left[i]) + Math.abs(samples[i]);
        right[i] = Math.abs(right[i]) + Math.abs(samples[i]);
      }
    }
    return this.magnitudes;
  }

  deliver(gains: Float32Array, first: number, end: number): void {
    for (let index = 0; index < this.count; index++) {
      const { spot } = this.outlets[index];
      const samples = this.outlets[index].samples.data;
      const block = (spot as Spot).write();
      for (let i = first; i < end; i++) block[i] += gains[i] * samples[i];
    }
  }

  clear(): void {
    this.count = this.hits = 0;
  }
}
