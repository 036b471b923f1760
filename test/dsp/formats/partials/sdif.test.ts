import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { encodeModel, encodeSdif, parsePartials } from "../../../../src/index.js";
import { checkModel } from "../../../../src/model/check-model.js";
import { SHARED, describeWithShared } from "../../../support/recordings.js";

// A writer that shares no code with the package's.
const packed = (method, width, values) => {
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((value, i) => bytes[method](value, i * width));
  return bytes;
};
const integers = (...values) => packed("writeInt32BE", 4, values);
const WRITERS = { 4: "writeFloatBE", 8: "writeDoubleBE", 0x104: "writeInt32BE", 0x301: "writeUInt8" };
function matrix(type, rows, dataType = 4) {
  const data = packed(WRITERS[dataType], dataType & 255, rows.flat());
  return Buffer.concat([
    Buffer.from(type),
    integers(dataType, rows.length, rows[0]?.length ?? 4),
    data,
    Buffer.alloc(-data.length & 7),
  ]);
}
const text = (type, words) =>
  matrix(
    type,
    [...Buffer.from(words)].map((byte) => [byte]),
    0x301,
  );
/** Its size is -1, as some of IRCAM's programs write it. */
const frame = (type, time, stream, ...matrices) =>
  Buffer.concat([
    Buffer.from(type),
    integers(-1),
    packed("writeDoubleBE", 8, [time]),
    integers(stream, matrices.length),
    ...matrices,
  ]);
const simple = (type, time, ...rows) => frame(type, time, 0, matrix(type, rows));
const file = (...frames) => Buffer.concat([Buffer.from("SDIF"), integers(8, 3, 1), ...frames]);
const column = (bytes, name) => parsePartials(bytes).tracks.map((track) => track[name] && [...track[name]]);

const UNEVEN = {
  duration: 2,
  tracks: [
    {
      times: [0.0125, 0.5, 1],
      frequencies: [200, 250, 200],
      amplitudes: [0, 0.5, 0],
      phases: [1, -2, 3],
      noisiness: [0, 0.25, 1],
    },
    {
      times: [0.25, 0.75, 0.75],
      frequencies: [900, 900, 800],
      amplitudes: [0.25, 0.125, 0],
      phases: [0, 1, 2],
      noisiness: [0, 0, 0],
    },
  ],
};
const EVEN = {
  duration: 1,
  tracks: [{ times: [0, 0.125, 0.25], frequencies: [101, 101, 101], amplitudes: [0, 1, 0] }],
};

