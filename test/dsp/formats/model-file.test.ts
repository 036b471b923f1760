import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { BitReader, BitWriter, GolombContext } from "../../../src/formats/model/bits.js";
import { decodeModel, encodeModel } from "../../../src/index.js";
import { finish } from "../../../src/math/task.js";
import { checkModel } from "../../../src/model/check-model.js";
import { fingerprintOf } from "../../../src/model/fingerprint.js";
import { errorDb, peak } from "../../support/meters.js";
import { startedPlayer, startedTexture, whiteNoise } from "../../support/recorded.js";
import { VERSION_1_MODEL } from "./version-1.js";
import { VERSION_2_RECORDING } from "./version-2.js";

const FILE = new Uint8Array(readFileSync("test/dsp/formats/version-1.tsm"));

/** With all that has been added to version 1 since its release. */
const FULL_MODEL = {
  ...VERSION_1_MODEL,
  noise: { ...VERSION_1_MODEL.noise, makeUp: [0.5, 1, 12.5], grain: 0.75 },
  pitch: 440.25,
  image: { edges: [0, 500, 20000], balance: [-0.5, 1], correlation: [0.25, -1] },
};

/** Gives a changed file a true checksum, which is zlib's. */
function reseal(bytes) {
  const zipped = gzipSync(bytes.subarray(0, -4));
  new DataView(bytes.buffer).setUint32(bytes.length - 4, zipped.readUInt32LE(zipped.length - 8));
  return bytes;
}

function expectClose(values, wanted, absolute, relative = 0) {
  expect(values?.length).to.equal(wanted?.length);
  wanted?.forEach((value, i) => expect(values[i]).to.be.closeTo(value, absolute + relative * value));
}

function expectVersion1(model) {
  const { duration, tracks, noise, transients } = VERSION_1_MODEL;
  expect([model.duration, model.tracks.length, model.transients.length]).to.eql([duration, 2, 2]);
  tracks.forEach((track, i) => {
    expectClose(model.tracks[i].times, track.times, 3e-8);
    expectClose(model.tracks[i].frequencies, track.frequencies, 0.002);
    expectClose(model.tracks[i].amplitudes, track.amplitudes, 0, 0.0014);
    expectClose(model.tracks[i].phases, track.phases, 0.0016);
    expectClose(model.tracks[i].noisiness, track.noisiness, 0.0005);
  });
  expect([[...model.noise.edges], model.noise.interval]).to.eql([noise.edges, noise.interval]);
  expectClose(model.noise.levels, noise.levels, 0, 0.09);
  expectClose(model.noise.makeUp, noise.makeUp, 0.002);
  transients.forEach(({ samples, ...rest }, i) => {
    expect(model.transients[i]).to.include(rest);
    expect(errorDb(model.transients[i].samples, samples)).to.be.below(-44);
  });
}

