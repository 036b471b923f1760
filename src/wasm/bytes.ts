import { WASM_BASE64 } from "./generated/wasm.js";

let decoded: Uint8Array<ArrayBuffer> | undefined;

/** The compiled SIMD kernels. Not for worklets, which have no `atob` and are sent these bytes. */
export function wasmBytes(): Uint8Array<ArrayBuffer> {
  return (decoded ??= Uint8Array.from(atob(WASM_BASE64), (character) => character.charCodeAt(0)));
}
