const decoded: Map<string, Uint8Array<ArrayBuffer>> = /* @__PURE__ */ new Map();

/** The bytes of a module, which the build writes in hexadecimal. That gzips a fifth smaller than Base64. */
export function decodeWasm(hex: string): Uint8Array<ArrayBuffer> {
  const bytes =
    decoded.get(hex) ?? new Uint8Array(hex.length / 2).map((_, i) => parseInt(hex[2 * i] + hex[2 * i + 1], 16));
  decoded.set(hex, bytes);
  return bytes;
}
