import { type BaseContext, getContext } from "tone";
import { checkFunction, checkObject, warnOfUnknown } from "../../../src/math/checks.js";
import { guardGetters } from "./assignments.js";
import { checkContext } from "../tone-checks.js";
import { toDuration } from "./units.js";

/** Options as a user gives them: any may be left out, in groups such as `envelope` too. Lists are given whole. */
export type PartialOptions<Options> = {
  [Name in keyof Options]?: Name extends "spectrum" | "noiseSpectrum" | "envelope"
    ? Partial<Options[Name]>
    : Options[Name];
};

/** The declaration of one option. Construction, `getDefaults`, `get` and `set` follow from it. */
export interface Option<Value, Node> {
  default: Value;
  /** Returns the value to keep, or throws. */
  check?(value: Value, name: string, context: BaseContext): Value;
  /** The other options that it sets, unless they are given with it. */
  implies?(value: Value): object;
  /** Left out, the option is a signal of that name, or else is kept as it was checked. */
  read?(node: Node): Value | undefined;
  /** May throw, and changes nothing. Returns the function that makes the change. */
  prepare?(node: Node, value: Value): () => void;
}

export type OptionTable<Options, Node> = { [Name in keyof Options]: Option<Options[Name], Node> };

/** For each member or option that a node might be expected to have and does not, a sentence on what to use. */
export type Alternatives = Record<string, string>;

/** A constructor's options, checked and complete. */
export interface Construction<Options> {
  name: string;
  table: OptionTable<Options, never>;
  given: PartialOptions<Options>;
  options: Options;
}

export function entriesOf<Node>(table: object): [string, Option<unknown, Node>][] {
  return Object.entries(table);
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return (
    Object.prototype.toString.call(value) === "[object Object]" && (value as object).constructor?.name === "Object"
  );
}

/** A deep copy of plain data, in which typed arrays become arrays, so that it survives JSON. */
export function copyData<Data>(data: Data): Data {
  if (Array.isArray(data) || ArrayBuffer.isView(data)) return Array.from(data as unknown[], copyData) as Data;
  if (!isPlainObject(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, copyData(value)])) as Data;
}

/** Merges options, of which later ones win. Groups are merged, and `undefined` counts as left out. */
export function mergeOptions<Options extends object>(bottom: Options, ...layers: object[]): Options {
  const merged = { ...bottom } as Record<string, unknown>;
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const base = merged[name];
    if (value !== undefined) merged[name] = isPlainObject(base) ? mergeOptions(base, checkObject(name, value)) : value;
  }
  return merged as Options;
}

export function defaultsOf<Options>(table: OptionTable<Options, never>): Options {
  return Object.fromEntries(entriesOf(table).map(([name, option]) => [name, option.default])) as Options;
}

/** The given options, checked, over those that they imply. */
export function checkOptions<Options>(
  table: OptionTable<Options, never>,
  options: object,
  context: BaseContext,
): Partial<Options> {
  const given = checkObject("options", options);
  const checked: Record<string, unknown> = {};
  const implied: object[] = [];
  for (const [name, { check, implies }] of entriesOf(table)) {
    if (given[name] === undefined) continue;
    checked[name] = check ? check(given[name], name, context) : given[name];
    if (implies) implied.push(implies(checked[name]));
  }
  return mergeOptions({}, ...implied, checked);
}

export function construct<Options extends { context: BaseContext }>(
  name: string,
  table: OptionTable<Options, never>,
  options: PartialOptions<Options> | undefined,
): Construction<Options> {
  const given = options ?? {};
  const context = checkContext(checkObject("options", given).context ?? getContext());
  const implied = entriesOf(table).map(([, option]) => option.implies?.(option.default) ?? {});
  const checked = checkOptions(table, given, context);
  return { name, table, given, options: mergeOptions(defaultsOf(table), ...implied, checked, { context }) };
}

/** Warns of unknown options, in groups too. */
export function warnOfUnknownInGroups(
  owner: string,
  given: object,
  defaults: object,
  warned: Set<string>,
  alternatives?: Alternatives,
): void {
  warnOfUnknown(owner, given, Object.keys(defaults), warned, alternatives);
  for (const [name, members] of Object.entries(defaults)) {
    const group: unknown = Reflect.get(given, name);
    // An empty default is a dictionary, which takes any key.
    if (isPlainObject(members) && Object.keys(members).length > 0 && isPlainObject(group))
      warnOfUnknownInGroups(`${owner}'s ${name}`, group, members, warned);
  }
}

/** A time that is kept as it was given, so that a note value follows the tempo. */
export function timeOption<Time>(seconds: number, max?: number): Option<Time | number, unknown> {
  const check = (time: Time | number, name: string, context: BaseContext): Time | number => {
    toDuration(context, name, time as number, max);
    return time;
  };
  return { default: seconds, check };
}

/** A callback, which is also a plain property. */
export function callbackOption<Name extends string, Callback>(
  name: Name,
  fallback: Callback,
): Option<Callback, Record<Name, unknown>> {
  return {
    default: fallback,
    check: (callback) => (callback === null ? (fallback ?? callback) : checkFunction(name, callback)),
    read: () => undefined,
    prepare: (node, callback) => () => void (node[name] = callback),
  };
}

/** Options that live in an object of their own, such as `spectrum` and `envelope`. */
export abstract class OptionGroup<Options extends object> {
  private readonly warned: Set<string> = new Set();

  /** @internal */
  constructor(protected readonly name: string) {
    guardGetters<OptionGroup<object>>(new.target.prototype, (group, key, value) => group.set({ [key]: value }));
  }

  abstract get(): Options;

  /** Checks `options`, and returns the function that applies them. @internal */
  abstract prepare(options: Partial<Options>): () => void;

  /** Sets several options at once. If one is refused, none changes. */
  set(options: Partial<Options>): this {
    this.prepare(options)();
    warnOfUnknown(this.name, options, Object.keys(this.get()), this.warned);
    return this;
  }

  /** Keeps Vue and its kin from wrapping it in a proxy. @internal */
  get [Symbol.toStringTag](): string {
    return this.name;
  }
}
