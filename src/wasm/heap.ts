// A first-fit allocator over one WebAssembly memory, which all engines and kernels on a context share. Without
// WebAssembly, it hands out plain typed arrays.
import type { Task } from "../math/task.js";

type TypedArray = Float32Array | Float64Array | Int32Array | Int16Array;

interface ArrayKind<Data> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Data;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Data;
}

/**
 * Numbers that both kinds of kernel can reach: TypeScript through `data`, WebAssembly through `address`.
 * Any allocation may replace `data`, so read it afresh in each method and never keep it in a field.
 */
export interface Block<Data extends TypedArray = TypedArray> {
  readonly address: number;
  data: Data;
}
export type Floats = Block<Float32Array>;
export type Doubles = Block<Float64Array>;
export type Ints = Block<Int32Array>;
export type Shorts = Block<Int16Array>;

interface FreeRange {
  address: number;
  bytes: number;
}

const PAGE_BYTES: number = 65536;
const VECTOR_BYTES: number = 16;

export class Heap {
  /** The SIMD kernels that have been loaded, or null where the TypeScript ones must serve. */
  simd: WebAssembly.Exports | null = null;
  bytesInUse: number = 0;
  /** Tables that engines share, with the number of arenas that hold each, and any work that is left. */
  readonly tables: Map<string, { value?: unknown; users: number; work: Task<void>; dispose(): void }> = new Map();

  private readonly memory: WebAssembly.Memory | null = null;
  private readonly loaded: Uint8Array[] = [];
  private readonly live: Map<Block, { kind: ArrayKind<TypedArray>; length: number; bytes: number }> = new Map();
  /** In order of address. The first page holds the kernels' constants, and the last range is unbounded. */
  private readonly freeRanges: FreeRange[] = [{ address: PAGE_BYTES, bytes: Infinity }];

  /** Falls back to TypeScript kernels if `wasm` is null, or if WebAssembly or its SIMD is missing or forbidden. */
  constructor(wasm: Uint8Array<ArrayBuffer> | null) {
    if (wasm === null) return;
    try {
      this.memory = new WebAssembly.Memory({ initial: 1 });
      this.load(wasm);
    } catch {
      this.memory = null;
    }
  }

  /** Adds another module's kernels, unless the heap has them already or runs on TypeScript. */
  load(wasm: Uint8Array<ArrayBuffer>): void {
    const { memory, loaded } = this;
    if (!memory || loaded.some((old) => old.length === wasm.length && old.every((byte, i) => byte === wasm[i]))) return;
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm), { env: { memory } });
    // A kernel that two modules have stays the first's, so that each call site keeps one target.
    this.simd = { ...exports, ...this.simd };
    loaded.push(wasm);
  }

  /** Zeroed, aligned, and padded to a whole vector. Throws a RangeError when memory runs out. */
  allocate<Data extends TypedArray>(kind: ArrayKind<Data>, minLength: number): Block<Data> {
    const bytes = Math.max(1, Math.ceil((minLength * kind.BYTES_PER_ELEMENT) / VECTOR_BYTES)) * VECTOR_BYTES;
    const length = bytes / kind.BYTES_PER_ELEMENT;
    const index = this.freeRanges.findIndex((range) => range.bytes >= bytes);
    const range = this.freeRanges[index];
    const address = range.address;
    const data = this.memory ? new kind(this.growTo(this.memory, address + bytes), address, length) : new kind(length);
    data.fill(0);
    range.address += bytes;
    range.bytes -= bytes;
    if (range.bytes === 0) this.freeRanges.splice(index, 1);
    const block = { address, data };
    this.live.set(block, { kind, length, bytes });
    this.bytesInUse += bytes;
    return block;
  }

  free(block: Block): void {
    const bytes = this.live.get(block)?.bytes;
    if (bytes === undefined) return;
    this.live.delete(block);
    this.bytesInUse -= bytes;
    const index = this.freeRanges.findIndex((range) => range.address > block.address);
    this.freeRanges.splice(index, 0, { address: block.address, bytes });
    this.joinWithNext(index);
    if (index > 0) this.joinWithNext(index - 1);
  }

  private joinWithNext(index: number): void {
    const range = this.freeRanges[index];
    if (range.address + range.bytes === this.freeRanges[index + 1].address)
      range.bytes += this.freeRanges.splice(index + 1, 1)[0].bytes;
  }

  private growTo(memory: WebAssembly.Memory, end: number): ArrayBuffer {
    const size = memory.buffer.byteLength;
    if (end > size) {
      // Growing detaches every view, so grow by at least a half.
      memory.grow(Math.ceil(Math.max(end - size, size / 2) / PAGE_BYTES));
      for (const [block, { kind, length }] of this.live) block.data = new kind(memory.buffer, block.address, length);
    }
    return memory.buffer;
  }
}
