// All the callers of one bus. Both buses derive theirs from the same table, so a one-off is one of the callers that are heard.
import { Random } from "../../math/random.js";
import type { CallerRecipe } from "../format/recipe.js";
import type { ModSources } from "../parts/modulation.js";
import type { BusContext } from "../parts/part.js";
import { Caller, MAX_CALLERS } from "./caller.js";
import type { OscillatorBank } from "./oscillator-bank.js";
import { TABLE_LENGTH } from "./song.js";
import { Species } from "./species.js";

/** How many one-offs of one kind can overlap. */
const ONE_OFF_CALLERS: number = 8;
/** The buses have the seed's streams 0 and 1. */
const TABLE_STREAM: number = 2;

export class Chorus {
  /** Whether any caller was in the middle of a phrase at the last update. */
  isSinging: boolean = false;

  private readonly species: Species[];
  private readonly callers: Caller[][];
  /** For each kind, the rank from which no caller is singing. */
  private readonly singingEnds: Uint8Array;
  private isStarting: boolean = false;
  /** The callers' clocks have run up to this frame. */
  private horizon: number = NaN;

  constructor(
    private readonly bus: BusContext,
    bank: OscillatorBank,
    signals: ModSources,
    recipes: CallerRecipe[],
    seed: number,
    private readonly isContinuous: boolean,
  ) {
    const random = new Random(seed, TABLE_STREAM);
    // Whole steps, since a draw near 1 would be rounded up to it.
    const table = Float32Array.from({ length: TABLE_LENGTH }, () => Math.floor(random.uniform() * 2 ** 24) / 2 ** 24);
    const length = isContinuous ? MAX_CALLERS : ONE_OFF_CALLERS;
    this.singingEnds = new Uint8Array(recipes.length);
    this.species = recipes.map((recipe) => new Species(bus, signals, recipe));
    this.callers = this.species.map((species, kind) =>
      Array.from(
        { length },
        (_, rank) => new Caller(bus, bank, species, recipes[kind], table, kind, rank, isContinuous),
      ),
    );
  }

  restart(): void {
    const { species, callers, isContinuous } = this;
    this.isStarting = isContinuous;
    this.isSinging = false;
    this.horizon = 0;
    for (let kind = 0; kind < species.length; kind++) {
      species[kind].layer.begin();
      for (let rank = 0; rank < callers[kind].length; rank++) {
        callers[kind][rank].song.end();
        callers[kind][rank].entrance = isContinuous ? "random" : "none";
      }
    }
  }

  update(): void {
    const { species, callers, singingEnds, isContinuous } = this;
    const { events, updateSamples } = this.bus;
    const covered = Math.max(0, this.horizon - events.clock.frame) | 0;
    this.horizon = events.clock.frame + updateSamples;
    this.isSinging = false;
    for (let kind = 0; kind < species.length; kind++) {
      species[kind].update();
      const count = isContinuous ? species[kind].count.value : 0;
      // The nearest caller of the first kind that has any calls with the start.
      if (this.isStarting && count > 0 && species[kind].perSecond.value > 0) {
        callers[kind][0].entrance = "calling";
        this.isStarting = false;
      }
      const end = Math.min(callers[kind].length, Math.max(Math.ceil(count), singingEnds[kind]));
      singingEnds[kind] = 0;
      for (let rank = 0; rank < end; rank++) {
        const caller = callers[kind][rank];
        if (rank < count || caller.song.isSinging) caller.update(covered);
        if (caller.song.isSinging) singingEnds[kind] = rank + 1;
      }
      this.isSinging ||= singingEnds[kind] > 0;
    }
    this.isStarting = false;
  }

  /** The nearest silent caller of one kind calls from the next sample. Kinds are picked in proportion to their counts. */
  call(velocity: number): void {
    const { species, callers } = this;
    if (species.length === 0) return;
    let chosen = 0;
    for (let kind = 0, total = 0; kind < species.length; kind++) {
      species[kind].update();
      // If no kind has any callers, all are equally likely.
      const weight = Math.min(MAX_CALLERS, species[kind].count.value) + 1e-9;
      if (this.bus.random.uniform() * (total += weight) < weight) chosen = kind;
    }
    let rank = 0;
    while (rank < ONE_OFF_CALLERS && callers[chosen][rank].song.isSinging) rank++;
    const caller = callers[chosen][rank % ONE_OFF_CALLERS];
    caller.song.end();
    caller.velocity = velocity;
    caller.entrance = "calling";
    caller.update(0);
    this.singingEnds[chosen] = ONE_OFF_CALLERS;
  }
}
