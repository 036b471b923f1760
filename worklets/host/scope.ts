import type { Heap } from "../../src/wasm/heap.js";
import { processorName } from "./messages.js";

export interface Processor {
  readonly port: MessagePort;
}

interface AudioWorkletGlobals {
  readonly sampleRate: number;
  readonly currentFrame: number;
  readonly AudioWorkletProcessor: new () => Processor;
  registerProcessor(name: string, processor: new (options: never) => Processor): void;
}

/** The browser's own. standardized-audio-context shadows the bare names with wrappers that allocate in every block. */
export const globals: AudioWorkletGlobals = globalThis as unknown as AudioWorkletGlobals;

/** What this package's processors share on one context, whichever script they were loaded from. */
export interface Scope {
  heap?: Heap;
  /** The input channels of each living processor, by its id, for relays to fill. */
  readonly channels: Map<string, (Float32Array | undefined)[]>;
  readonly registered: Set<string>;
}

export function sharedScope(): Scope {
  const holder = globalThis as unknown as Record<string, Scope | undefined>;
  return (holder[processorName("scope")] ??= { channels: new Map(), registered: new Set() });
}

/** A second registration, as after a hot reload, would throw. */
export function registerOnce(engine: string, processor: new (options: never) => Processor): void {
  const { registered } = sharedScope();
  if (!registered.has(engine)) globals.registerProcessor(processorName(engine), processor);
  registered.add(engine);
}
