// Checks a recipe. These limits, with those that the engine applies as it plays, keep any recipe within real time.
import { checkBoolean, checkChoice, checkList, checkNumber, checkObject, describe } from "../math/checks.js";
import type * as Recipe from "./format/recipe.js";
import { textureInfo } from "./protocol.js";

type Check<Value> = (path: string, value: unknown) => Value;
type Fields<Shape> = { [Name in keyof Shape]-?: Check<Shape[Name]> };

/** A texture's signals are also its options, and these names are taken. */
const RESERVED: readonly string[] = [
  ...["context", "volume", "mute", "seed", "gains", "spectrum", "onerror", "onstop", "onevent", "fadeIn", "fadeOut"],
  ...["recipe", "preset"],
];
const SHARED_CONTROLS: readonly string[] = ["intensity", "width", "velocity", "duration"];
/** The control that is always 1. A recipe may give the name to a control of its own, as version 1 allowed. */
const FIXED: string = "fixed";
const UNITS: readonly Recipe.SignalRecipe["units"][] = [
  "number",
  "normalRange",
  "positive",
  "gain",
  "cents",
  "frequency",
  "time",
];
/** A narrower colour could fall between the steps of its table. */
const MIN_COLOUR_RATIO: number = 1.02;

function number(min: number, max: number): Check<number> {
  return (path, value) => checkNumber(path, value, min, max);
}

function optional<Value>(check: Check<Value>): Check<Value | undefined> {
  return (path, value) => (value === undefined ? undefined : check(path, value));
}

function withDefault<Value>(usual: unknown, check: Check<Value>): Check<Value> {
  return (path, value) => check(path, value === undefined ? usual : value);
}

/** A plain number is a fixed value. It is checked under its own path, and written out in the long form. */
function orNumber<Value>(plain: Check<number>, expand: (value: number) => Value, check: Check<Value>): Check<Value> {
  return (path, value) => (typeof value === "number" ? expand(plain(path, value)) : check(path, value));
}

function listOf<Item>(max: number, check: Check<Item>): Check<Item[] | undefined> {
  return optional((path, value) => checkList(path, value, 0, max, check));
}

function pairOf(first: Check<number>, second: Check<number>): Check<[number, number]> {
  return (path, value) => {
    const [a, b] = checkList(path, value, 2, 2, (_, item) => item);
    return [first(`${path}[0]`, a), second(`${path}[1]`, b)];
  };
}

function range(min: number, max: number): Check<Recipe.Range> {
  return orNumber<Recipe.Range>(
    number(min, max),
    (value) => [value, value],
    (path, value) => {
      const [low, high] = pairOf(number(min, max), number(min, max))(path, value);
      return [low, checkNumber(`${path}[1]`, high, low, max)];
    },
  );
}

function points(place: Check<number>, height: Check<number>): Check<Recipe.Points> {
  return (path, value) => {
    const list = checkList(path, value, 2, 64, pairOf(place, height));
    const index = list.findIndex(([at], i) => i > 0 && at <= list[i - 1][0]);
    if (index < 0) return list;
    throw new RangeError(
      `${path}[${index}][0] must be above the ${list[index - 1][0]} before it, got ${list[index][0]}`,
    );
  };
}

function objectOf<Shape>(fields: Fields<Shape>): Check<Shape> {
  return (path, value) => {
    const given = checkObject(path, value);
    const checks: [string, Check<unknown>][] = Object.entries(fields);
    const stray = Object.keys(given).find((name) => !checks.some(([known]) => known === name));
    if (stray !== undefined)
      throw new RangeError(
        `${path}.${stray.slice(0, 60)} is not a field. There are: ${Object.keys(fields).join(", ")}`,
      );
    const checked = checks.map(([name, check]) => [name, check(`${path}.${name}`, given[name])]);
    return Object.fromEntries(checked.filter(([, field]) => field !== undefined));
  };
}

