// Elementwise vector arithmetic for windowing, spectral gains and overlap-add.
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";

/** Works on `length` numbers of each array, from the index that follows it. `length` is rounded up to a multiple of 4. */
type Product = (a: Floats, aAt: number, b: Floats, bAt: number, out: Floats, outAt: number, length: number) => void;

export interface VectorKernels {
  multiply: Product;
  /** Writes the products plus the numbers of `out` from `addendAt`. */
  accumulate(...args: [...Parameters<Product>, addendAt: number]): void;
  /** For k from 0 to `size / 2`: the sum and the difference of `source[k]` and `source[size - k]`. The ends count once. */
  fold(source: Floats, even: Floats, odd: Floats, size: number): void;
}

const reference: VectorKernels = {
  multiply({ data: a }, aAt, { data: b }, bAt, { data: out }, outAt, length) {
    for (let i = 0; i < ((length + 3) & ~3); i++) out[outAt + i] = a[aAt + i] * b[bAt + i];
  },
  accumulate({ data: a }, aAt, { data: b }, bAt, { data: out }, outAt, length, addendAt) {
    for (let i = 0; i < ((length + 3) & ~3); i++) out[outAt + i] = out[addendAt + i] + a[aAt + i] * b[bAt + i];
  },
  fold({ data: source }, { data: even }, { data: odd }, size) {
    const half = size >> 1;
    for (let k = 1; k < half; k++) {
      even[k] = source[k] + source[size - k];
      odd[k] = source[k] - source[size - k];
    }
    even[0] = source[0];
    even[half] = source[half];
    odd[0] = odd[half] = 0;
  },
};

type Exports = Record<"setProducts" | "addProducts" | "foldHalves", (...args: number[]) => void>;

function simd({ setProducts, addProducts, foldHalves }: Exports): VectorKernels {
  return {
    multiply: (a, aAt, b, bAt, out, outAt, length) =>
      setProducts(a.address + 4 * aAt, b.address + 4 * bAt, out.address + 4 * outAt, length),
    accumulate: (a, aAt, b, bAt, out, outAt, length, addendAt) =>
      addProducts(
        a.address + 4 * aAt,
        b.address + 4 * bAt,
        out.address + 4 * addendAt,
        out.address + 4 * outAt,
        length,
      ),
    fold: (source, even, odd, size) => foldHalves(source.address, even.address, odd.address, size),
  };
}

export function vectorKernels(memory: Arena): VectorKernels {
  return memory.kernels(reference, simd);
}
