import { checkObject } from "../../src/math/checks.js";

/** Options as a user gives them: any may be left out, in groups such as `envelope` too. Lists are given whole. */
export type PartialOptions<Options> = {
  [Name in keyof Options]?: Name extends "spectrum" | "noiseSpectrum" | "envelope"
    ? Partial<Options[Name]>
    : Options[Name];
};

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

/** Lays options over defaults, later ones on top. Groups are merged, and `undefined` counts as left out. */
export function withDefaults<Options extends object>(
  defaults: Options,
  ...layers: (PartialOptions<Options> | undefined)[]
): Options {
  const merged = { ...defaults } as Record<string, unknown>;
  for (const layer of layers) {
    for (const [name, value] of Object.entries(checkObject("options", layer ?? {}))) {
      const base = merged[name];
      if (value !== undefined)
        merged[name] = isPlainObject(base) ? withDefaults(base, checkObject(name, value)) : value;
    }
  }
  return merged as Options;
}

/** Options that live in an object of their own, such as `spectrum` and `envelope`. */
export abstract class OptionGroup<Options> {
  abstract get(): Options;

  /** Checks `options`, and returns the function that applies them. @internal */
  abstract prepare(options: Partial<Options>): () => void;

  /** Sets several options at once. If one is refused, none changes. */
  set(options: Partial<Options>): this {
    this.prepare(options)();
    return this;
  }
}
