import type { EngineDefinition } from "../../src/engine/engine.js";
import { Runner } from "../../src/engine/runner.js";
import { Arena } from "../../src/wasm/arena.js";
import { Heap } from "../../src/wasm/heap.js";
import { PAUSE, Pacer } from "../../src/wasm/pacer.js";
import type { ProcessorOptions } from "./messages.js";
import { globals, scope } from "./scope.js";

/** Makes a processor's runner: at once, or in slices if the context is playing. */
export class RunnerBuilder<Config, Event> {
  private readonly pacer: Pacer | null;
  private heap: Heap | null = null;
  /** Holds the tables from one try to the next. */
  private keeper: Arena | null = null;

  constructor(
    private readonly definition: EngineDefinition<Config, Event>,
    private readonly options: ProcessorOptions<Config>,
  ) {
    this.pacer = options.isPlaying ? new Pacer(!scope.built.has(definition.info.name)) : null;
  }

  /** Null if there is more to do. */
  step(): Runner<Config, Event> | null {
    const { definition, options, pacer } = this;
    if (pacer?.resume() === false) return null;
    if (this.heap === null) {
      this.heap = scope.heap ??= new Heap(options.simd ? options.wasm : null);
      this.heap.load(options.wasm);
      if (pacer?.isDue && !scope.built.has(definition.info.name)) return null;
    }
    const memory = new Arena(this.heap);
    if (pacer) memory.pacing = { pacer, keeper: (this.keeper ??= new Arena(this.heap)) };
    try {
      const runner = new Runner(definition, options.runner, globals.sampleRate, this.heap, memory);
      memory.pacing = null;
      scope.built.add(definition.info.name);
      return runner;
    } catch (error) {
      if (error === PAUSE) return null;
      throw error;
    }
  }

  dispose(): void {
    this.keeper?.dispose();
  }
}
