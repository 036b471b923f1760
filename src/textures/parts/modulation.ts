// Control-rate modulation: sources (signals, random LFOs and breakpoint envelopes, which a recipe calls controls), and
// the weighted sums that route them to parameters.
import type { Random } from "../../math/random.js";
import { NEPERS_PER_DB, dbToGain } from "../../math/scalars.js";
import type { Amount, DriftRecipe, Level, Points, Weights } from "../format/recipe.js";

export class ModSource {
  value: number = NaN;
  /** The source that weights apply to: this one, or its distance from `origin` in octaves. */
  readonly scaled: ModSource;

  /** Weights apply to the value minus `origin`. */
  constructor(
    readonly origin: number = 0,
    inOctaves: boolean = false,
  ) {
    this.value = origin;
    this.scaled = inOctaves ? new ModSource() : this;
  }
}

export type ModSources = Readonly<Record<string, ModSource>>;

export function findSource(sources: ModSources, name: string): ModSource {
  if (name in sources) return sources[name];
  throw new RangeError(`The texture has no control named "${name}"`);
}

/** A weighted sum of modulation sources. */
export class ModSum {
  value: number = NaN;
  private readonly terms: ModSource[];
  private readonly weights: Float64Array;

  constructor(sources: ModSources, weights: Weights = {}) {
    this.terms = Object.keys(weights).map((name) => findSource(sources, name).scaled);
    this.weights = Float64Array.from(Object.values(weights));
  }

  update(): void {
    const { terms, weights } = this;
    let sum = 0;
    for (let i = 0; i < terms.length; i++) sum += weights[i] * (terms[i].value - terms[i].origin);
    this.value = sum;
  }
}

/** Whatever the modulation, a level is clamped to +12 dBFS and an amount to `MAX_AMOUNT`. */
const MAX_AMPLITUDE: number = 4;
const MAX_AMOUNT: number = 1e6;

/** The present value of an `Amount`, or of a `Level` as an amplitude: never below 0. Velocity scales every level. */
export class ModulatedValue {
  value: number = NaN;
  private readonly base: number;
  private readonly max: number;
  /** The inverse of the ceiling that `maxDb` sets, or 0. */
  private readonly inverseCeiling: number;
  private readonly nepersPerUnit: number;
  private readonly exponent: ModSum;
  private readonly factors: ModSource[];

  constructor(sources: ModSources, recipe: Amount | Level) {
    const isLevel = "db" in recipe;
    this.base = isLevel ? dbToGain(recipe.db) : recipe.value;
    this.max = isLevel ? MAX_AMPLITUDE : MAX_AMOUNT;
    this.inverseCeiling = isLevel && recipe.maxDb !== undefined ? dbToGain(-recipe.maxDb) : 0;
    this.nepersPerUnit = isLevel ? NEPERS_PER_DB : Math.LN2;
    this.exponent = new ModSum(sources, recipe.by);
    this.factors = [...(recipe.times ?? []), ...(isLevel ? ["velocity"] : [])].map((name) => findSource(sources, name));
  }

  update(): void {
    this.exponent.update();
    let value = this.base * Math.exp(this.exponent.value * this.nepersPerUnit);
    if (this.inverseCeiling > 0) value /= Math.sqrt(1 + (value * this.inverseCeiling) ** 2);
    for (let i = 0; i < this.factors.length; i++) value *= this.factors[i].value;
    // NaN fails the comparison too.
    this.value = value > 0 ? Math.min(value, this.max) : 0;
  }
}

/** A random LFO: smoothstep interpolation between random values, at uneven intervals so that it has no period. */
export class Drift extends ModSource {
  private readonly hz: ModulatedValue;
  private readonly depth: ModulatedValue;
  private from: number = NaN;
  private to: number = NaN;
  private phase: number = NaN;
  private rateScale: number = NaN;

  constructor(
    sources: ModSources,
    { hz, times }: DriftRecipe,
    private readonly random: Random,
    private readonly updateSeconds: number,
  ) {
    super();
    this.hz = new ModulatedValue(sources, hz);
    this.depth = new ModulatedValue(sources, { value: 1, times });
  }

  restart(): void {
    this.nextSegment();
    this.nextSegment();
    this.phase = 0;
  }

  advance(): void {
    this.hz.update();
    this.depth.update();
    const phase = this.phase;
    this.value = this.depth.value * (this.from + (this.to - this.from) * phase * phase * (3 - 2 * phase));
    this.phase += this.hz.value * this.rateScale * this.updateSeconds;
    if (this.phase < 1) return;
    this.phase %= 1;
    this.nextSegment();
  }

  private nextSegment(): void {
    const draws = this.random.uniforms(3);
    this.from = this.to;
    this.to = draws[0] - draws[1];
    this.rateScale = 1 / (0.4 + 1.2 * draws[2]);
  }
}

/** A breakpoint envelope over a gesture's progress, with smoothstep interpolation. */
export class Curve extends ModSource {
  private readonly times: Float64Array;
  private readonly values: Float64Array;

  constructor(
    points: Points,
    private readonly progress: ModSource,
  ) {
    super();
    this.times = Float64Array.from(points, ([place]) => place);
    this.values = Float64Array.from(points, ([, height]) => height);
  }

  advance(): void {
    const { times, values } = this;
    const progress = this.progress.value;
    let next = 1;
    while (next < times.length - 1 && times[next] < progress) next++;
    const share = Math.max(0, Math.min(1, (progress - times[next - 1]) / (times[next] - times[next - 1])));
    this.value = values[next - 1] + (values[next] - values[next - 1]) * share * share * (3 - 2 * share);
  }
}