describe("reading SDIF", () => {
  for (const type of ["1TRC", "1HRM"]) {
    it(`links ${type} rows by index in any order, and splits a track at a gap`, () => {
      const bytes = file(
        frame("1NVT", -Number.MAX_VALUE, -3, text("1NVT", "by\tus\n\0")),
        simple(type, 0, [2, 200, 0.5, 1], [1, 100, 0.25, 7]),
        frame("1FQ0", 0.5, 0, matrix("1FQ0", [[100]])),
        frame(type, 1, 0, matrix("XABC", [[1]]), matrix(type, [[1, 101, 0.25, 2]], 8)),
        simple(type, 2, [1, 102, 0.25, 3], [2, 202, 0.5, 4]),
        simple(type, 3),
      );
      expect(column(bytes, "frequencies")).to.deep.equal([[100, 101, 102], [200], [202]]);
      expect(column(bytes, "phases")).to.deep.equal([[7, 2, 3], [1], [4]]);
      expect(parsePartials(bytes).duration).to.equal(3);
    });
  }

  it("keeps streams apart", () => {
    const frames = [0, 1].flatMap((time) =>
      [0, 1].map((stream) => frame("1TRC", time, stream, matrix("1TRC", [[1, 100 + stream, 1, 0]]))),
    );
    expect(column(file(...frames), "frequencies")).to.deep.equal([
      [100, 100],
      [101, 101],
    ]);
  });

  it("adds RBEP's offsets, and carries its tracks across frames that lack them", () => {
    const bytes = file(
      simple("RBEP", -0.5, [0, 100, 1, 1, 0.5, 0.5]),
      simple("RBEP", 1, [1, 200, 1, 1, 0, 0]),
      simple("RBEP", 2, [0, 100, 1, 1, 0.25, 2]),
    );
    expect(column(bytes, "times")).to.deep.equal([[0, 4], [1]]);
    expect(column(bytes, "noisiness")).to.deep.equal([[0.5, 0.25], [0]]);
    expect(parsePartials(bytes).duration).to.equal(4);
  });

  it("reads seven columns as Loris's, unless the file declares its own", () => {
    const frames = [0, 1, 0].map((flag, time) => simple("1TRC", time, [1, 100, 1, 1, 0.5, 0.25, flag]));
    expect(column(file(...frames), "times")).to.deep.equal([[0.25, 2.25]]);
    const declaration = frame("1TYP", -Number.MAX_VALUE, -2, text("1TYP", "1MTD 1TRC {Slope, Chirp, Score}\0"));
    expect(column(file(declaration, ...frames), "times")).to.deep.equal([[0, 1, 2]]);
  });

  it("reads six columns as Loris's, with the time offset and the noisiness", () => {
    const bytes = file(simple("1TRC", 0, [0, 100, 1, 0, 0.25, 0.125]), simple("1TRC", 1, [0, 200, 1, 0, 0.5, 0.25]));
    expect(column(bytes, "times")).to.deep.equal([[0.125, 1.25]]);
    expect(column(bytes, "noisiness")).to.deep.equal([[0.25, 0.5]]);
  });

  it("says why a file of resampled rows, or a saved model, gives no partials", () => {
    expect(() => parsePartials(file(simple("1TRC", 0, [0, 100, 1, 0, 0, 0, 1])))).to.throw(/flag a row as resampled/);
    expect(() => parsePartials(encodeModel(UNEVEN))).to.throw(/saved model, which loadModel and decodeModel read/);
  });

  it("reads any table of rows as it was written", () => {
    const value = fc.integer({ min: 1, max: 1000 });
    const tables = fc.array(fc.array(value, { minLength: 4, maxLength: 4 }), { minLength: 1, maxLength: 8 });
    const layouts = fc.constantFrom(["1TRC", 4], ["1TRC", 5], ["1TRC", 6], ["1HRM", 4], ["RBEP", 6]);
    const property = fc.property(tables, layouts, fc.constantFrom(4, 8), (table, [type, columns], dataType) => {
      const row = (values, index) => [index, values[index], values[2 + index] / 1024, 1, 0.5, 0.25].slice(0, columns);
      const frames = table.map((values, i) =>
        frame(type, i, 0, matrix(type, [row(values, 1), row(values, 0)], dataType)),
      );
      const each = (read) => [0, 1].map((index) => table.map((values, i) => read(values, index, i)));
      const bytes = file(...frames);
      expect(column(bytes, "times")).to.deep.equal(each((_, __, i) => i + (columns === 6 ? 0.25 : 0)));
      expect(column(bytes, "frequencies")).to.deep.equal(each((values, index) => values[index]));
      expect(column(bytes, "amplitudes")).to.deep.equal(each((values, index) => values[2 + index] / 1024));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("holds the partials of a chord from 1BEG to 1END", () => {
    const marks = (type, ...indices) =>
      matrix(
        type,
        indices.map((index) => [index]),
        0x104,
      );
    const bytes = file(
      frame(
        "1MRK",
        1,
        0,
        marks("1BEG", 1, 2),
        matrix("1TRC", [
          [1, 100, 1, 0],
          [2, 200, 1, 0],
        ]),
      ),
      frame("1MRK", 2, 0, matrix("1TRC", [[1, 300, 1, 0]]), marks("1BEG", 1), marks("1END", 1)),
      frame("1MRK", 3, 0, marks("1END", 2)),
      frame("1MRK", 4, 0, marks("1END", 1)),
    );
    expect(column(bytes, "times")).to.deep.equal([
      [1, 2],
      [2, 4],
      [1, 3],
    ]);
    expect(column(bytes, "frequencies")).to.deep.equal([
      [100, 100],
      [300, 300],
      [200, 200],
    ]);
  });

  it("takes a file with only a header, and phases that are all 0 as unknown", () => {
    expect(parsePartials(file())).to.deep.equal({ duration: 0, tracks: [] });
    expect(column(file(simple("1TRC", 0, [1, 100, 1, 0])), "phases")).to.deep.equal([undefined]);
  });

  it("names the cause and the offset of an error", () => {
    const good = simple("1TRC", 1, [1, 100, 1, 0]);
    const patched = (at, value) => file(good).fill(integers(value), at, at + 4);
    const cases = [
      [file(good).subarray(0, 60), /offset 56: the file is truncated/],
      [patched(8, 4), /offset 8: .*version, 4, is newer/],
      [patched(48, 2 ** 31 - 1), /offset 56: .*2147483647 rows/],
      [patched(52, 2), /offset 40: .*needs 3 columns/],
      [file(simple("1TRC", 0, [1, NaN, 1, 0])), /offset 56: the frequency .* got NaN/],
      [file(good, simple("1TRC", 0)), /offset 72: time goes back/],
      [file(frame("1FQ0", 0, 0, matrix("1FQ0", [[100]]))), /no partials .* 1FQ0/],
    ];
    for (const [bytes, message] of cases) expect(() => parsePartials(bytes)).to.throw(message);
  });

  it("gives a small valid model or a clear error, however a file is damaged", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 255))), { maxLength: 4 });
    const property = fc.property(
      fc.constantFrom(encodeSdif(UNEVEN), encodeSdif(EVEN)),
      edits,
      fc.nat(2000),
      (original, changes, length) => {
        const bytes = original.slice(0, 1 + length);
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        let model;
        try {
          model = parsePartials(bytes);
        } catch (error) {
          return void expect(error.message).to.match(/byte offset \d+|no partials|empty/);
        }
        expect(checkModel(model).tracks.reduce((sum, { times }) => sum + times.length, 0)).to.be.below(bytes.length);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 4000 });
  });
});

