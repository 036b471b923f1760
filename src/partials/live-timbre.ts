import type { Control } from "../engine/signals.js";
import type { Arena } from "../kernels/arena.js";
import type { Doubles, Floats } from "../kernels/heap.js";
import type { RelativePartials } from "../kernels/transpose.js";
import { nextPowerOfTwo } from "../math/scalars.js";
import type { TimbreData } from "./protocol.js";

/** The partials that all voices share, as they glide from one edit to the next and are stretched by inharmonicity. */
export class LiveTimbre implements RelativePartials {
  ratios: Doubles;
  ratioSteps: Floats;
  amplitudes: Floats;
  phases: Floats;
  /** The ratios of a hop ago, if `isRetuning`. */
  lastRatios: Float64Array = new Float64Array(0);
  /** For each partial, the least ratio from there on: a bound on how many can be heard, though ratios need not rise. */
  leastRatios: Float32Array = new Float32Array(0);
  /** Includes any that are fading out. */
  count: number = 0;
  capacity: number = 0;
  /** Some ratio moved in the last hop. */
  isRetuning: boolean = false;

  private plainRatios: Float64Array = new Float64Array(0);
  private target: TimbreData;
  private glideHops: number = NaN;
  private hopsLeft: number = NaN;
  private stiffness: number = NaN;

  constructor(
    private readonly memory: Arena,
    private readonly inharmonicity: Control,
    timbre: TimbreData,
  ) {
    this.ratios = memory.doubles(0);
    this.ratioSteps = memory.floats(0);
    this.amplitudes = memory.floats(0);
    this.phases = memory.floats(0);
    this.target = timbre;
    this.glideTo(timbre, 1);
    this.settle();
  }

  /** New partials fade in where they belong, and dropped ones fade out where they are. */
  glideTo(target: TimbreData, hops: number): void {
    const from = this.count;
    this.count = Math.max(from, target.ratios.length);
    if (this.count > this.capacity) this.grow();
    this.amplitudes.data.fill(0, from);
    this.phases.data.set(target.phases.subarray(from), from);
    this.plainRatios.set(target.ratios.subarray(from), from);
    this.target = target;
    this.glideHops = this.hopsLeft = Math.max(1, Math.round(hops));
    if (this.count > from) this.stretch(from, false);
  }

  /** For a note that breaks a silence: what is left of a glide no longer than `hops` is skipped, as nothing can click. */
  settle(hops: number = Infinity): void {
    const isArriving = this.hopsLeft > 0 && this.glideHops <= hops;
    if (isArriving) {
      this.hopsLeft = 0;
      this.count = this.target.ratios.length;
      this.amplitudes.data.set(this.target.amplitudes);
      this.phases.data.set(this.target.phases);
      this.plainRatios.set(this.target.ratios);
    }
    if (isArriving || this.isRetuning || this.stiffness !== this.inharmonicity.value) {
      this.stiffness = this.inharmonicity.value;
      this.stretch(0, false);
      this.isRetuning = false;
    }
  }

  /** Moves on by a hop. */
  advance(): void {
    const haveMoved = this.hopsLeft > 0 && this.glide();
    const isRetuning = haveMoved || this.stiffness !== this.inharmonicity.value;
    this.stiffness = this.inharmonicity.value;
    if (isRetuning) this.stretch(0, true);
    else if (this.isRetuning) this.ratioSteps.data.fill(0);
    this.isRetuning = isRetuning;
  }

  /** Tells whether any ratio moved. */
  private glide(): boolean {
    // Each step takes a share of what is left, which traces a raised cosine.
    const before = Math.sin((0.5 * Math.PI * this.hopsLeft) / this.glideHops);
    const after = Math.sin((0.5 * Math.PI * --this.hopsLeft) / this.glideHops);
    const left = (after * after) / (before * before);
    const { target, plainRatios } = this;
    const amplitudes = this.amplitudes.data;
    const phases = this.phases.data;
    const length = target.ratios.length;
    let haveMoved = false;
    for (let i = 0; i < length; i++) {
      amplitudes[i] = target.amplitudes[i] + left * (amplitudes[i] - target.amplitudes[i]);
      const turns = phases[i] - target.phases[i];
      phases[i] = target.phases[i] + left * (turns - Math.floor(turns + 0.5));
      if (plainRatios[i] === target.ratios[i]) continue;
      plainRatios[i] = target.ratios[i] + left * (plainRatios[i] - target.ratios[i]);
      haveMoved = true;
    }
    for (let i = length; i < this.count; i++) amplitudes[i] *= left;
    if (this.hopsLeft === 0) this.count = length;
    return haveMoved;
  }

  /** A stiff string's partials lie at n√(1 + Bn²). Dividing by the first keeps the note in tune. */
  private stretch(from: number, isStep: boolean): void {
    const { plainRatios, lastRatios, leastRatios, stiffness } = this;
    const ratios = this.ratios.data;
    const steps = this.ratioSteps.data;
    const share = stiffness / (1 + stiffness);
    let least = Infinity;
    for (let i = this.count - 1; i >= 0; i--) {
      if (i >= from) {
        const plain = plainRatios[i];
        const ratio = share === 0 ? plain : plain * Math.sqrt(1 + share * (plain * plain - 1));
        lastRatios[i] = isStep ? ratios[i] : ratio;
        steps[i] = ratio - lastRatios[i];
        ratios[i] = ratio;
      }
      if (ratios[i] < least) least = ratios[i];
      leastRatios[i] = least;
    }
  }

  private grow(): void {
    const { memory } = this;
    const capacity = (this.capacity = nextPowerOfTwo(Math.max(64, this.count)));
    const moved = <Block extends Floats | Doubles>(old: Block, grown: Block): Block => {
      grown.data.set(old.data);
      memory.free(old);
      return grown;
    };
    this.ratios = moved(this.ratios, memory.doubles(capacity));
    this.ratioSteps = moved(this.ratioSteps, memory.floats(capacity));
    this.amplitudes = moved(this.amplitudes, memory.floats(capacity));
    this.phases = moved(this.phases, memory.floats(capacity));
    const plainRatios = new Float64Array(capacity);
    plainRatios.set(this.plainRatios);
    this.plainRatios = plainRatios;
    this.lastRatios = new Float64Array(capacity);
    this.leastRatios = new Float32Array(capacity);
  }
}
