import type { EngineSetup } from "../../engine/engine.js";
import type { Colour } from "../parts/colour.js";
import { type GainMix, type MixGains, gainMixer } from "./mix-gains.kernel.js";
import { RIGHT_WEIGHTS, ROW_WEIGHTS } from "./mix-gains.layout.js";

const MAX_BURSTS: number = 40;
/** Left and right, at the last update and at the next. */
const BED_ROWS: number = 4;
/** -85 dBFS. */
const SILENT_POWER: number = 3e-9;

/** Noise that dies away in two parts. Powers and decays are per step of the band engine. */
export class Burst {
  snap: number = NaN;
  snapDecay: number = NaN;
  tail: number = NaN;
  tailDecay: number = NaN;
  pan: number = NaN;
  waitSteps: number = 0;
  /** Rises with its power. Bursts are compared too seldom for that code to be compiled, where fractions would be boxed. */
  rank: number = 0;

  constructor(readonly row: number) {}

  /** Call after changing `snap` or `tail`. */
  updateRank(): void {
    this.rank = (Math.min(3.99, Math.sqrt(Math.sqrt(this.snap + this.tail))) * 2 ** 28) | 0;
  }
}

/** The gain of every band on each side, from the beds and bursts that sound there. */
export class NoiseField {
  readonly mix: GainMix;
  /** The first so many of `bursts` sound. */
  burstCount: number = 0;

  private readonly bursts: Burst[];
  private readonly mixGains: MixGains;
  /** Where the rows of the beds' next powers begin. It alternates with those of the last. */
  private nextBeds: number = 0;

  constructor(
    { memory, bands }: EngineSetup,
    private readonly ticksPerUpdate: number,
  ) {
    const bandCount = bands.centresHz.length;
    const rowCount = BED_ROWS + MAX_BURSTS;
    this.mix = {
      bandCount,
      colours: memory.floats(rowCount * bandCount),
      rows: memory.ints(rowCount),
      weights: memory.floats(ROW_WEIGHTS * rowCount),
      steps: bands.steps,
      left: memory.floats(4 * (bandCount + 3)),
      right: memory.floats(4 * (bandCount + 3)),
    };
    this.mixGains = gainMixer(memory);
    this.bursts = Array.from({ length: MAX_BURSTS }, (_, index) => new Burst((BED_ROWS + index) * bandCount));
  }

  /** Begins an update. The beds glide from what they were to what is added now. */
  clearBeds(): void {
    const length = 2 * this.mix.bandCount;
    this.nextBeds = length - this.nextBeds;
    this.mix.colours.data.fill(0, this.nextBeds, this.nextBeds + length);
  }

  addBed(colour: Colour): void {
    colour.addTo(this.mix.colours.data, this.nextBeds, this.nextBeds + this.mix.bandCount);
  }

  /** Skips the glide. */
  settleBeds(): void {
    const length = 2 * this.mix.bandCount;
    this.mix.colours.data.copyWithin(length - this.nextBeds, this.nextBeds, this.nextBeds + length);
  }

  /** A burst for the caller to fill in. When all are busy, the quietest gives way. */
  addBurst(colour: Colour): Burst {
    const { bursts } = this;
    let burst = bursts[this.burstCount < MAX_BURSTS ? this.burstCount : 0];
    if (this.burstCount < MAX_BURSTS) this.burstCount++;
    else for (let i = 1; i < MAX_BURSTS; i++) if (bursts[i].rank < burst.rank) burst = bursts[i];
    colour.left = 1;
    colour.right = 0;
    colour.addTo(this.mix.colours.data.fill(0, burst.row, burst.row + this.mix.bandCount), burst.row, burst.row);
    return burst;
  }

  /** Fills `mix.left` and `mix.right` for one tick, counted from the last update. */
  advance(tick: number): void {
    const { mix, bursts } = this;
    this.weighBeds(tick);
    const rows = mix.rows.data;
    const weights = mix.weights.data;
    let rowCount = BED_ROWS;
    for (let i = this.burstCount - 1; i >= 0; i--) {
      const burst = bursts[i];
      if (burst.snap + burst.tail < SILENT_POWER) {
        bursts[i] = bursts[--this.burstCount];
        bursts[this.burstCount] = burst;
      } else if (burst.waitSteps >= 4) burst.waitSteps -= 4;
      else {
        // The snap dies long before the tail, and would sink into the denormal numbers.
        if (burst.snap < 1e-20) burst.snap = 0;
        for (let step = 0; step < 4; step++) {
          const power = step < burst.waitSteps ? 0 : (burst.snap *= burst.snapDecay) + (burst.tail *= burst.tailDecay);
          weights[ROW_WEIGHTS * rowCount + step] = power * (1 - burst.pan);
          weights[ROW_WEIGHTS * rowCount + RIGHT_WEIGHTS + step] = power * (1 + burst.pan);
        }
        burst.waitSteps = 0;
        burst.updateRank();
        rows[rowCount++] = burst.row;
      }
    }
    this.mixGains(mix, rowCount);
  }

  private weighBeds(tick: number): void {
    const { bandCount } = this.mix;
    const rows = this.mix.rows.data;
    const weights = this.mix.weights.data;
    for (let side = 0; side < 2; side++) {
      rows[side] = this.nextBeds + side * bandCount;
      rows[2 + side] = (2 + side) * bandCount - this.nextBeds;
      for (let step = 0; step < 4; step++) {
        const arrived = (4 * tick + step + 1) / (4 * this.ticksPerUpdate);
        weights[ROW_WEIGHTS * side + RIGHT_WEIGHTS * side + step] = arrived;
        weights[ROW_WEIGHTS * (2 + side) + RIGHT_WEIGHTS * side + step] = 1 - arrived;
      }
    }
  }
}
