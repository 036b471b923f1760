import { ToneAudioNode, type ToneAudioNodeOptions } from "tone";
import { checkObject } from "../../../src/math/checks.js";
import { guardGetters, isSubclassed, keepAsOwn, packagePrototype } from "./assignments.js";
import type { LazySignals } from "../signals/lazy-signals.js";
import {
  type Alternatives,
  type Construction,
  type OptionTable,
  type PartialOptions,
  checkOptions,
  copyData,
  defaultsOf,
  entriesOf,
  warnOfUnknownInGroups,
} from "./options.js";

/** A node whose `get` and `set` follow from the table in which its class declares its options. */
export abstract class OptionedNode<Options extends ToneAudioNodeOptions> extends ToneAudioNode<Options> {
  readonly name: string;
  protected abstract readonly signals: LazySignals;
  /** As they were last checked. Signals, and options with a `read`, may have moved on since. */
  protected readonly options: Options;
  /** The unknown options that have had their warning. */
  protected warned: Set<string> = new Set();
  private readonly table: OptionTable<Options, never>;
  /** The options that a user's subclass adds in `getDefaults`. As in Tone, they are plain properties. */
  private readonly added: Record<string, unknown>;

  protected constructor({ name, table, given, options }: Construction<Options>) {
    super({ context: options.context });
    this.name = name;
    this.table = table;
    this.options = options;
    this.added = Object.fromEntries(Object.entries(new.target.getDefaults()).filter(([key]) => !(key in table)));
    this.warnOf(given);
    guardGetters<this>(packagePrototype(this), (node, key, value) => node.assignReadOnly(key, value));
    for (const key in this.toneAlternatives?.()) {
      if (key in this || key in this.added) continue;
      const set = (value: unknown): void => this.assignLacking(key, value);
      Object.defineProperty(this, key, { get: () => this.warnOfLacking(key), set, configurable: true });
    }
  }

  /** Keeps Vue and its kin from wrapping the node in a proxy, which could not be sent to the audio thread. @internal */
  get [Symbol.toStringTag](): string {
    return this.name;
  }

  /** The present options, as plain data that the constructor and `set` take. A model, being large, is not copied. */
  override get(): Options {
    const own = entriesOf<this>(this.table).map(([name, { read }]) => {
      if (read) return [name, read(this)];
      return [name, this.signals.has(name) ? this.signals.read(name) : copyData(Reflect.get(this.options, name))];
    });
    const added = Object.keys(this.added).map((name) => [name, copyData(Reflect.get(this, name))]);
    return Object.fromEntries([...own, ...added].filter(([, value]) => !/undefined|function/.test(typeof value)));
  }

  /** Sets several options at once. If one is refused, none changes. `seed` and `context` are fixed, and are passed over. */
  override set(options: PartialOptions<Options> | Parameters<ToneAudioNode<Options>["set"]>[0]): this {
    const given = checkObject("options", options);
    const changes = checkOptions(this.table, given, this.context);
    const steps = entriesOf<this>(this.table).map(([name, { prepare }]) =>
      name in changes ? prepare?.(this, Reflect.get(changes, name)) : undefined,
    );
    steps.push(this.prepareTogether?.(changes, given as PartialOptions<Options>));
    Object.assign(this.options, changes);
    for (const [name, value] of Object.entries(changes))
      if (this.signals.has(name)) this.signals.write(name, value as number);
    for (const step of steps) step?.();
    for (const name in this.added) if (given[name] !== undefined) Reflect.set(this, name, given[name]);
    this.warnOf(given);
    return this;
  }

  /** Like an option's `prepare`, for those that depend on one another. */
  protected prepareTogether?(changes: Partial<Options>, given: PartialOptions<Options>): () => void;

  /** For an option's setter, to which `undefined` is a mistake. */
  protected setOption<Name extends keyof Options & string>(name: Name, value: PartialOptions<Options>[Name]): void {
    if (value === undefined) throw new TypeError(`${name} must be given a value, got undefined`);
    this.set({ [name]: value } as PartialOptions<Options>);
  }

  /** Makes a property of each option, for a class that has declared them. What is read is a copy. */
  protected expose(names: readonly (keyof Options & string)[]): void {
    for (const name of names) {
      const get = (): unknown => copyData(this.options[name]);
      Object.defineProperty(this, name, { get, set: (value) => this.setOption(name, value), configurable: true });
    }
  }

  /** What its counterpart in Tone has and it lacks. Using one, as a member or as an option, logs its sentence. */
  protected toneAlternatives?(): Alternatives;

  /** The name may be in use for the user's own data, so the value is kept, and a subclass gets no warning. */
  protected assignLacking(name: string, value: unknown): void {
    if (!isSubclassed(this)) this.warnOfLacking(name);
    keepAsOwn(this, name, value);
  }

  /** Does for read-only fields what `guardGetters` does for getters. */
  protected guardFields(...names: string[]): void {
    for (const name of names) {
      const value: unknown = Reflect.get(this, name);
      // The numbers are fixed, but a program may assign to them and carry on.
      const set = (next: unknown): void =>
        typeof value === "number" && next !== value ? this.assignLacking(name, next) : this.assignReadOnly(name, next);
      Object.defineProperty(this, name, { get: () => value, set });
    }
  }

  /** A signal or a group takes the value as it would from `set`. */
  protected assignReadOnly(name: string, value: unknown): void {
    if (value === Reflect.get(this, name)) return;
    const advice = name === "state" ? " Use start or stop." : name === "progress" ? " Use seek." : "";
    if (!(name in this.table)) throw new TypeError(`${this.name}'s ${name} is read-only.${advice}`);
    this.setOption(name as never, value as never);
  }

  private warnOfLacking(name: string): void {
    const advice = this.toneAlternatives?.()[name];
    if (!this.warned.has(name))
      console.warn(advice ? `${this.name} has no ${name}. ${advice}` : `${this.name}'s ${name} is read-only.`);
    this.warned.add(name);
  }

  private warnOf(given: object): void {
    warnOfUnknownInGroups(
      this.name,
      given,
      { ...defaultsOf(this.table), ...this.added },
      this.warned,
      this.toneAlternatives?.(),
    );
  }
}
