// The checks of one layer, or of one kind of caller. Its curves and drifts become controls in the order in which they
// are checked, so none can depend on itself.
import { checkChoice, checkList, checkNumber } from "../../math/checks.js";
import {
  type Check,
  type Fields,
  checkUnused,
  listOf,
  namedOf,
  number,
  objectOf,
  optional,
  orNumber,
  pairOf,
  points,
  range,
  withDefault,
  word,
} from "./field-checks.js";
import type * as Recipe from "./recipe.js";

export const SHARED_CONTROLS: readonly string[] = ["intensity", "width", "velocity", "duration"];
/** The control that is always 1. A recipe may give the name to a control of its own, as version 1 allowed. */
const FIXED: string = "fixed";

const upTo = (max: number): Check<number | undefined> => optional(number(0, max));

export class PartChecks {
  private readonly controls: string[];

  constructor(
    signals: string[],
    private readonly colour: Check<Recipe.Points>,
  ) {
    this.controls = [...SHARED_CONTROLS, ...signals];
  }

  amount(min: number, max: number): Check<Recipe.Amount> {
    const long = objectOf<Recipe.Amount>({ value: number(min, max), by: this.weights(), times: this.times() });
    return orNumber(number(min, max), (value) => ({ value }), long);
  }

  layer(): Fields<Recipe.LayerRecipe> {
    const { colour } = this;
    const part = this.part();
    const hz = this.amount(20, 20000);
    const timing = { at: optional(this.amount(0, 600)), seconds: optional(this.amount(0.001, 600)) };
    return {
      drifts: this.drifts(),
      beds: listOf(12, objectOf({ ...part, colour, pitch: this.weights() })),
      whistles: listOf(6, objectOf({ ...part, hz, q: number(0.5, 2000) })),
      tones: listOf(6, objectOf({ ...part, hz, ...timing, ...this.timbre() })),
      showers: listOf(8, objectOf({ ...this.hit(), perSecond: this.amount(0, 8000), clustering: upTo(0.9) })),
      marks: listOf(4, objectOf({ ...part, type: word, peakOf: optional(this.control()) })),
      air: this.air(),
    };
  }

  gesture(): Fields<Recipe.GestureRecipe> {
    return {
      curves: this.declared(points(number(0, 1), number(-100, 100))),
      ...this.layer(),
      seconds: this.amount(0.001, 600),
      opening: listOf(16, objectOf({ ...this.hit(), at: optional(this.amount(0, 600)) })),
    };
  }

  caller(): Fields<Recipe.CallerRecipe> {
    const syllable = objectOf<Recipe.SyllableRecipe>({
      hz: range(20, 20000),
      seconds: range(0.002, 60),
      gap: optional(range(0.001, 60)),
      db: optional(number(-60, 12)),
      repeats: optional(range(1, 500)),
      stepOctaves: optional(number(-1, 1)),
      stepDb: optional(number(-12, 12)),
      glideSpread: upTo(2),
      ...this.timbre(),
    });
    const section = objectOf<Recipe.SectionRecipe>({
      count: optional(range(1, 32)),
      syllables: (path, value) => checkList(path, value, 0, 12, syllable),
    });
    return {
      drifts: this.drifts(),
      type: optional(word),
      count: this.amount(0, 32),
      perSecond: this.amount(0, 50),
      regularity: upTo(1),
      bout: optional(objectOf({ seconds: range(0.1, 600), restSeconds: this.amount(0, 600) })),
      ...this.part(),
      scatter: upTo(1),
      falloffDb: upTo(12),
      pitch: this.weights(),
      pitchSpread: upTo(2),
      tempo: this.weights(),
      tempoSpread: upTo(2),
      phrase: listOf(8, section),
      stock: optional(number(1, 32)),
      variation: upTo(1),
      hit: optional(objectOf(this.hitSound())),
      air: this.air(),
    };
  }

