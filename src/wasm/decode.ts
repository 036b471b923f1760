const decoded: Map<string, Uint8Array<ArrayBuffer>> = /* @__PURE__ */ new Map();

/** The digits of a number in base 80 are the characters from "(" on. */
function decodeByte(digits: string): number {
  const eighties = digits.length > 1 ? digits.charCodeAt(0) - 34 : 0;
  return 80 * eighties + digits.charCodeAt(digits.length - 1) - 40 - 3;
}

/**
 * The bytes of a module, as `encodeWasm` in scripts/compile-kernels.js writes them. The commonest bytes, from 253 round
 * to 76, take one character. The rest take two, of which the first is "#", "$" or "%".
 */
export function decodeWasm(text: string): Uint8Array<ArrayBuffer> {
  const bytes = decoded.get(text) ?? Uint8Array.from(text.match(/[#-%]?./g) ?? [], decodeByte);
  decoded.set(text, bytes);
  return bytes;
}
