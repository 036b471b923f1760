import { expect } from "chai";
import fc from "fast-check";
import { Arena } from "../../../src/wasm/arena.js";
import { wasmBytes } from "../../../src/wasm/bytes.js";
import { Heap } from "../../../src/wasm/heap.js";

describe("Heap", () => {
  it("keeps every block's contents through frees and growth, and reuses what was freed", () => {
    const step = fc.oneof(fc.record({ length: fc.nat(40000) }), fc.record({ free: fc.nat() }));
    const property = fc.property(fc.array(step, { maxLength: 60 }), (steps) => {
      const heap = new Heap(wasmBytes());
      const first = heap.allocate(Int32Array, 1);
      heap.free(first);
      const live = [];
      steps.forEach(({ length, free }, mark) => {
        if (length === undefined) return live.splice(free % live.length, 1).forEach(({ block }) => heap.free(block));
        const block = heap.allocate(Int32Array, length);
        expect([block.address % 16, block.data.length >= length, block.data.some(Boolean)]).to.eql([0, true, false]);
        block.data.fill(mark + 1);
        live.push({ block, mark, length });
      });
      for (const { block, mark, length } of live) {
        expect(block.data.length).to.be.at.least(length);
        expect(block.data.every((value) => value === mark + 1)).to.equal(true);
        heap.free(block);
      }
      expect(heap.bytesInUse).to.equal(0);
      expect(heap.allocate(Int32Array, 1e6).address).to.equal(first.address);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("falls back to plain arrays when the WebAssembly will not compile", () => {
    const heap = new Heap(Uint8Array.of(1, 2, 3));
    expect(new Arena(heap).kernels("reference", () => "simd")).to.equal("reference");
    expect(heap.allocate(Float32Array, 5).data).to.eql(new Float32Array(8));
    expect(new Arena(new Heap(wasmBytes())).kernels("reference", () => "simd")).to.equal("simd");
  });

  it("loads a module once, and keeps its blocks as it loads another", () => {
    const heap = new Heap(wasmBytes());
    const { simd } = heap;
    const block = heap.allocate(Float32Array, 4);
    block.data.fill(7);
    heap.load(wasmBytes().slice());
    expect(heap.simd).to.equal(simd);
    // An empty custom section makes it another module.
    heap.load(Uint8Array.of(...wasmBytes(), 0, 1, 0));
    expect(heap.simd).to.not.equal(simd);
    expect(heap.simd.ringModes).to.equal(simd.ringModes);
    expect([...block.data]).to.eql([7, 7, 7, 7]);
  });

  it("refuses what cannot fit, and carries on", () => {
    const heap = new Heap(wasmBytes());
    const kept = heap.allocate(Float32Array, 4);
    kept.data.fill(7);
    expect(() => heap.allocate(Float64Array, 2 ** 30)).to.throw(RangeError);
    expect([heap.bytesInUse, kept.data[3]]).to.eql([16, 7]);
  });

  it("frees a shared table with its last user", () => {
    const heap = new Heap(wasmBytes());
    const [a, b] = [new Arena(heap), new Arena(heap)];
    const build = (memory) => memory.floats(100);
    expect(a.shared("table", build)).to.equal(b.shared("table", build)).and.equal(a.shared("table", build));
    a.dispose();
    expect(heap.bytesInUse).to.equal(400);
    b.dispose();
    expect(heap.bytesInUse).to.equal(0);
  });
});