  private control(): Check<string> {
    return (path, name) => checkChoice(path, name, [...this.controls, FIXED]);
  }

  private declared<Item>(check: Check<Item>): Check<Record<string, Item> | undefined> {
    return optional(
      namedOf(16, (path, value, name) => {
        const item = check(path, value);
        this.controls.push(checkUnused(path, name, this.controls));
        return item;
      }),
    );
  }

  private weights(): Check<Recipe.Weights | undefined> {
    const weight = number(-120, 120);
    const fixed: Check<number> = (path, value) => {
      if (!this.controls.includes(FIXED)) return weight(path, value);
      throw new TypeError(`${path} must be an object while a control is named "${FIXED}"`);
    };
    const named = namedOf(12, (path, value, name) => weight(path, this.control()(path, name) && value));
    return optional(orNumber<Recipe.Weights>(fixed, (value) => ({ [FIXED]: value }), named));
  }

  private times(): Check<string[] | undefined> {
    return listOf(6, this.control());
  }

  private drifts(): Check<Record<string, Recipe.DriftRecipe> | undefined> {
    return this.declared(objectOf({ hz: this.amount(0, 90), times: this.times() }));
  }

  private air(): Check<Recipe.AirRecipe | undefined> {
    return optional(objectOf({ metres: this.amount(0, 100000), metresPerSecond: upTo(1000) }));
  }

  private part(): Fields<Recipe.PartRecipe> {
    const db = number(-120, 0);
    const long = objectOf<Recipe.Level>({
      db,
      by: this.weights(),
      times: this.times(),
      maxDb: optional(number(-120, 12)),
    });
    return { level: orNumber(db, (value) => ({ db: value }), long), pan: this.weights() };
  }

  private hit(): Fields<Recipe.HitRecipe> {
    return { ...this.part(), type: optional(word), scatter: withDefault(0, number(0, 1)), ...this.hitSound() };
  }

  private hitSound(): Fields<Recipe.HitSoundRecipe> {
    const ring = objectOf<Recipe.RingRecipe>({
      count: withDefault(1, number(0, 12)),
      hz: range(20, 20000),
      pitch: this.weights(),
      db: withDefault(0, number(-120, 12)),
      dbPerOctave: withDefault(0, number(-24, 3)),
      q: (path, q) => (q === "bubble" ? q : checkNumber(path, q, 0.5, 2000)),
      rising: upTo(1),
    });
    const burst = objectOf<Recipe.BurstRecipe>({
      colour: this.colour,
      pitch: this.weights(),
      octaves: withDefault(0, number(0, 4)),
      seconds: range(0.0001, 2),
      tail: withDefault([-120, 0.0001], pairOf(number(-120, 0), number(0.0001, 2))),
      riseSeconds: upTo(2),
      rippleDb: upTo(12),
      tiltDb: upTo(6),
    });
    return {
      rangeDb: withDefault(0, number(0, 60)),
      spreadDb: upTo(20),
      burst: optional(burst),
      rings: listOf(3, ring),
    };
  }

  private timbre(): Fields<Recipe.TimbreRecipe> {
    const pulses = objectOf<Recipe.PulsesRecipe>({
      perSecond: this.amount(0.1, 1000),
      duty: optional(number(0.02, 1)),
      rise: optional(number(0.01, 0.99)),
      depth: upTo(1),
      octaves: optional(number(-1, 1)),
    });
    return {
      glide: optional(points(number(0, 1), number(-4, 4))),
      envelope: optional(points(number(0, 1), number(0, 1))),
      harmonics: listOf(15, number(-120, 40)),
      pulses: optional(pulses),
      vibrato: optional(objectOf({ hz: number(0.1, 300), octaves: number(0, 1) })),
      flutter: optional(objectOf({ hz: number(0.1, 300), octaves: upTo(1), db: upTo(24) })),
      noise: optional(objectOf({ share: number(0, 1), hz: number(10, 8000) })),
    };
  }
}
