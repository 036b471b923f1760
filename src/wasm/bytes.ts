import { decodeWasm } from "./decode.js";
import { ALL_KERNELS } from "./generated/wasm.js";

/** One module with every SIMD kernel, for a `Renderer`. A worklet is sent only its own family's. */
export function wasmBytes(): Uint8Array<ArrayBuffer> {
  return decodeWasm(ALL_KERNELS);
}
