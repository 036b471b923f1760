// The partials that all voices share: raised-cosine interpolation between timbres, and stiff-string inharmonicity.
import type { Control } from "../../engine/signals.js";
import { nextPowerOfTwo } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Doubles, Floats } from "../../wasm/heap.js";
import type { TimbreData } from "../protocol.js";
import type { PitchTrajectory } from "../voice/pitch-trajectory.js";
import { type PlainPartials, type RetuneKernels, retuneKernels } from "./retune.kernel.js";
import type { RelativePartials } from "./transpose.kernel.js";

/** Kernels work on whole vectors. */
function padded(count: number): number {
  return (count + 3) & ~3;
}

export class LiveTimbre implements RelativePartials, PlainPartials {
  amplitudes!: Floats;
  phases!: Floats;
  plainRatios!: Doubles;
  ratios!: Doubles;
  ratioSteps!: Doubles;
  /** The least ratio from each partial on. It rises even if the ratios do not, so it can be searched for the Nyquist limit. */
  leastRatios!: Floats;
  /** Includes any that are fading out. */
  count: number = 0;
  capacity: number = 0;
  /** Whether any ratio moved in the last hop. */
  isRetuning: boolean = false;

  private readonly kernels: RetuneKernels;
  private readonly amount: Doubles;
  private target!: PlainPartials;
  private targetCount: number = 0;
  private glideHops: number = NaN;
  private hopsLeft: number = NaN;
  private stiffness: number = NaN;

  constructor(
    private readonly memory: Arena,
    private readonly inharmonicity: Control,
    timbre: TimbreData,
  ) {
    this.kernels = retuneKernels(memory);
    this.amount = memory.doubles(1);
    this.stiffness = inharmonicity.value;
    this.glideTo(timbre, 1);
    this.settle(1);
  }

  /** New partials fade in at their final ratios, and removed ones fade out at their present ratios. */
  glideTo({ amplitudes, phases, ratios }: TimbreData, hops: number): void {
    const from = this.count;
    const length = (this.targetCount = ratios.length);
    this.count = Math.max(from, length);
    if (this.count > this.capacity) this.grow();
    this.amplitudes.data.fill(0, from);
    this.phases.data.set(phases.subarray(from), from);
    this.plainRatios.data.set(ratios.subarray(from), from);
    // The padding must not lower the bound on ratios.
    this.plainRatios.data.fill(this.plainRatios.data[this.count - 1], this.count);
    const { target } = this;
    target.amplitudes.data.fill(0).set(amplitudes);
    target.phases.data.set(this.phases.data);
    target.phases.data.set(phases);
    target.plainRatios.data.set(this.plainRatios.data);
    target.plainRatios.data.set(ratios);
    target.plainRatios.data.fill(target.plainRatios.data[this.count - 1], this.count);
    this.glideHops = this.hopsLeft = hops;
    if (length > from) this.snapRatios();
  }

  /** For a note that starts from silence, where nothing can click: skips the rest of a glide of up to `hops`. */
  settle(hops: number): void {
    const isArriving = this.hopsLeft > 0 && this.glideHops <= hops;
    if (isArriving) this.hopsLeft = 1;
    if ((isArriving && this.glide()) || this.isRetuning || this.stiffness !== this.inharmonicity.value) {
      this.stiffness = this.inharmonicity.value;
      this.snapRatios();
    }
  }

  advance(): void {
    const haveMoved = this.hopsLeft > 0 && this.glide();
    const isRetuning = haveMoved || this.stiffness !== this.inharmonicity.value;
    this.stiffness = this.inharmonicity.value;
    if (isRetuning) this.stretch();
    else if (this.isRetuning) this.ratioSteps.data.fill(0);
    this.isRetuning = isRetuning;
  }

  /** Keeps a voice's phases continuous through a hop in which the ratios moved. */
  drift(drifts: Floats, { earlier, later }: PitchTrajectory): void {
    this.amount.data[0] = (earlier.turns + later.turns) / 2;
    this.kernels.drift(drifts, this.ratioSteps, padded(this.count), this.amount);
  }

  /** Tells whether any ratio moved. */
  private glide(): boolean {
    // Each step takes a share of what is left, which traces a raised cosine.
    const before = Math.sin((0.5 * Math.PI * this.hopsLeft) / this.glideHops);
    const after = Math.sin((0.5 * Math.PI * --this.hopsLeft) / this.glideHops);
    this.amount.data[0] = (after * after) / (before * before);
    const haveMoved = this.kernels.glide(this, this.target, padded(this.count), this.amount);
    if (this.hopsLeft === 0) this.count = this.targetCount;
    return haveMoved;
  }

  /** A stiff string's partials lie at n√(1 + Bn²). Dividing by the first keeps the note in tune. */
  private stretch(): void {
    this.amount.data[0] = this.stiffness / (1 + this.stiffness);
    this.kernels.stretch(this, this.leastRatios, padded(this.count), this.amount);
  }

  /** Sets the ratios at once, with no chirp and no phase correction. */
  private snapRatios(): void {
    this.stretch();
    this.ratioSteps.data.fill(0);
    this.isRetuning = false;
  }

  private grow(): void {
    const { memory, target } = this;
    const capacity = (this.capacity = nextPowerOfTwo(Math.max(64, this.count)));
    const floats = (old?: Floats): Floats => carryOver(memory, old, memory.floats(capacity));
    const doubles = (old?: Doubles): Doubles => carryOver(memory, old, memory.doubles(capacity));
    this.amplitudes = floats(this.amplitudes);
    this.phases = floats(this.phases);
    this.plainRatios = doubles(this.plainRatios);
    this.ratios = doubles(this.ratios);
    this.ratioSteps = doubles(this.ratioSteps);
    this.leastRatios = floats(this.leastRatios);
    this.target = {
      amplitudes: floats(target?.amplitudes),
      phases: floats(target?.phases),
      plainRatios: doubles(target?.plainRatios),
    };
  }
}

/** Moves what `old` holds into `grown`, and frees it. */
export function carryOver<Block extends Floats | Doubles>(memory: Arena, old: Block | undefined, grown: Block): Block {
  if (old) {
    grown.data.set(old.data);
    memory.free(old);
  }
  return grown;
}
