// An arena allocator: one engine's share of a heap. Disposing of it frees all that the engine allocated.
import type { Task } from "../math/task.js";
import type { Block, Doubles, Floats, Heap, Ints, Shorts } from "./heap.js";
import { PAUSE, type Pacer } from "./pacer.js";

export class Arena {
  /** Set while an engine is made in slices. `keeper` holds its tables between them. */
  pacing: { pacer: Pacer; keeper: Arena } | null = null;
  private readonly blocks: Set<Block> = new Set();
  private readonly tableNames: Set<string> = new Set();

  constructor(private readonly heap: Heap) {}

  /** Picks a kernel: `simd` wraps the WebAssembly exports, and `reference` is its TypeScript twin. */
  kernels<Kernels, Exports>(reference: Kernels, simd: (exports: Exports) => Kernels): Kernels {
    return this.heap.simd ? simd(this.heap.simd as Exports) : reference;
  }

  floats(length: number): Floats {
    return this.own(this.heap.allocate(Float32Array, length));
  }

  doubles(length: number): Doubles {
    return this.own(this.heap.allocate(Float64Array, length));
  }

  ints(length: number): Ints {
    return this.own(this.heap.allocate(Int32Array, length));
  }

  shorts(length: number): Shorts {
    return this.own(this.heap.allocate(Int16Array, length));
  }

  free(block: Block): void {
    if (this.blocks.delete(block)) this.heap.free(block);
  }

  /** Built once for all engines on the heap, and freed with the last of them. */
  shared<Table>(name: string, build: (memory: Arena) => Table): Table {
    return this.sharedInSteps(name, function* (memory) {
      yield 0;
      return build(memory);
    });
  }

  /** For a table that takes over a millisecond. It yields every few tenths of one. */
  sharedInSteps<Table>(name: string, build: (memory: Arena) => Task<Table>): Table {
    const { heap, pacing } = this;
    if (!heap.tables.has(name)) {
      const memory = new Arena(heap);
      const made: { value?: Table } = {};
      const work = (function* (): Task<void> {
        made.value = yield* build(memory);
      })();
      const entry = Object.assign(made, { users: 0, work, dispose: (): void => memory.dispose() });
      heap.tables.set(name, entry);
    }
    const table = heap.tables.get(name)!;
    for (const holder of pacing ? [this, pacing.keeper] : [this]) {
      if (!holder.tableNames.has(name)) table.users++;
      holder.tableNames.add(name);
    }
    while (!table.work.next().done) {
      if (!pacing?.pacer.isDue) continue;
      pacing.pacer.unfinished = table.work;
      throw PAUSE;
    }
    if (table.value === undefined) throw new RangeError(`There was no room for the table "${name}"`);
    return table.value as Table;
  }

  dispose(): void {
    for (const block of this.blocks) this.free(block);
    for (const name of this.tableNames) {
      const table = this.heap.tables.get(name);
      if (table && --table.users === 0) {
        this.heap.tables.delete(name);
        table.dispose();
      }
    }
    this.tableNames.clear();
  }

  private own<Owned extends Block>(block: Owned): Owned {
    this.blocks.add(block);
    this.pacing?.pacer.pass();
    return block;
  }
}
