// JSON as text to edit. `JSON.parse` cannot say where a field is, and each browser words its errors differently.

export interface Span {
  start: number;
  end: number;
}

export class TextError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

/** No recipe is this deep. */
const MAX_DEPTH: number = 16;
/** A string, a name or a number, or any other character. */
const TOKEN: RegExp = /"(?:[^"\\\n]|\\.)*"|[\w$.+-]+|\S/g;

/**
 * Reads JSON, and also bare names and trailing commas, as the manual writes them. `spans` has the place of each
 * field under its path from `root`, such as `root.beds[1].level`. A list or an object spans only its opening.
 */
export function readJson(text: string, root: string): { value: unknown; spans: Map<string, Span> } {
  const tokens = text.matchAll(TOKEN);
  const spans = new Map<string, Span>();
  let token = "";
  let span: Span = { start: 0, end: 0 };
  let lastSpan = span;

  function advance(): void {
    const match: RegExpExecArray | undefined = tokens.next().value;
    lastSpan = span;
    token = match?.[0] ?? "";
    if (match) span = { start: match.index, end: match.index + token.length };
  }

  function fail(expected: string, where: Span = span): never {
    throw new TextError(`Expected ${expected}, but ${token ? `found ${token.slice(0, 40)}` : "the text ends"}`, where);
  }

  function readScalar(expected: string): unknown {
    try {
      const value: unknown = JSON.parse(token);
      advance();
      return value;
    } catch {
      return fail(expected);
    }
  }

  function readName(): string {
    if (token.startsWith('"')) return readScalar("a field's name") as string;
    const name = /^[\w$]+$/.test(token) ? token : fail("a field's name");
    advance();
    return name;
  }

  function readItems<Item>(close: string, readItem: (index: number) => Item): Item[] {
    const items: Item[] = [];
    for (advance(); token !== close;) {
      items.push(readItem(items.length));
      if (token === ",") advance();
      else if (token !== close) fail(`a comma or ${close} after this`, lastSpan);
    }
    advance();
    return items;
  }

  function readValue(path: string, depth: number, start: number = span.start): unknown {
    if (depth > MAX_DEPTH) throw new TextError(`Brackets can be at most ${MAX_DEPTH} deep`, span);
    spans.set(path, { start, end: span.end });
    if (token === "[") return readItems("]", (index) => readValue(`${path}[${index}]`, depth + 1));
    if (token !== "{") return readScalar("a number, a word in double quotes, a list or an object");
    const names = new Set<string>();
    const fields = readItems("}", (): [string, unknown] => {
      const [nameSpan, name] = [span, readName()];
      if (names.has(name)) throw new TextError("This field is given twice", nameSpan);
      names.add(name);
      if (token !== ":") fail("a colon after this", nameSpan);
      advance();
      // The checker's messages cut a name at this length.
      return [name, readValue(`${path}.${name.slice(0, 60)}`, depth + 1, nameSpan.start)];
    });
    return Object.fromEntries(fields);
  }

  advance();
  const value = readValue(root, 0);
  if (token) fail("nothing more");
  return { value, spans };
}

/** JSON in which a value that fits in `width` stays on one line. So does a list of numbers or points, however long. */
export function formatJson(value: unknown, width: number = 80, indent: string = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => `${isList ? "" : `${JSON.stringify(name)}: `}${formatJson(item, width, `${indent}  `)}`);
  const line = isList ? `[${items.join(", ")}]` : items.length > 0 ? `{ ${items.join(", ")} }` : "{}";
  if (!line.includes("{") || (!line.includes("\n") && indent.length + line.length <= width)) return line;
  return `${isList ? "[" : "{"}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}
