// Lets a node serve as a voice of `Tone.PolySynth`.
import { type PolySynth, Synth, ToneAudioNode } from "tone";

/** Tone does not export this class, but `PolySynth`'s voices are bound to it. */
export type Monophonic =
  NonNullable<NonNullable<ConstructorParameters<typeof PolySynth>[0]>["voice"]> extends new (
    ...args: never[]
  ) => infer Voice
    ? Voice
    : never;

/**
 * A subclass of `Base` whose instances pass as Tone's `Monophonic`. They are built by `Base` alone and keep all its
 * methods, so a voice costs no second volume node and behaves like every other node here.
 */
export function asMonophonic(Base: abstract new (...args: never[]) => object): unknown {
  abstract class Voice extends Base {}
  const { prototype } = Voice;
  for (let level = Base.prototype; level !== ToneAudioNode.prototype; level = Object.getPrototypeOf(level)) {
    const own = Object.getOwnPropertyDescriptors(prototype);
    Object.defineProperties(prototype, { ...Object.getOwnPropertyDescriptors(level), ...own });
  }
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(Synth.prototype));
  return Voice;
}

interface WatchedDefaults {
  /** The options that differ from the defaults, or were at least assigned. */
  chosen(): Record<string, unknown>;
  /** Shared, so that an unknown option gets one warning, not one from each voice. */
  warned?: Set<string>;
  first?: { voice: { get(): object }; onsilence: unknown };
}

const watched: WeakMap<object, WatchedDefaults> = /* @__PURE__ */ new WeakMap();

/**
 * `PolySynth` writes the user's options over the defaults and passes them all to each voice, where the defaults would
 * override a preset. These defaults therefore record which of them are assigned.
 */
export function watchDefaults<Options extends object>(defaults: Options): Options {
  const values = { ...defaults } as Record<string, unknown>;
  const assigned = new Set<string>(["context"]);
  const original = new Map<string, string>();
  for (const name of Object.keys(values)) {
    if (!assigned.has(name)) original.set(name, JSON.stringify(values[name]));
    Object.defineProperty(defaults, name, {
      get: () => values[name],
      set(value: unknown) {
        values[name] = value;
        assigned.add(name);
      },
    });
  }
  const isChosen = ([name, value]: [string, unknown]): boolean =>
    assigned.has(name) || JSON.stringify(value) !== original.get(name);
  watched.set(defaults, { chosen: () => Object.fromEntries(Object.entries(defaults).filter(isChosen)) });
  return defaults;
}

/**
 * The options to build a voice from. Later voices of a `PolySynth`, known by the same object with a new `onsilence`, copy
 * the first: it has had every `set` in its order, which matters for presets and for lists that go together.
 */
export function voiceOptions<Options extends Partial<Record<"context" | "seed" | "onsilence" | "onerror", unknown>>>(
  options: Options | undefined,
): Options | undefined {
  const record = options && watched.get(options);
  if (!record) return options;
  const { context, seed, onsilence } = options;
  const isLater = record.first !== undefined && record.first.onsilence !== onsilence;
  const chosen = isLater ? { ...record.first?.voice.get(), onerror: options.onerror } : record.chosen();
  return { ...chosen, context, seed, onsilence } as Options;
}

/** Called once a voice has been built from `voiceOptions(options)`. Returns the list of warnings that it is to keep. */
export function rememberVoice(
  options: { onsilence?: unknown } | undefined,
  voice: { get(): object },
  warned: Set<string>,
): Set<string> {
  const record = options && watched.get(options);
  if (!record) return warned;
  record.first ??= { voice, onsilence: options.onsilence };
  return (record.warned ??= warned);
}
