// The checks from which those of a recipe are put together. Each returns a copy, or throws with the path of the field.
import { checkList, checkNumber, checkObject, describe } from "../../math/checks.js";
import type * as Recipe from "./recipe.js";

export type Check<Value> = (path: string, value: unknown) => Value;
export type Fields<Shape> = { [Name in keyof Shape]-?: Check<Shape[Name]> };

export function number(min: number, max: number): Check<number> {
  return (path, value) => checkNumber(path, value, min, max);
}

export function optional<Value>(check: Check<Value>): Check<Value | undefined> {
  return (path, value) => (value === undefined ? undefined : check(path, value));
}

export function withDefault<Value>(usual: unknown, check: Check<Value>): Check<Value> {
  return (path, value) => check(path, value === undefined ? usual : value);
}

/** A plain number is a fixed value. It is checked under its own path, and written out in the long form. */
export function orNumber<Value>(
  plain: Check<number>,
  expand: (value: number) => Value,
  check: Check<Value>,
): Check<Value> {
  return (path, value) => (typeof value === "number" ? expand(plain(path, value)) : check(path, value));
}

export function listOf<Item>(max: number, check: Check<Item>): Check<Item[] | undefined> {
  return optional((path, value) => checkList(path, value, 0, max, check));
}

export function pairOf(first: Check<number>, second: Check<number>): Check<[number, number]> {
  return (path, value) => {
    const [a, b] = checkList(path, value, 2, 2, (_, item) => item);
    return [first(`${path}[0]`, a), second(`${path}[1]`, b)];
  };
}

export function range(min: number, max: number): Check<Recipe.Range> {
  return orNumber<Recipe.Range>(
    number(min, max),
    (value) => [value, value],
    (path, value) => {
      const [low, high] = pairOf(number(min, max), number(min, max))(path, value);
      return [low, checkNumber(`${path}[1]`, high, low, max)];
    },
  );
}

export function points(place: Check<number>, height: Check<number>): Check<Recipe.Points> {
  return (path, value) => {
    const list = checkList(path, value, 2, 64, pairOf(place, height));
    const index = list.findIndex(([at], i) => i > 0 && at <= list[i - 1][0]);
    if (index < 0) return list;
    throw new RangeError(
      `${path}[${index}][0] must be above the ${list[index - 1][0]} before it, got ${list[index][0]}`,
    );
  };
}

export function objectOf<Shape>(fields: Fields<Shape>): Check<Shape> {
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
export function namedOf<Item>(
  max: number,
  check: (path: string, value: unknown, name: string) => Item,
): Check<Record<string, Item>> {
  return (path, value) => {
    const entries = Object.entries(checkObject(path, value));
    if (entries.length > max) throw new RangeError(`${path} must have up to ${max} entries, got ${entries.length}`);
    return Object.fromEntries(entries.map(([name, item]) => [name, check(`${path}.${word(path, name)}`, item, name)]));
  };
}

export function word(path: string, value: unknown): string {
  if (typeof value === "string" && /^[A-Za-z]\w{0,39}$/.test(value) && !(value in Object.prototype)) return value;
  throw new RangeError(`${path} must be named with up to 40 letters and digits, got ${describe(value)}`);
}

export function checkUnused(path: string, name: string, taken: readonly string[]): string {
  if (taken.includes(name)) throw new RangeError(`${path} must have another name, as "${name}" is taken`);
  return name;
}
