import { ToneAudioNode } from "tone";

const guarded: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/**
 * Gives a setter to each getter that has none, from `prototype` up to Tone's own classes. Without one, an assignment is
 * ignored in a plain script, and in a module fails with no word of what to write.
 */
export function guardGetters<Owner>(
  prototype: object,
  assign: (owner: Owner, name: string, value: unknown) => void,
): void {
  if (prototype === Object.prototype || prototype === ToneAudioNode.prototype || guarded.has(prototype)) return;
  guarded.add(prototype);
  for (const [name, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (!get || set) continue;
    Object.defineProperty(prototype, name, {
      set(this: Owner, value: unknown) {
        assign(this, name, value);
      },
    });
  }
  guardGetters(Object.getPrototypeOf(prototype), assign);
}

/** Makes a plain property, as an assignment would if there were no accessor of that name. */
export function keepAsOwn(owner: object, name: string, value: unknown): void {
  Object.defineProperty(owner, name, { value, writable: true, enumerable: true, configurable: true });
}

/** The prototype of the package's class that `node` is, or that a user's class extends. */
export function packagePrototype(node: object): object {
  const prototype = Object.getPrototypeOf(node);
  return Object.getOwnPropertyDescriptor(prototype.constructor, "declareOptions")
    ? prototype
    : packagePrototype(prototype);
}

export function isSubclassed(node: object): boolean {
  return packagePrototype(node) !== Object.getPrototypeOf(node);
}
