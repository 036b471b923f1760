import { expect } from "chai";
import fc from "fast-check";
import { parsePartials } from "../../../../src/index.js";
import { checkModel } from "../../../../src/model/check-model.js";

const FRAMES = `par-text-frame-format
point-type index frequency amplitude
partials-count 2
frame-count 4
frame-data
0.000000 2 1 660.000000 0.125000 0 330.000000 0.500000
0.250000 1 0 331.500000 0.250000
0.500000 1 1 661.000000 0.062500
0.750000 0
`;
const PARTIALS = `par-text-partials-format
point-type time frequency amplitude
partials-count 2
partials-data
0 2 0.000000 0.250000
0.000000 330.000000 0.500000 0.250000 331.500000 0.250000
1 1 0.500000 0.500000
0.500000 661.000000 0.062500
`;

const plain = ({ duration, tracks }) => ({
  duration,
  tracks: tracks.map((track) => Object.values(track).map((column) => [...column])),
});
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED = {
  "as UTF-8": (text) => Buffer.from(text),
  "as an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  "with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "with a byte-order mark left in the string": (text) => `\ufeff${text}`,
  "as UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "as UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "as UTF-16 with no mark": (text) => utf16(text).swap16(),
  "as UTF-16 and read as UTF-8": (text) => utf16(`\ufeff${text}`).toString(),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with decimal commas": (text) => text.replaceAll(".", ","),
  "with blank lines and stray spaces": (text) => `\n ${text.replaceAll("\n", " \n\t\n").replaceAll(" ", " \t")}`,
  "with exponents": (text) => text.replace(/\d+\.\d+/g, (word) => Number(word).toExponential().toUpperCase()),
  "with no partials-count or last newline": (text) => text.replace("partials-count 2\n", "").trim(),
};

describe("SPEAR text", () => {
  it("reads frames, and ends a track where its index is missing", () => {
    expect(plain(parsePartials(FRAMES))).to.deep.equal({
      duration: 0.75,
      tracks: [
        [
          [0, 0.25],
          [330, 331.5],
          [0.5, 0.25],
        ],
        [[0], [660], [0.125]],
        [[0.5], [661], [0.0625]],
      ],
    });
  });

  it("reads partials", () => {
    expect(plain(parsePartials(PARTIALS))).to.deep.equal({
      duration: 0.5,
      tracks: [
        [
          [0, 0.25],
          [330, 331.5],
          [0.5, 0.25],
        ],
        [[0.5], [661], [0.0625]],
      ],
    });
  });

  for (const [name, save] of Object.entries(SAVED)) {
    it(`reads the same ${name}`, () => {
      for (const text of [FRAMES, PARTIALS]) expect(parsePartials(save(text))).to.deep.equal(parsePartials(text));
    });
  }

  it("follows point-type, and takes empty partials, skipped indices, and negative or repeated times", () => {
    const text =
      "par-text-partials-format\npoint-type amplitude time frequency\npartials-data\n3 0 0 0\n\n7.0 3 0 9\n0.5 -0.25 100 1 1 200 0 1 300";
    expect(plain(parsePartials(text))).to.deep.equal({
      duration: 1,
      tracks: [
        [
          [-0.25, 1, 1],
          [100, 200, 300],
          [0.5, 1, 0],
        ],
      ],
    });
  });

  it("names the cause and the line of an error", () => {
    const cases = [
      [FRAMES.replace("331.500000", "fast"), /line 7: expected a number, got "fast"/],
      [FRAMES.replace("331.500000", "1,331"), /line 7: .*one decimal mark/],
      [FRAMES.replace("331.500000", "1e99"), /line 7: the frequency must be/],
      [FRAMES.replace("0.500000 1", "0.100000 1"), /line 8: time goes back/],
      [FRAMES.replace("0.750000 0", "0.750000 4000000000"), /line 9: 4000000000 points need/],
      [FRAMES.replace("0.750000 0", ""), /line 8: .*promises 4 frames and there are 3.*truncated/],
      [FRAMES.replace("index ", ""), /line 2: .*lacks index/],
      [FRAMES.slice(0, 75).replaceAll("\n", "\r\n\r\n"), /line 5: .*truncated/],
      [FRAMES.replace("amplitude", "amplitude (é)"), /line 6: .*point-type names 4 columns/],
      [PARTIALS.slice(0, -10), /line 8: .*truncated/],
    ];
    for (const [text, message] of cases) expect(() => parsePartials(text)).to.throw(message);
  });

  it("says what a wrong input is", () => {
    const cases = [
      ["", /empty/],
      ["<!DOCTYPE html><title>Not found</title>", /web page/],
      [Buffer.from("RIFF....WAVEfmt "), /audio, which analyze reads/],
      ["sounds/bell.sdif", /name of a file/],
      ["SDIF\0\0\0\b", /binary/],
      [new Blob([FRAMES]), /arrayBuffer\(\)/],
      [undefined, /bytes or a string, got undefined/],
      [new Uint8Array(256 * 2 ** 20 + 1), /at most 256 MB/],
    ];
    for (const [input, message] of cases) expect(() => parsePartials(input)).to.throw(message);
  });

  it("gives a valid model or names a line, however the text is damaged", () => {
    const word = fc.constantFrom("", " ", "\n", "-", ",", "9", "e9", "999999999999", "NaN", "\0", "é", "frame-data");
    const edits = fc.array(fc.tuple(fc.nat(300), fc.nat(12), word), { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.constantFrom(FRAMES, PARTIALS), edits, (text, changes) => {
      for (const [at, cut, put] of changes) text = text.slice(0, at) + put + text.slice(at + cut);
      let model;
      try {
        model = parsePartials(Buffer.from(text));
      } catch (error) {
        return void expect(error.message).to.match(/^Cannot read .*line \d+/);
      }
      checkModel(model);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
