import type { Block, Doubles, Floats, Heap, Ints, Shorts } from "./heap.js";

/** One engine's share of a heap. Disposing of it frees all that the engine allocated. */
export class Arena {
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
    let table = this.heap.tables.get(name);
    if (!table) {
      const memory = new Arena(this.heap);
      try {
        table = { value: build(memory), users: 0, dispose: () => memory.dispose() };
      } catch (error) {
        memory.dispose();
        throw error;
      }
      this.heap.tables.set(name, table);
    }
    if (!this.tableNames.has(name)) table.users++;
    this.tableNames.add(name);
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
    return block;
  }
}