/** Entries by name, checked in order. */
function namedOf<Item>(
  max: number,
  check: (path: string, value: unknown, name: string) => Item,
): Check<Record<string, Item>> {
  return (path, value) => {
    const entries = Object.entries(checkObject(path, value));
    if (entries.length > max) throw new RangeError(`${path} must have up to ${max} entries, got ${entries.length}`);
    return Object.fromEntries(entries.map(([name, item]) => [name, check(`${path}.${word(path, name)}`, item, name)]));
  };
}

function word(path: string, value: unknown): string {
  if (typeof value === "string" && /^[A-Za-z]\w{0,39}$/.test(value) && !(value in Object.prototype)) return value;
  throw new RangeError(`${path} must be named with up to 40 letters and digits, got ${describe(value)}`);
}

function checkUnused(path: string, name: string, taken: readonly string[]): string {
  if (taken.includes(name)) throw new RangeError(`${path} must have another name, as "${name}" is taken`);
  return name;
}

function checkSignal(path: string, value: unknown, name: string): Recipe.SignalRecipe {
  checkUnused(path, name, [...RESERVED, ...SHARED_CONTROLS]);
  const any = number(-1e6, 1e6);
  const signal = objectOf<Recipe.SignalRecipe>({
    default: any,
    min: any,
    max: any,
    units: optional((at, units) => checkChoice(at, units, UNITS as string[]) as Recipe.SignalRecipe["units"]),
    inOctaves: optional(checkBoolean),
  })(path, value);
  const isSigned = [undefined, "number", "cents"].includes(signal.units);
  checkNumber(`${path}.min`, signal.min, signal.inOctaves ? 1e-6 : isSigned ? -1e6 : 0, 1e6);
  // Connecting a signal sets it to 0, which Tone must not find above its range.
  checkNumber(`${path}.max`, signal.max, Math.max(0, signal.min), 1e6);
  checkNumber(`${path}.default`, signal.default, signal.min, signal.max);
  return signal;
}

/** The checks of one layer. Its curves and drifts become controls in order, so none can depend on itself. */
function layerChecks(
  signals: string[],
  colour: Check<Recipe.Points>,
): [Fields<Recipe.LayerRecipe>, Fields<Recipe.GestureRecipe>] {
  const controls = [...SHARED_CONTROLS, ...signals];
  const control: Check<string> = (path, name) => checkChoice(path, name, [...controls, FIXED]);
  const declared = <Item>(check: Check<Item>): Check<Record<string, Item> | undefined> =>
    optional(
      namedOf(16, (path, value, name) => {
        const item = check(path, value);
        controls.push(checkUnused(path, name, controls));
        return item;
      }),
    );
  const weight = number(-120, 120);
  const fixedWeight: Check<number> = (path, value) => {
    if (controls.includes(FIXED)) throw new TypeError(`${path} must be an object while a control is named "${FIXED}"`);
    return weight(path, value);
  };
  const weights = optional(
    orNumber<Recipe.Weights>(
      fixedWeight,
      (value) => ({ [FIXED]: value }),
      namedOf(12, (path, value, name) => weight(path, control(path, name) && value)),
    ),
  );
  const times = listOf(6, control);
  const amount = (min: number, max: number): Check<Recipe.Amount> =>
    orNumber(number(min, max), (value) => ({ value }), objectOf({ value: number(min, max), by: weights, times }));
  const part: Fields<Recipe.PartRecipe> = {
    level: orNumber(
      number(-120, 0),
      (db) => ({ db }),
      objectOf({ db: number(-120, 0), by: weights, times, maxDb: optional(number(-120, 12)) }),
    ),
    pan: weights,
  };
  const ring = objectOf<Recipe.RingRecipe>({
    count: withDefault(1, number(0, 12)),
    hz: range(20, 20000),
    pitch: weights,
    db: withDefault(0, number(-120, 12)),
    dbPerOctave: withDefault(0, number(-24, 3)),
    q: (path, q) => (q === "bubble" ? q : checkNumber(path, q, 0.5, 2000)),
    rising: optional(number(0, 1)),
  });
  const burst = objectOf<Recipe.BurstRecipe>({
    colour,
    pitch: weights,
    octaves: withDefault(0, number(0, 4)),
    seconds: range(0.0001, 2),
    tail: withDefault([-120, 0.0001], pairOf(number(-120, 0), number(0.0001, 2))),
    riseSeconds: optional(number(0, 2)),
    rippleDb: optional(number(0, 12)),
    tiltDb: optional(number(0, 6)),
  });
  const hit: Fields<Recipe.HitRecipe> = {
    ...part,
    type: optional(word),
    rangeDb: withDefault(0, number(0, 60)),
    spreadDb: optional(number(0, 20)),
    scatter: withDefault(0, number(0, 1)),
    burst: optional(burst),
    rings: listOf(3, ring),
  };
  const layer: Fields<Recipe.LayerRecipe> = {
    drifts: declared(objectOf({ hz: amount(0, 90), times })),
    beds: listOf(12, objectOf({ ...part, colour, pitch: weights })),
    whistles: listOf(6, objectOf({ ...part, hz: amount(20, 20000), q: number(0.5, 2000) })),
    showers: listOf(8, objectOf({ ...hit, perSecond: amount(0, 8000), clustering: optional(number(0, 0.9)) })),
    marks: listOf(4, objectOf({ ...part, type: word, peakOf: optional(control) })),
    air: optional(objectOf({ metres: amount(0, 100000), metresPerSecond: optional(number(0, 1000)) })),
  };
  const curves = declared(points(number(0, 1), number(-100, 100)));
  return [layer, { curves, ...layer, seconds: amount(0.001, 600), opening: listOf(4, objectOf(hit)) }];
}

