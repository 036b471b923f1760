import type { SpaceFactory } from "../../src/engine/runner.js";
import type { Heap } from "../../src/wasm/heap.js";
import { processorName } from "./messages.js";
import { hasOwnRealm } from "./realm.js";

export interface Processor {
  readonly port: MessagePort;
}

type ProcessorClass = new (options: never) => Processor;

interface AudioWorkletGlobals {
  readonly sampleRate: number;
  readonly currentFrame: number;
  readonly AudioWorkletProcessor: new () => Processor;
  registerProcessor(name: string, processor: ProcessorClass): void;
}

declare const sampleRate: AudioWorkletGlobals["sampleRate"];
declare const currentFrame: AudioWorkletGlobals["currentFrame"];
declare const AudioWorkletProcessor: AudioWorkletGlobals["AudioWorkletProcessor"];
declare const registerProcessor: AudioWorkletGlobals["registerProcessor"];

/** The browser's own. standardized-audio-context shadows the bare names with wrappers that allocate in every block. */
export const globals: AudioWorkletGlobals = hasOwnRealm
  ? (globalThis as unknown as AudioWorkletGlobals)
  : {
      sampleRate,
      get currentFrame(): number {
        return currentFrame;
      },
      AudioWorkletProcessor,
      registerProcessor,
    };

/** What this package's processors share on one context. */
interface Scope {
  heap?: Heap;
  /** It is set when the spatial code has loaded. */
  createSpace?: SpaceFactory;
  /** The input channels of each living processor, by its id, for relays to fill. */
  readonly channels: Map<string, (Float32Array | undefined)[]>;
  readonly registered: Set<string>;
  /** The engines whose code has run. */
  readonly built: Set<string>;
}

/** This module runs once on each context, however many scripts are loaded. */
export const scope: Scope = { channels: new Map(), registered: new Set(), built: new Set() };

/** Engines add to their output, and `node-web-audio-api` hands it over with the last block still in it. */
function withClearedOutputs(processor: ProcessorClass): ProcessorClass {
  type Blocks = Float32Array[][];
  const Base = processor as new (options: never) => Processor & { process(inputs: Blocks, outputs: Blocks): boolean };
  return class extends Base {
    override process(inputs: Blocks, outputs: Blocks): boolean {
      for (let i = 0; i < outputs.length; i++) for (let j = 0; j < outputs[i].length; j++) outputs[i][j].fill(0);
      return super.process(inputs, outputs);
    }
  };
}

/** Every engine asks for the relay, and a second registration would throw. */
export function registerOnce(engine: string, processor: ProcessorClass): void {
  const { registered } = scope;
  if (registered.has(engine)) return;
  const isNode = "process" in globalThis;
  globals.registerProcessor(processorName(engine), isNode ? withClearedOutputs(processor) : processor);
  registered.add(engine);
}
