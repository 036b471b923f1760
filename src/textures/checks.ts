// Checks a recipe. These limits, with those that the engine applies as it plays, keep any recipe within real time.
import { checkBoolean, checkChoice, checkNumber, checkObject, describe } from "../math/checks.js";
import { type Check, checkUnused, listOf, namedOf, number, objectOf, optional, points } from "./format/field-checks.js";
import { PartChecks, SHARED_CONTROLS } from "./format/part-checks.js";
import type * as Recipe from "./format/recipe.js";
import { textureInfo } from "./protocol.js";

/** A texture's signals are also its options, and these names are taken. */
const RESERVED: readonly string[] = [
  ...["context", "volume", "mute", "seed", "gains", "spectrum", "onerror", "onstop", "onevent", "fadeIn", "fadeOut"],
  ...["recipe", "preset"],
];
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

function checkAddress(path: string, value: unknown): string {
  if (typeof value === "string" && value.length <= 2000) return value;
  throw new TypeError(`${path} must be the address of the schema, got ${describe(value)}`);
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
  const scope = (): PartChecks => new PartChecks(Object.keys(signals ?? {}), colour);
  const steady = scope();
  const regularity = optional(number(0, 1));
  const clock = { perSecond: steady.amount(0, 50), regularity, offset: optional(number(0, 1)) };
  const recipe = objectOf<Recipe.TextureRecipe>({
    $schema: optional(checkAddress),
    version: () => version,
    signals: () => signals,
    presets: optional(namedOf(64, preset)),
    maxPeakDb: optional(number(-60, 12)),
    steady: optional(objectOf(steady.layer())),
    recurring: optional(objectOf({ ...scope().gesture(), regularity })),
    rhythms: listOf(6, (path, rhythm) => objectOf({ ...scope().gesture(), ...clock })(path, rhythm)),
    callers: listOf(8, (path, caller) => objectOf(scope().caller())(path, caller)),
    reverb: optional(objectOf({ db: number(-60, 12), seconds: number(0.1, 5) })),
    oneOff: optional(objectOf(scope().gesture())),
  })("recipe", given);
  if (recipe.recurring) checkNumber("recipe.signals.period.min", signals?.period?.min, 0.02);
  if (recipe.steady || recipe.recurring || recipe.rhythms || recipe.callers || recipe.oneOff) return recipe;
  throw new RangeError("recipe must have steady, recurring, rhythms, callers or oneOff, or it would be silent");
}
