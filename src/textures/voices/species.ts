// What the callers of one kind share: their recipe in the engine's units, and its controls.
import { NEPERS_PER_DB } from "../../math/scalars.js";
import type { CallerRecipe, HitRecipe, Range, SyllableRecipe, Weights } from "../format/recipe.js";
import { Hit } from "../parts/hit.js";
import { Layer } from "../parts/layer.js";
import { ModSource, type ModSources, ModSum, ModulatedValue } from "../parts/modulation.js";
import { type BusContext, Part } from "../parts/part.js";
import { Timbre } from "./timbre.js";

/** A range whose value for a draw `u`, from 0 to 1, is `low * exp(span * u)`. */
export class LogRange {
  readonly low: number;
  readonly span: number;

  constructor([low, high]: Range) {
    this.low = low;
    this.span = Math.log(high / low);
  }
}

export class Syllable {
  readonly hz: LogRange;
  readonly seconds: LogRange;
  readonly gap: LogRange;
  readonly repeats: LogRange;
  readonly nepers: number;
  readonly stepNepers: number;
  readonly stepOctaves: number;
  readonly glideSpread: number;

  constructor(
    readonly timbre: Timbre,
    recipe: SyllableRecipe,
  ) {
    this.hz = new LogRange(recipe.hz);
    this.seconds = new LogRange(recipe.seconds);
    this.gap = new LogRange(recipe.gap ?? [0.02, 0.02]);
    this.repeats = new LogRange(recipe.repeats ?? [1, 1]);
    this.nepers = (recipe.db ?? 0) * NEPERS_PER_DB;
    this.stepNepers = (recipe.stepDb ?? 0) * NEPERS_PER_DB;
    this.stepOctaves = recipe.stepOctaves ?? 0;
    this.glideSpread = recipe.glideSpread ?? 0;
  }
}

export class Section {
  constructor(
    readonly count: LogRange,
    readonly syllables: Syllable[],
  ) {}
}

export class Species extends Part {
  declare readonly level: ModulatedValue;
  declare readonly pan: ModSum;
  readonly type: string | undefined;
  readonly count: ModulatedValue;
  readonly perSecond: ModulatedValue;
  readonly pitch: ModSum;
  readonly tempo: ModSum;
  readonly boutSeconds: LogRange;
  /** Null if the callers never rest. */
  readonly restSeconds: ModulatedValue | null;
  readonly sections: Section[];
  readonly stock: number;
  readonly variation: number;
  /** The hit of each call, and the controls through which a caller gives it an amplitude and a pitch in octaves. */
  readonly hit: Hit | null;
  readonly hitGain: ModSource = new ModSource(1);
  readonly hitPitch: ModSource = new ModSource();
  /** It has no parts, and holds the drifts and the air. */
  readonly layer: Layer;

  constructor(bus: BusContext, signals: ModSources, recipe: CallerRecipe) {
    const layer = new Layer(bus, signals, { drifts: recipe.drifts, air: recipe.air });
    const { sources, air } = layer;
    super(bus, sources, recipe, air);
    const { bout, phrase = [], hit } = recipe;
    this.layer = layer;
    this.type = recipe.type;
    this.count = new ModulatedValue(sources, recipe.count);
    this.perSecond = new ModulatedValue(sources, recipe.perSecond);
    this.pitch = new ModSum(sources, recipe.pitch);
    this.tempo = new ModSum(sources, recipe.tempo);
    this.boutSeconds = new LogRange(bout?.seconds ?? [1, 1]);
    this.restSeconds = bout ? new ModulatedValue(sources, bout.restSeconds) : null;
    this.stock = Math.round(recipe.stock ?? 4);
    this.variation = recipe.variation ?? 0.5;
    const syllableOf = (syllable: SyllableRecipe): Syllable =>
      new Syllable(new Timbre(sources, syllable, air), syllable);
    this.sections = phrase
      .filter(({ syllables }) => syllables.length > 0)
      .map(({ count = [1, 1], syllables }) => new Section(new LogRange(count), syllables.map(syllableOf)));
    // No recipe can give a control a name that begins with a dollar sign.
    const pitched = <Sound extends { pitch?: Weights }>(sound: Sound): Sound => ({
      ...sound,
      pitch: { ...sound.pitch, $pitch: 1 },
    });
    const hitRecipe: HitRecipe | undefined = hit && {
      ...hit,
      level: { db: 0, times: ["$gain"] },
      scatter: 0,
      burst: hit.burst && pitched(hit.burst),
      rings: hit.rings?.map(pitched),
    };
    const hitSources = { ...sources, $gain: this.hitGain, $pitch: this.hitPitch };
    this.hit = hitRecipe ? new Hit(bus, hitSources, hitRecipe, air) : null;
  }

  update(): void {
    this.layer.update();
    this.updateLevelAndPan();
    this.count.update();
    this.perSecond.update();
    this.pitch.update();
    this.tempo.update();
    this.restSeconds?.update();
  }
}