describe("writing SDIF", () => {
  it("writes tracks that share frames as 1TRC, with true sizes and the phases that the frequencies imply", () => {
    const bytes = Buffer.from(encodeSdif(EVEN));
    const rows = [
      [1, 101, 0, 0],
      [1, 101, 1, 2 * Math.PI * -0.375],
      [1, 101, 0, 2 * Math.PI * 0.25],
    ];
    const frames = [...rows.map((row, i) => simple("1TRC", i / 8, row)), simple("1TRC", 1)];
    for (const each of frames) each.writeInt32BE(each.length - 8, 4);
    expect(bytes).to.deep.equal(file(...frames));
  });

  it("loses nothing of other tracks", () => {
    expect(parsePartials(encodeSdif(UNEVEN))).to.deep.equal(checkModel(UNEVEN));
  });

  it("resamples for 1TRC without changing the sound", () => {
    const phaseAt = (time) => 2 * Math.PI * (300 * time + 50 * time * time);
    const chirp = (times) => ({
      times,
      frequencies: times.map((time) => 300 + 100 * time),
      amplitudes: times,
      phases: times.map((time) => phaseAt(time) % (2 * Math.PI)),
    });
    const model = { duration: 0.501, tracks: [chirp([0, 0.313, 1]), chirp([0, 0.6, 1])] };
    const { tracks } = parsePartials(encodeSdif(model, { type: "1TRC", interval: 0.01 }));
    expect(tracks.map(({ times }) => times.length)).to.deep.equal([101, 101]);
    tracks[0].times.forEach((time, i) => {
      expect(tracks[0].amplitudes[i]).to.be.closeTo(time, 1e-6);
      expect(Math.cos(tracks[0].phases[i] - phaseAt(time))).to.be.above(0.9999);
    });
  });

  it("refuses bad options and models", () => {
    expect(() => encodeSdif(EVEN, { type: "1RES" })).to.throw(/type must be one of/);
    expect(() => encodeSdif({ duration: 1 })).to.throw(/model.tracks/);
  });
});

describeWithShared("partial files from other programs", () => {
  const TRACKS = {
    "cnmat_1trc_lick.sdif": 81 + 32,
    "ircam_pm2_1trc.sdif": 127,
    "ircam_pm2_chordseq_1mrk.sdif": 194,
    "loris_rbep_f64.sdif": 1,
    "pysdif3_rbep_tuning_fork.sdif": 359,
    "spear_frames_log_drum.txt": 25,
  };
  for (const [name, count] of Object.entries(TRACKS)) {
    it(`reads ${name}, and writes it back`, () => {
      const model = parsePartials(readFileSync(`${SHARED}/partials/${name}`));
      expect(model.tracks).to.have.length(count);
      const again = parsePartials(encodeSdif(model));
      if (name.endsWith(".txt")) for (const track of again.tracks) delete track.phases;
      expect(again).to.deep.equal(model);
    });
  }
});
