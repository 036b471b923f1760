import { describe } from "../../math/checks.js";
import { type Task, finish } from "../../math/task.js";
import type { SoundModel } from "../../model/sound-model.js";
import { asBytes, checkFileSize, leadingText, recognise } from "../file-kinds.js";
import { parseSdif } from "./parse-sdif.js";
import { parseSpear } from "./parse-spear.js";

const BYTES_PER_PAUSE: number = 2 ** 20;

/**
 * Reads the partials of an SDIF file (1TRC, 1HRM, RBEP or a 1MRK chord sequence) or of either of SPEAR's text layouts.
 * An error names the cause and the line or byte offset.
 * @example
 * const response = await fetch("partials.sdif");
 * const model = parsePartials(await response.arrayBuffer());
 * console.log(model.tracks.length, "partials in", model.duration, "seconds");
 */
export function parsePartials(bytesOrText: ArrayBufferLike | ArrayBufferView | string): SoundModel {
  if (typeof bytesOrText === "string") {
    checkFileSize("A partial file", bytesOrText.length);
    if (bytesOrText.startsWith("SDIF")) throw new Error("SDIF is binary: read it with arrayBuffer(), not as text");
    return finish(parseText(bytesOrText, bytesOrText.slice(0, 64)));
  }
  const bytes = asBytes(bytesOrText);
  if (!bytes) {
    const hint = "arrayBuffer" in Object(bytesOrText) ? ": pass what its arrayBuffer() resolves to" : "";
    throw new TypeError(`bytesOrText must be bytes or a string, got ${describe(bytesOrText)}${hint}`);
  }
  return finish(partialsParsing(bytes));
}

export function* partialsParsing(bytes: Uint8Array): Task<SoundModel> {
  checkFileSize("A partial file", bytes.length);
  const start = leadingText(bytes);
  return yield* start.startsWith("SDIF") ? parseSdif(bytes) : parseText(yield* decodeText(bytes), start);
}

/** SPEAR's text is ASCII, so its first character shows how wide characters are, with a byte-order mark or without. */
function* decodeText(bytes: Uint8Array): Task<string> {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  function* decode(encoding: string): Task<string> {
    const decoder = new TextDecoder(encoding);
    const parts: string[] = [];
    // Each part is a copy, as browsers do not decode shared memory.
    for (let at = 0; at < bytes.length; at += BYTES_PER_PAUSE, yield 0)
      parts.push(decoder.decode(new Uint8Array(bytes.subarray(at, at + BYTES_PER_PAUSE)), { stream: true }));
    const text = [...parts, decoder.decode()].join("");
    yield 0;
    return text;
  }
  if (isLittle || isBig) return yield* decode(isLittle ? "utf-16le" : "utf-16be");
  const text = yield* decode("utf-8");
  return text.includes("\ufffd") ? yield* decode("windows-1252") : text;
}

function parseText(text: string, start: string): Task<SoundModel> {
  // Zeros are what is left of UTF-16 or UTF-32 read as narrower text; then a byte-order mark is misread too.
  const cleaned = text.replaceAll("\0", "").replace(/^(\ufffd\ufffd|ÿþ|þÿ|ï»¿)/, "");
  const first = cleaned.trimStart().slice(0, 200);
  if (/^par-/i.test(first)) return parseSpear(cleaned);
  if (first === "") throw new Error("Cannot read partials: the file is empty");
  const cause = /^\S+\.(sdif|txt)$/i.test(first)
    ? `${describe(first)} looks like the name of a file: fetch it, and pass its contents`
    : (recognise(start) ?? `it begins ${describe(first.slice(0, 24))}`);
  throw new Error(
    `Cannot read partials: expected "SDIF" at byte offset 0 or SPEAR's "par-text-" at line 1, but ${cause}`,
  );
}
