/** Argument checks. Each error names the option, the value and what is allowed. They run at the call, never in a block. */

/** A short rendering of any value for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (isList(value)) return `a list of ${value.length}`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

function describeRange(min: number, max: number): string {
  if (max < Infinity) return ` from ${min} to ${max}`;
  return min > -Infinity ? ` of ${min} or more` : "";
}

/** A finite number within `[min, max]`. */
export function checkNumber(name: string, value: unknown, min: number = -Infinity, max: number = Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= min && value <= max) return value;
  const Kind = typeof value === "number" ? RangeError : TypeError;
  throw new Kind(`${name} must be a finite number${describeRange(min, max)}, got ${describe(value)}`);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number${describeRange(min, max)}, got ${describe(value)}`);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`${name} must be true or false, got ${describe(value)}`);
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(`${name} must be one of ${choices.map(describe).join(", ")}, got ${describe(value)}`);
}

export function checkObject(name: string, value: unknown): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !isList(value)) return value as Record<string, unknown>;
  throw new TypeError(`${name} must be an object, got ${describe(value)}`);
}

export function checkFunction<Callback>(name: string, value: Callback): Callback {
  if (typeof value === "function") return value;
  throw new TypeError(`${name} must be a function, got ${describe(value)}`);
}

/** An array or typed array of a permitted length, copied through `checkItem`. */
export function checkList<Item>(
  name: string,
  value: unknown,
  minLength: number,
  maxLength: number,
  checkItem: (name: string, item: unknown) => Item,
): Item[] {
  const lengths = minLength === maxLength ? `${minLength}` : `${minLength} to ${maxLength}`;
  if (!isList(value) || value.length < minLength || value.length > maxLength) {
    const Kind = isList(value) ? RangeError : TypeError;
    throw new Kind(`${name} must be a list of ${lengths} items, got ${describe(value)}`);
  }
  return Array.from(value, (item, index) => checkItem(`${name}[${index}]`, item));
}

export function checkSampleRate(value: unknown): number {
  return checkNumber("sampleRate", value, 3000, 768000);
}

export function checkSeed(value: unknown): number {
  return checkNumber("seed", value);
}

/** A number that a game may have computed, held to `[min, max]`. NaN is still a mistake. */
export function holdToRange(name: string, value: unknown, min: number, max: number): number {
  return checkNumber(name, typeof value === "number" ? Math.min(max, Math.max(min, value)) : value, min, max);
}

/** The fewest changes of one letter, or swaps of two neighbours, that turn `from` into `to`. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, index) => index)];
  for (let i = 0; i < from.length; i++) {
    const row = (rows[i + 1] = [i + 1]);
    for (let j = 0; j < to.length; j++) {
      const swapped = i > 0 && from[i] === to[j - 1] && from[i - 1] === to[j] ? rows[i - 1][j - 1] : Infinity;
      row.push(Math.min(Math.min(row[j], rows[i][j + 1], swapped) + 1, rows[i][j] + Number(from[i] !== to[j])));
    }
  }
  return rows[from.length][to.length];
}

/**
 * Warns of each option that is not `known`. It adds the option's sentence in `advice`, or else names the nearest known
 * one, if at most a quarter of the letters differ. Those in `warned` are passed over.
 */
export function warnOfUnknown(
  owner: string,
  given: object,
  known: readonly string[],
  warned?: Set<string>,
  advice: Record<string, string> = {},
): void {
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || known.includes(name) || warned?.has(`${owner}.${name}`)) continue;
    warned?.add(`${owner}.${name}`);
    const typed = name.slice(0, 60).toLowerCase();
    const shares = known.map(
      (other) => editDistance(typed, other.toLowerCase()) / Math.max(typed.length, other.length),
    );
    const nearest = known[shares.indexOf(Math.min(1 / 4, ...shares))];
    const hint = typeof advice[name] === "string" ? advice[name] : nearest && `The nearest is "${nearest}".`;
    console.warn(`${owner} has no option ${describe(name)}.${hint ? ` ${hint}` : ""}`);
  }
}
