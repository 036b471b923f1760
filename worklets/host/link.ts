import { processorName } from "./messages.js";
import { hasOwnRealm } from "./realm.js";

declare const port: MessagePort;

/** What each chunk that has run has exported, by the chunk's number. */
type Exports = unknown[][];

/** A piece of the audio thread's code: its number, the numbers of the chunks that it imports, and its body. */
export type CodeChunk = [id: number, imports: number[], run: (exports: Exports) => unknown[]];

/**
 * Wraps every script. It runs each chunk once on a context, as soon as the chunks that it imports have run. So scripts
 * may arrive in any order, and may repeat a chunk, as they do after a hot reload or from a second copy of the package.
 */
export function link(chunks: CodeChunk[]): void {
  // In a realm that contexts share, the port is the one object that each has to itself.
  const holder = (hasOwnRealm ? globalThis : port) as unknown as Record<string, [CodeChunk[], Exports] | undefined>;
  const [known, exports] = (holder[processorName("chunks")] ??= [[], []]);
  for (const chunk of chunks) known[chunk[0]] = chunk;
  // A chunk imports only those with lower numbers, so one pass is enough.
  known.forEach(([id, imports, run]) => {
    if (imports.every((other) => exports[other])) exports[id] ??= run(exports);
  });
}
