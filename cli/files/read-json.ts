// Reads JSON as editors save it, and says where and why a text is not JSON.
import { leadingText, recognise } from "../../src/formats/file-kinds.js";
import { readInput } from "./read-file.js";

const STRING: RegExp = /"(?:[^"\\\r\n]|\\.)*"/g;
/** What people write in JSON that it does not allow. They are looked for outside its strings. */
const MISTAKES: [pattern: RegExp, mistake: string][] = [
  [/\/[/*]/, "a comment"],
  [/,\s*[\]}]/, "a comma before a closing bracket"],
  [/['‘’“”]/, "a quotation mark that is not a straight double one"],
  [/[A-Za-z_$]\w*\s*:/, "a name without quotation marks"],
  [/[^\S \t\r\n]|\u200b/, "a non-breaking or invisible space"],
];

/** PowerShell and Notepad write UTF-16. JSON begins in ASCII, so one of its first two bytes is then a mark or 0. */
function decodeText(bytes: Buffer): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const isLittleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const ordered = isBigEndian ? Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16() : bytes;
  return ordered.toString(isBigEndian || isLittleEndian ? "utf16le" : "utf8").replace(/^\ufeff+/, "");
}

function explain(text: string, { message }: Error): string {
  const placeOf = (index: number): string => {
    const lines = text.slice(0, index).split(/\r\n?|\n/);
    return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  };
  const position = Number(/at position (\d+)/.exec(message)?.[1] ?? Infinity);
  const bare = text.replace(STRING, ({ length }) => '"'.repeat(length));
  const [first] = MISTAKES.map(([pattern, mistake]) => ({ index: bare.search(pattern), mistake }))
    .filter(({ index }) => index >= 0 && index <= position)
    .sort((a, b) => a.index - b.index);
  if (first) return `${placeOf(first.index)} has ${first.mistake}`;
  return message
    .replace(/ in JSON| \(line.*/g, "")
    .replace(/position \d+/, placeOf(position))
    .replace(/\s+/g, " ");
}

export function readJson(path: string): unknown {
  const bytes = readInput(path);
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const kind = recognise(leadingText(bytes));
    throw new Error(kind ?? `it is not valid JSON: ${explain(text, cause as Error)}`, { cause });
  }
}