describe("model files", () => {
  it("opens version 1", () => {
    expectVersion1(decodeModel(FILE));
    expect(reseal(FILE.slice())).to.eql(FILE);
  });

  it("reads what it writes, from any view of the bytes", () => {
    const bytes = encodeModel(VERSION_1_MODEL);
    expectVersion1(decodeModel(bytes.buffer));
    expectVersion1(decodeModel(Uint8Array.of(1, 2, 3, ...bytes).subarray(3)));
    expect(decodeModel(encodeModel({ duration: 0, tracks: [] }))).to.eql({ duration: 0, tracks: [] });
  });

  it("keeps the pitch, the image, the grain and a large make-up", () => {
    const { pitch, image, noise } = decodeModel(encodeModel(FULL_MODEL));
    const wanted = checkModel(FULL_MODEL);
    expect([pitch, image, noise.grain, noise.makeUp]).to.eql([440.25, wanted.image, 0.75, wanted.noise.makeUp]);
  });

  it("writes a model that has none of those as the first release did", () => {
    expect(encodeModel(VERSION_1_MODEL)).to.eql(FILE);
  });

  it("plays version 1 as the first release did", () => {
    const model = decodeModel(FILE);
    const texture = startedTexture(model, { signals: { eventRate: 0 } }).render(0.75);
    const player = startedPlayer(model).render(0.75);
    const played = {
      player: player.left,
      slowed: startedPlayer(model, { signals: { playbackRate: 0.25, detune: 300 } }).render(0.75).left,
      textureLeft: texture.left,
      textureRight: texture.right,
    };
    expect(player.right).to.eql(player.left);
    for (const [name, wanted] of Object.entries(JSON.parse(readFileSync("test/dsp/formats/version-1-played.json"))))
      wanted.forEach((sample, i) => expect(played[name][700 + 1301 * i], name).to.be.closeTo(sample, 2e-4));
  });

  it("refuses a file with any one byte changed", () => {
    const bytes = encodeModel(FULL_MODEL);
    for (let at = 0; at < bytes.length; at++)
      expect(() => decodeModel(bytes.with(at, bytes[at] ^ (1 << (at % 8)))), `byte ${at}`).to.throw(/model file/);
  });

  it("codes whole numbers of every size", () => {
    const numbers = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -(2 ** 44), max: 2 ** 44 })));
    const property = fc.property(numbers, (values) => {
      const [writer, written, read] = [new BitWriter(), new GolombContext(), new GolombContext()];
      for (const value of values) writer.integer(value, written);
      const reader = new BitReader(writer.finish(), 0, writer.finish().length);
      expect(values.map(() => reader.integer(read))).to.eql(values);
    });
    fc.assert(property, { seed: 1 });
  });

  it("passes over a section that it does not know", () => {
    const bytes = Uint8Array.of(...FILE.subarray(0, 24), ...Buffer.from("NOTE\0\0\0\x02hi"), ...FILE.subarray(24));
    new DataView(bytes.buffer).setUint32(12, bytes.length);
    expectVersion1(decodeModel(reseal(bytes)));
  });

  it("names what is wrong with a file", () => {
    const refusal = (bytes) => expect(() => decodeModel(bytes)).to;
    for (let length = 1; length < FILE.length; length++)
      refusal(FILE.subarray(0, length)).throw(`truncated: it ends at byte ${length}`);
    refusal(new Uint8Array(0)).throw(/empty/);
    refusal(FILE.with(11, 3)).throw(/version 3.*Update/);
    refusal(FILE.with(100, ~FILE[100])).throw(/checksum at byte \d+/);
    refusal(Buffer.from(Buffer.from(FILE).toString())).throw(/as text/);
    refusal(Buffer.from("RIFF....WAVE")).throw(/recording.*analyze/);
    refusal(Buffer.from("<!doctype html>")).throw(/web page/);
    refusal("fire.tsm").throw(/Uint8Array.*"fire.tsm"/);
    refusal(new Uint8Array(2 ** 28 + 1)).throw(/256 MB/);
    refusal(reseal(FILE.with(32, 255))).throw(/byte 36: there is no room for \d+ tracks/);
  });

  it("either refuses a mutated file with its offset, or gives a model of bounded size that plays", () => {
    const file = encodeModel(FULL_MODEL);
    // The pitch and the image are at the end.
    const places = fc.oneof(...[16, file.length - 70].map((min) => fc.integer({ min, max: file.length - 5 })));
    const edits = fc.array(fc.tuple(places, fc.nat(255)), {
      minLength: 1,
      maxLength: 3,
    });
    let opened = 0;
    const property = fc.property(edits, (changes) => {
      let model;
      try {
        model = decodeModel(reseal(changes.reduce((bytes, [at, value]) => bytes.with(at, value), file)));
      } catch (error) {
        return void expect(error.message).to.match(/damaged at byte \d+/);
      }
      const lists = [
        ...model.tracks.map(({ times }) => times),
        ...(model.transients ?? []).map(({ samples }) => samples),
      ];
      expect(lists.reduce((sum, { length }) => sum + length, model.noise?.levels.length ?? 0)).to.be.below(
        8 * file.length,
      );
      if (opened++ % 8 > 0) return;
      for (const start of [startedPlayer, startedTexture])
        expect(peak(start(model, { sampleRate: 8000 }).render(0.8).left)).to.be.finite;
    });
    fc.assert(property, { seed: 1, numRuns: 1200 });
    expect(opened).to.be.within(50, 1150);
  });
});

