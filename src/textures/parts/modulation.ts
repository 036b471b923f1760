import { NEPERS_PER_DB, dbToGain } from "../../math/scalars.js";
import type { Random } from "../../math/random.js";
import type { Amount, DriftRecipe, Level, Points, Weights } from "../format/recipe.js";

/** A number that moves the parts of a texture. */
export class Source {
  value: number = NaN;
  /** What weights count: itself, or its octaves from `origin`. */
  readonly counted: Source;

  /** Weights count the value from `origin`. */
  constructor(
    readonly origin: number = 0,
    inOctaves: boolean = false,
  ) {
    this.value = origin;
    this.counted = inOctaves ? new Source() : this;
  }
}

export type Sources = Readonly<Record<string, Source>>;

export function find(sources: Sources, name: string): Source {
  if (name in sources) return sources[name];
  throw new RangeError(`The texture has no control named "${name}"`);
}

/** A weighted sum of controls. */
export class Sum {
  value: number = NaN;
  private readonly terms: Source[];
  private readonly weights: Float64Array;

  constructor(sources: Sources, weights: Weights = {}) {
    this.terms = Object.keys(weights).map((name) => find(sources, name).counted);
    this.weights = Float64Array.from(Object.values(weights));
  }

  update(): void {
    const { terms, weights } = this;
    let sum = 0;
    for (let i = 0; i < terms.length; i++) sum += weights[i] * (terms[i].value - terms[i].origin);
    this.value = sum;
  }
}

/** Whatever the controls do, no level passes +12 dBFS, and no amount this. */
const MAX_AMPLITUDE: number = 4;
const MAX_AMOUNT: number = 1e6;

/** The present value of an `Amount`, or of a `Level` as an amplitude: never below 0. Velocity scales every level. */
export class Quantity {
  value: number = NaN;
  private readonly base: number;
  private readonly max: number;
  /** The inverse of the ceiling that `maxDb` sets, or 0. */
  private readonly squeeze: number;
  private readonly nepersPerUnit: number;
  private readonly exponent: Sum;
  private readonly factors: Source[];

  constructor(sources: Sources, recipe: Amount | Level) {
    const isLevel = "db" in recipe;
    this.base = isLevel ? dbToGain(recipe.db) : recipe.value;
    this.max = isLevel ? MAX_AMPLITUDE : MAX_AMOUNT;
    this.squeeze = isLevel && recipe.maxDb !== undefined ? dbToGain(-recipe.maxDb) : 0;
    this.nepersPerUnit = isLevel ? NEPERS_PER_DB : Math.LN2;
    this.exponent = new Sum(sources, recipe.by);
    this.factors = [...(recipe.times ?? []), ...(isLevel ? ["velocity"] : [])].map((name) => find(sources, name));
  }

  update(): void {
    this.exponent.update();
    let value = this.base * Math.exp(this.exponent.value * this.nepersPerUnit);
    if (this.squeeze > 0) value /= Math.sqrt(1 + (value * this.squeeze) ** 2);
    for (let i = 0; i < this.factors.length; i++) value *= this.factors[i].value;
    // NaN fails the comparison too.
    this.value = value > 0 ? Math.min(value, this.max) : 0;
  }
}

/** Eases from one random height to the next, at uneven intervals, so that it has no period. */
export class Drift extends Source {
  private readonly hz: Quantity;
  private readonly depth: Quantity;
  private from: number = NaN;
  private to: number = NaN;
  private phase: number = NaN;
  private pace: number = NaN;

  constructor(
    sources: Sources,
    { hz, times }: DriftRecipe,
    private readonly dice: Random,
    private readonly updateSeconds: number,
  ) {
    super();
    this.hz = new Quantity(sources, hz);
    this.depth = new Quantity(sources, { value: 1, times });
  }

  restart(): void {
    this.turn();
    this.turn();
    this.phase = 0;
  }

  advance(): void {
    this.hz.update();
    this.depth.update();
    const phase = this.phase;
    this.value = this.depth.value * (this.from + (this.to - this.from) * phase * phase * (3 - 2 * phase));
    this.phase += this.hz.value * this.pace * this.updateSeconds;
    if (this.phase < 1) return;
    this.phase %= 1;
    this.turn();
  }

  private turn(): void {
    const rolled = this.dice.roll(3);
    this.from = this.to;
    this.to = rolled[0] - rolled[1];
    this.pace = 1 / (0.4 + 1.2 * rolled[2]);
  }
}

/** Eases through its points as a gesture goes on. */
export class Curve extends Source {
  private readonly places: Float64Array;
  private readonly heights: Float64Array;

  constructor(
    points: Points,
    private readonly progress: Source,
  ) {
    super();
    this.places = Float64Array.from(points, ([place]) => place);
    this.heights = Float64Array.from(points, ([, height]) => height);
  }

  advance(): void {
    const { places, heights } = this;
    const progress = this.progress.value;
    let next = 1;
    while (next < places.length - 1 && places[next] < progress) next++;
    const share = Math.max(0, Math.min(1, (progress - places[next - 1]) / (places[next] - places[next - 1])));
    this.value = heights[next - 1] + (heights[next] - heights[next - 1]) * share * share * (3 - 2 * share);
  }
}
