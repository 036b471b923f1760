import type { BaseContext } from "tone";

export interface Held {
  /** Settles once the processor has all that was sent to it. */
  status(): Promise<unknown>;
  /** The render is over, and nothing more can sound. */
  close(): void;
}

const holds: WeakMap<object, Set<Held>> = new WeakMap();

export function isOffline(raw: BaseContext["rawContext"]): raw is OfflineAudioContext {
  return "startRendering" in raw;
}

/**
 * Tone runs its whole offline clock and then starts rendering at once, before worklets load or messages arrive. This
 * makes that one context wait for every node. Returns the function that takes a node off the list.
 */
export function holdRendering(raw: OfflineAudioContext, node: Held): () => void {
  const waiting = holds.get(raw) ?? new Set<Held>();
  if (!holds.has(raw)) {
    holds.set(raw, waiting);
    const startRendering = raw.startRendering.bind(raw);
    raw.startRendering = async (): Promise<AudioBuffer> => {
      // A node that fails reports it itself, and the others still render.
      await Promise.allSettled(Array.from(waiting, (held) => held.status()));
      const buffer = await startRendering();
      for (const held of waiting) held.close();
      return buffer;
    };
  }
  waiting.add(node);
  return () => waiting.delete(node);
}
