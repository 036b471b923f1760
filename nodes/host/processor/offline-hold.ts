import type { BaseContext } from "tone";

export interface AwaitedNode {
  /** Settles once its files have loaded, and the processor has all that was sent to it. */
  settle(): Promise<unknown>;
  status(isLast?: boolean): Promise<unknown>;
  /** The render is over, and nothing more can sound. */
  close(): void;
}

const holds: WeakMap<object, Set<AwaitedNode>> = new WeakMap();

export function isOffline(raw: BaseContext["rawContext"]): raw is OfflineAudioContext {
  return "startRendering" in raw;
}

/**
 * Tone runs its whole offline clock and then starts rendering at once, before worklets load or messages arrive. This
 * makes that one context wait for every node. It keeps no reference to a finished node, since Chromium may never free the context.
 */
function hold(raw: OfflineAudioContext): Set<AwaitedNode> {
  const waiting = new Set<AwaitedNode>();
  const startRendering = raw.startRendering.bind(raw);
  raw.startRendering = async (): Promise<AudioBuffer> => {
    // A node that fails reports it itself, and the others still render.
    await Promise.allSettled(Array.from(waiting, (node) => node.settle()));
    const buffer = await startRendering();
    // Events, ends and failures may still be on their way. A host need not answer once it has rendered.
    const answers = Promise.allSettled(Array.from(waiting, (node) => node.status(true)));
    let timer: ReturnType<typeof setTimeout> | undefined;
    await Promise.race([answers, new Promise((giveUp) => (timer = setTimeout(giveUp, 500)))]);
    clearTimeout(timer);
    for (const node of waiting) node.close();
    return buffer;
  };
  holds.set(raw, waiting);
  return waiting;
}

/** Makes an offline render wait for `node`. Returns the function that takes it off the list. */
export function holdRendering(raw: OfflineAudioContext, node: AwaitedNode): () => void {
  const waiting = (holds.get(raw) ?? hold(raw)).add(node);
  return () => waiting.delete(node);
}
