// Computes the left and right gain of every noise band, by summing the power spectra of the beds and the bursts.
import type { EngineSetup } from "../../engine/engine.js";
import type { Outlet } from "../../engine/places/outlets.js";
import type { TextureWidth } from "../../synthesis/modes/gliding-modes.js";
import type { Colour } from "../parts/colour.js";
import { type GainMix, type MixGains, gainMixer } from "./mix-gains.kernel.js";
import { RIGHT_WEIGHTS, ROW_WEIGHTS } from "./mix-gains.layout.js";
import { StereoWidth } from "./stereo-width.js";

const MAX_BURSTS: number = 40;
/** The beds have a left and a right row for the last update, and two more for the next. */
const BED_ROWS: number = 4;
/** -85 dBFS. */
const SILENT_POWER: number = 3e-9;

/** A noise burst with a linear rise and a two-stage exponential decay. Powers and decays are per step of the band engine. */
export class Burst {
  direct: number = NaN;
  directDecay: number = NaN;
  tail: number = NaN;
  tailDecay: number = NaN;
  /** Its amplitude in the next step, as a share of the full amplitude. The decay begins when this reaches 1. */
  risen: number = NaN;
  risePerStep: number = NaN;
  pan: number = NaN;
  /** Its way to a point of its own, if it has one. */
  outlet: Outlet | null = null;
  waitSteps: number = 0;
  /** An integer that rises with the power. The comparison runs too seldom to be optimised, and would box a double. */
  rank: number = 0;

  constructor(readonly row: number) {}

  /** Call after changing `direct` or `tail`. */
  updateRank(): void {
    this.rank = (Math.min(3.99, Math.sqrt(Math.sqrt(this.direct + this.tail))) * 2 ** 28) | 0;
  }
}

export class NoiseMixer {
  readonly mix: GainMix;
  /** The number of active bursts, which come first in `bursts`. */
  burstCount: number = 0;

  private readonly bursts: Burst[];
  private readonly mixGains: MixGains;
  private readonly width: StereoWidth;
  /** Where the rows of the beds' next powers begin. It alternates with those of the last. */
  private nextBeds: number = 0;
  private rowCount: number = 0;

  constructor(
    { memory, bands }: EngineSetup,
    private readonly blocksPerUpdate: number,
    width: TextureWidth,
  ) {
    const bandCount = bands.centresHz.length;
    const rowCount = BED_ROWS + MAX_BURSTS;
    this.width = new StereoWidth(memory, bands.centresHz, width);
    this.mix = {
      bandCount,
      colours: memory.floats(rowCount * bandCount + 3),
      rows: memory.ints(rowCount),
      weights: memory.floats(ROW_WEIGHTS * rowCount),
      steps: bands.steps,
      blends: this.width.blends,
      left: memory.floats(4 * (bandCount + 3)),
      shared: memory.floats(4 * (bandCount + 3)),
      right: memory.floats(4 * (bandCount + 3)),
    };
    this.mixGains = gainMixer(memory);
    this.bursts = Array.from({ length: MAX_BURSTS }, (_, index) => new Burst((BED_ROWS + index) * bandCount));
  }

  /** Begins an update. The beds crossfade from their last powers to those that are added now. */
  clearBeds(): void {
    const length = 2 * this.mix.bandCount;
    this.nextBeds = length - this.nextBeds;
    this.mix.colours.data.fill(0, this.nextBeds, this.nextBeds + length);
  }

  addBed(colour: Colour): void {
    colour.addTo(this.mix.colours, this.nextBeds, this.nextBeds + this.mix.bandCount);
  }

  /** Skips the crossfade. */
  settleBeds(): void {
    const length = 2 * this.mix.bandCount;
    this.mix.colours.data.copyWithin(length - this.nextBeds, this.nextBeds, this.nextBeds + length);
  }

  /** Returns a burst for the caller to fill in. When all are active, the quietest is stolen. */
  addBurst(colour: Colour): Burst {
    const { bursts } = this;
    let burst = bursts[this.burstCount < MAX_BURSTS ? this.burstCount : 0];
    if (this.burstCount < MAX_BURSTS) this.burstCount++;
    else for (let i = 1; i < MAX_BURSTS; i++) if (bursts[i].rank < burst.rank) burst = bursts[i];
    colour.left = 1;
    colour.right = 0;
    this.mix.colours.data.fill(0, burst.row, burst.row + this.mix.bandCount);
    colour.addTo(this.mix.colours, burst.row, burst.row);
    return burst;
  }

  /** Fills the gains in `mix` for one control block, counted from the last update. */
  advance(block: number): void {
    const { mix, bursts } = this;
    this.width.update();
    this.weighBeds(block);
    this.rowCount = BED_ROWS;
    for (let i = this.burstCount - 1; i >= 0; i--) {
      const burst = bursts[i];
      if (this.advanceBurst(burst)) continue;
      bursts[i] = bursts[--this.burstCount];
      bursts[this.burstCount] = burst;
    }
    this.mixGains(mix, this.rowCount);
  }

  /** Adds a row for the burst, or plays it through its outlet. Returns false if it has ended. */
  private advanceBurst(burst: Burst): boolean {
    if (burst.direct + burst.tail < SILENT_POWER) return false;
    if (burst.waitSteps >= 4) {
      burst.waitSteps -= 4;
      return true;
    }
    const { mix } = this;
    const { outlet } = burst;
    const weights = mix.weights.data;
    const first = ROW_WEIGHTS * this.rowCount;
    // The direct part ends long before the tail, and would become denormal.
    if (burst.direct < 1e-20) burst.direct = 0;
    const pan = outlet === null ? burst.pan * this.width.panScale : 0;
    for (let step = 0; step < 4; step++) {
      let power = 0;
      if (step >= burst.waitSteps && burst.risen < 1) {
        power = burst.risen ** 2 * (burst.direct * burst.directDecay + burst.tail * burst.tailDecay);
        burst.risen += burst.risePerStep;
      } else if (step >= burst.waitSteps) power = (burst.direct *= burst.directDecay) + (burst.tail *= burst.tailDecay);
      weights[first + step] = power * (1 - pan);
      weights[first + RIGHT_WEIGHTS + step] = power * (1 + pan);
    }
    burst.waitSteps = 0;
    burst.updateRank();
    if (outlet === null) mix.rows.data[this.rowCount++] = burst.row;
    else if (!outlet.playBurst(mix.colours, burst.row, mix.weights, first)) burst.outlet = null;
    return true;
  }

  private weighBeds(block: number): void {
    const { bandCount } = this.mix;
    const rows = this.mix.rows.data;
    const weights = this.mix.weights.data;
    for (let row = 0; row < BED_ROWS; row++) {
      const isNext = row < 2;
      rows[row] = row * bandCount + (isNext ? this.nextBeds : -this.nextBeds);
      // Even rows hold the left powers. A width below 1 moves some of each side's power to the other.
      const leftShare = 0.5 + (0.5 - (row & 1)) * this.width.panScale;
      for (let step = 0; step < 4; step++) {
        const crossfade = (4 * block + step + 1) / (4 * this.blocksPerUpdate);
        const weight = isNext ? crossfade : 1 - crossfade;
        weights[ROW_WEIGHTS * row + step] = weight * leftShare;
        weights[ROW_WEIGHTS * row + RIGHT_WEIGHTS + step] = weight * (1 - leftShare);
      }
    }
  }
}
