import { describe } from "../../math/checks.js";
import { type Task, stage } from "../../math/task.js";
import type { SoundModel } from "../../model/sound-model.js";
import { FrameLinks, type Point, PointTable } from "./point-table.js";

const DECIMAL: RegExp = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Longer lines, some 500,000 points, are refused before they are split. */
const MAX_LINE_LENGTH: number = 2 ** 24;

/** The lines that are not blank, as words. */
class Lines {
  private readonly breaks: RegExp = /\r\r?\n|[\r\n\u0085\u2028]|$/g;
  private at: number = 0;
  private read: number = 0;
  private line: number = 1;
  private decimalMark: string | undefined;

  constructor(private readonly text: string) {}

  get progress(): number {
    return this.at / this.text.length;
  }

  fail(problem: string): never {
    throw new Error(`Cannot read the SPEAR text at line ${this.line}: ${problem}`);
  }

  next(): string[] | undefined {
    while (this.at < this.text.length) {
      this.breaks.lastIndex = this.at;
      const found = this.breaks.exec(this.text)!;
      const text = this.text.slice(this.at, found.index).trim();
      this.at = found.index + found[0].length;
      this.read++;
      // DOS ends a text file with Ctrl-Z.
      if (text === "" || text === "\x1a") continue;
      this.line = this.read;
      if (text.length > MAX_LINE_LENGTH) this.fail(`the line is longer than ${MAX_LINE_LENGTH} characters`);
      return text.split(/\s+/);
    }
    return undefined;
  }

  number(word: string | undefined): number {
    if (word === undefined) this.fail("the line ends too soon; the file may be truncated");
    const mark = word.includes(",") ? "," : word.includes(".") ? "." : undefined;
    const plain = (mark === "," ? word.replace(",", ".") : word).replace("\u2212", "-");
    if (!DECIMAL.test(plain)) this.fail(`expected a number, got ${describe(word)}`);
    // With both marks about, one of them groups thousands, and 1,234 could mean either.
    if (mark && mark !== (this.decimalMark ??= mark))
      this.fail(
        `${describe(word)} follows numbers written with "${this.decimalMark}": use one decimal mark throughout`,
      );
    return Number(plain);
  }

  count(word: string | undefined): number {
    const count = this.number(word);
    if (!Number.isInteger(count) || count < 0) this.fail(`expected a count, got ${describe(word)}`);
    return count;
  }
}

class SpearParser {
  private readonly lines: Lines;
  private readonly table: PointTable;
  private columns: string[] = [];
  /** How many frames, or partials, the header promises. */
  private promised: number | undefined;

  constructor(text: string) {
    this.lines = new Lines(text);
    this.table = new PointTable((problem) => this.lines.fail(problem), text.length);
  }

  *parse(): Task<SoundModel> {
    const layout = this.lines.next()?.[0].toLowerCase();
    if (layout === "par-text-frame-format") yield* stage(this.readFrames(), 0, 0.9);
    else if (layout === "par-text-partials-format") yield* stage(this.readPartials(), 0, 0.9);
    else this.lines.fail(`expected "par-text-frame-format" or "par-text-partials-format", got ${describe(layout)}`);
    return yield* stage(this.table.toModel(), 0.9, 1);
  }

  private readHeader(unit: "frame" | "partials", needed: string[]): void {
    const lines: Lines = this.lines;
    this.columns = needed;
    for (;;) {
      const words = lines.next() ?? lines.fail(`the file is truncated: "${unit}-data" is missing`);
      const [key, ...values] = words.map((word) => word.toLowerCase());
      if (key === `${unit}-data`) return;
      if (key === `${unit}-count`) this.promised = lines.count(values[0]);
      else if (key === "point-type") this.columns = values;
      else if (!/^[a-z#]/.test(key) || key.endsWith("-data"))
        lines.fail(`expected "${unit}-data", got ${describe(key)}`);
      const missing = needed.find((name) => !this.columns.includes(name));
      if (missing) lines.fail(`point-type must name ${needed.join(", ")}, and lacks ${missing}`);
    }
  }

  private *readFrames(): Task<void> {
    const { lines, table } = this;
    this.readHeader("frame", ["index", "frequency", "amplitude"]);
    const links = new FrameLinks(table, 0);
    let frames = 0;
    let time = -Infinity;
    for (let words; (words = lines.next()); frames++) {
      time = this.checkOrder(time, lines.number(words[0]));
      table.extendTo(time);
      links.nextFrame();
      this.eachPoint(words.slice(2), lines.count(words[1]), "index", (index, point) => {
        point.time = time;
        table.add(links.trackOf(index), point);
      });
      yield lines.progress;
    }
    this.checkCount(frames, "frames");
  }

  private *readPartials(): Task<void> {
    const { lines, table } = this;
    this.readHeader("partials", ["time", "frequency", "amplitude"]);
    let partials = 0;
    for (let words; (words = lines.next()); partials++) {
      if (words.length !== 4)
        lines.fail(`a partial begins with index, point count, start and end, and this line has ${words.length} items`);
      // The start and end repeat the points' own times, and do not always agree with them.
      const [index] = words.map((word) => lines.number(word));
      const count = lines.count(words[1]);
      if (count === 0) continue;
      const track = table.open(0, index);
      const points = lines.next() ?? lines.fail(`the file is truncated: partial ${index} has no points`);
      let previous = -Infinity;
      this.eachPoint(points, count, "time", (time, point) => {
        point.time = previous = this.checkOrder(previous, time);
        table.add(track, point);
      });
      yield lines.progress;
    }
    this.checkCount(partials, "partials");
  }

  private eachPoint(words: string[], count: number, keyName: string, use: (key: number, point: Point) => void): void {
    const { lines, columns } = this;
    const expected = count * columns.length;
    if (words.length !== expected) {
      const isOdd = columns.length !== 3 && words.length === 3 * count;
      const cause = isOdd
        ? `point-type names ${columns.length} columns`
        : "the file is truncated, or the count is wrong";
      lines.fail(`${count} points need ${expected} numbers, got ${words.length}: ${cause}`);
    }
    const [key, frequency, amplitude, phase] = [keyName, "frequency", "amplitude", "phase"].map((name) =>
      columns.indexOf(name),
    );
    for (let at = 0; at < expected; at += columns.length) {
      use(lines.number(words[at + key]), {
        time: 0,
        frequency: lines.number(words[at + frequency]),
        amplitude: lines.number(words[at + amplitude]),
        phase: phase < 0 ? undefined : lines.number(words[at + phase]),
      });
    }
  }

  private checkOrder(previous: number, time: number): number {
    if (time < previous) this.lines.fail(`time goes back from ${previous} to ${time} s`);
    return time;
  }

  private checkCount(found: number, things: string): void {
    const { promised = found } = this;
    if (found === promised) return;
    const cause = found < promised ? "the file is truncated, or its count is wrong" : "its count is wrong";
    this.lines.fail(`the header promises ${promised} ${things} and there are ${found}: ${cause}`);
  }
}

export function parseSpear(text: string): Task<SoundModel> {
  return new SpearParser(text).parse();
}