describe("model files with a recording", () => {
  const bytes = () => new Uint8Array(readFileSync("test/dsp/formats/version-2.tsm"));
  const versionOf = (file) => file[11];
  const withRecording = (changes = {}) => {
    const model = checkModel(VERSION_1_MODEL);
    return { ...model, recording: { ...VERSION_2_RECORDING, fingerprint: finish(fingerprintOf(model)), ...changes } };
  };

  it("opens version 2, and plays its recording", () => {
    const model = decodeModel(bytes());
    const { channels, onsets, ...rest } = VERSION_2_RECORDING;
    expectVersion1(model);
    expect(model.recording).to.include(rest);
    expect([...model.recording.onsets]).to.eql(onsets);
    const played = Object.values(startedPlayer(model, { sampleRate: rest.sampleRate }).render(0.3));
    for (const [channel, samples] of channels.entries()) {
      expect(errorDb(model.recording.channels[channel], samples)).to.be.below(-30);
      expect(errorDb(played[channel], samples.subarray(0, played[channel].length))).to.be.below(-30);
    }
  });

  it("writes version 2 only for a recording that still stands for the model", () => {
    const files = [withRecording(), withRecording({ fingerprint: 1 })].map(encodeModel);
    expect(files.map(versionOf)).to.eql([2, 1]);
    expect(files[1]).to.eql(FILE);
  });

  it("keeps any waveform within 27 dB, and the silence before an attack", () => {
    const waveforms = fc.record({
      length: fc.integer({ min: 1, max: 3000 }),
      silence: fc.nat(12).map((runs) => 128 * runs),
      level: fc.constantFrom(1e-6, 0.5, 3e4),
      step: fc.double({ min: 0, max: 3.14, noNaN: true }),
      noise: fc.constantFrom(0, 1e-4, 1),
    });
    const property = fc.property(waveforms, ({ length, silence, level, step, noise }) => {
      const samples = whiteNoise(silence + length).map((hiss, i) =>
        i < silence ? 0 : level * (Math.cos(step * i) + 10 * noise * hiss),
      );
      const [decoded] = decodeModel(encodeModel(withRecording({ channels: [samples] }))).recording.channels;
      expect(errorDb(decoded, samples)).to.be.below(-27);
      expect(peak(decoded, 0, silence)).to.equal(0);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("either refuses a mutated recording with its offset, or gives one that plays @long", () => {
    const file = bytes();
    const places = fc.oneof(...[FILE.length + 60, file.length - 5].map((max) => fc.integer({ min: FILE.length, max })));
    let opened = 0;
    const property = fc.property(places, fc.nat(255), (at, value) => {
      let model;
      try {
        model = decodeModel(reseal(file.with(at, value)));
      } catch (error) {
        return void expect(error.message).to.match(/damaged at byte \d+/);
      }
      opened++;
      const { left } = startedPlayer(model, { signals: { playbackRate: 0.5 } }).render(0.2);
      expect(left.every(Number.isFinite)).to.equal(true);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(opened).to.be.within(20, 190);
  });

  it("names the member of a recording that is wrong", () => {
    const refusal = (changes) => expect(() => checkModel(withRecording(changes))).to;
    refusal({ channels: [[0, NaN]] }).throw(/recording.channels\[0\]\[1\].*NaN/);
    refusal({ channels: [[0, 0], [0]] }).throw(/channels\[1\].*2 samples, got 1/);
    refusal({ channels: [[0], [0], [0]] }).throw(/channels.*1 to 2/);
    refusal({ onsets: [1, 0] }).throw(/onsets must rise/);
    refusal({ frameSeconds: 5 }).throw(/frameSeconds.*0.2.*5/);
  });
});

describe("checkModel", () => {
  it("takes a model that has been through JSON", () => {
    const model = decodeModel(FILE);
    expect(checkModel(JSON.parse(JSON.stringify(model)))).to.eql(model);
  });

  it("names the member that is wrong", () => {
    const track = { times: [0, 1], frequencies: [1, 2], amplitudes: [1, 1] };
    const refusal = (parts) => expect(() => checkModel({ duration: 1, tracks: [], ...parts })).to;
    refusal({ duration: -1 }).throw(/model.duration.*-1/);
    refusal({ tracks: [track, { ...track, amplitudes: [1, NaN] }] }).throw(/tracks\[1\].amplitudes\[1\].*NaN/);
    refusal({ tracks: [{ ...track, times: [1, 0] }] }).throw(/times must rise/);
    refusal({ tracks: [{ ...track, phases: [1] }] }).throw(/phases.*2 times, got 1/);
    refusal({ noise: { edges: [0, 1, 2], interval: 1, levels: [1] } }).throw(/levels.*2 bands/);
    expect(() => checkModel(Promise.resolve())).to.throw(/await/);
    expect(() => checkModel(FILE)).to.throw(/decodeModel/);
  });
});