/** Equal colours become one shared list, so that the engine builds one table for them. */
function colourCheck(): Check<Recipe.Points> {
  const seen = new Map<string, Recipe.Points>();
  return (path, value) => {
    const colour = points(number(5, 48000), number(-120, 120))(path, value);
    const last = colour.length - 1;
    checkNumber(`${path}[${last}][0]`, colour[last][0], MIN_COLOUR_RATIO * colour[0][0], 48000);
    if (!seen.has(colour.join())) seen.set(colour.join(), colour);
    return seen.get(colour.join()) as Recipe.Points;
  };
}

/** A checked copy. An error names the path of the field at fault. */
export function checkRecipe(value: unknown): Recipe.TextureRecipe {
  const given = checkObject("recipe", value);
  const { version } = given;
  if (version !== 1 && version !== 2) {
    const advice = Number(version) > 2 ? ". A later release of tone-spectral may read it" : "";
    throw new RangeError(`recipe.version must be 1 or 2, got ${describe(version)}${advice}`);
  }
  const signals = optional(namedOf(16, checkSignal))("recipe.signals", given.signals);
  const specs = textureInfo({ signals }).signals;
  const presetSignals = Object.keys(specs).filter((name) => name !== "width");
  const preset = namedOf(17, (path, setting, name) => {
    const { min, max } = specs[checkChoice(path, name, presetSignals)];
    return checkNumber(path, setting, min, max);
  });
  const colour = colourCheck();
  const checks = (): ReturnType<typeof layerChecks> => layerChecks(Object.keys(signals ?? {}), colour);
  const recipe = objectOf<Recipe.TextureRecipe>({
    version: () => version,
    signals: () => signals,
    presets: optional(namedOf(64, preset)),
    maxPeakDb: optional(number(-60, 12)),
    steady: optional(objectOf(checks()[0])),
    recurring: optional(objectOf({ ...checks()[1], regularity: optional(number(0, 1)) })),
    oneOff: optional(objectOf(checks()[1])),
  })("recipe", given);
  if (recipe.recurring) checkNumber("recipe.signals.period.min", signals?.period?.min, 0.02);
  if (recipe.steady || recipe.recurring || recipe.oneOff) return recipe;
  throw new RangeError("recipe must have steady, recurring or oneOff, or it would be silent");
}
