import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "chai";
import { analyze, decodeAudio, decodeModel, encodeModel, encodeWav } from "../../../src/index.js";
import { aiff, flac, withId3 } from "../../support/audio-files.js";
import { cli, files, inEmptyFolder } from "../../support/command-line.js";

const RATE = 8000;
const NOTE = Float32Array.from({ length: 0.4 * RATE }, (_, i) => {
  const phase = (2 * Math.PI * 220 * i) / RATE;
  return Math.min(1, i / 800) * (0.3 * Math.sin(phase) + 0.1 * Math.sin(2 * phase));
});
const WAV = encodeWav([NOTE], { sampleRate: RATE });
const modelAt = (path) => decodeModel(readFileSync(path));

/** Runs with only the folder bin/ to look for programs in. `script` stands in for ffmpeg there. */
async function withFfmpeg(script, ...line) {
  const { PATH } = process.env;
  mkdirSync("bin");
  if (script) writeFileSync("bin/ffmpeg", `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  process.env.PATH = resolve("bin");
  try {
    return await cli(...line);
  } finally {
    process.env.PATH = PATH;
  }
}

describe("tone-spectral analyze", () => {
  inEmptyFolder();

  for (const [option, recording] of [
    ["--for player", undefined],
    ["--for sampler", true],
    ["--for texture", false],
    ["", true],
  ]) {
    it(`${recording ? "keeps" : "leaves out"} a held note's waveform with ${option || "no option"}`, async () => {
      writeFileSync("A3.wav", WAV);
      const { code, out } = await cli(`analyze A3.wav -o public/models ${option}`);
      const expected = encodeModel(analyze(decodeAudio(WAV).channels, RATE, { recording }));
      expect([code, readFileSync("public/models/A3.tsm").equals(expected)]).to.eql([0, true]);
      expect(Boolean(modelAt("public/models/A3.tsm").recording)).to.equal(Boolean(recording));
      expect(Number(/pitch (\S+) Hz/.exec(out)[1])).to.be.closeTo(220, 0.5);
    });
  }

  it("takes a folder, odd names, tags, a wrong extension, and one file twice", async () => {
    mkdirSync("in");
    writeFileSync("in/-é 1.take.WAV", withId3(WAV));
    writeFileSync("in/b.mp3", aiff([NOTE], RATE));
    for (const name of ["._b.mp3", "notes.txt"]) writeFileSync(`in/${name}`, "no sound");
    expect(await cli("analyze in ./in/b.mp3 -o out -q --for player")).to.eql({ code: 0, out: "", err: "" });
    expect(files("out")).to.eql(["-é 1.take.tsm", "b.tsm"]);
    for (const name of files("out")) expect(modelAt(`out/${name}`).pitch).to.be.closeTo(220, 0.5);
  });

  it("refuses two recordings of one base name before any work", async () => {
    for (const name of ["c4.wav", "C4.aif"]) writeFileSync(name, WAV);
    const { code, err } = await cli("analyze c4.wav C4.aif -o out");
    expect(err).to.include('"c4.wav" and "C4.aif" would both be written to');
    expect([code, files()]).to.eql([1, ["C4.aif", "c4.wav"]]);
  });

  it("names each file that fails, keeps a model that exists, and writes the rest", async () => {
    const bad = {
      empty: "",
      page: "<html>",
      none: encodeWav([[]]),
      long: encodeWav([new Float32Array(3000 * 601)], { sampleRate: 3000 }),
    };
    for (const [name, bytes] of Object.entries({ ...bad, old: WAV, good: WAV })) writeFileSync(`${name}.wav`, bytes);
    mkdirSync("out");
    writeFileSync("out/old.tsm", "mine");
    const { code, err } = await cli("analyze lost.wav . -o out --for texture");
    for (const cause of ['lost.wav": no such file', 'empty.wav": it is empty', 'page.wav": it looks like a web page'])
      expect(err).to.include(cause);
    for (const cause of ["holds no samples", "at most 10 minutes", 'old.tsm": it exists', "6 of 7 models"])
      expect(err).to.include(cause);
    expect([code, files("out"), readFileSync("out/old.tsm", "utf8")]).to.eql([1, ["good.tsm", "old.tsm"], "mine"]);
    expect((await cli("analyze old.wav -o out --force --for texture")).code).to.equal(0);
    expect(modelAt("out/old.tsm").duration).to.equal(0.4);
  });

  it("warns that a WAV file's loop and root are not kept", async () => {
    const chunk = Buffer.alloc(68);
    chunk.write("smpl");
    for (const [at, value] of Object.entries({ 4: 60, 20: 45, 36: 1, 52: 1000, 56: 2999 }))
      chunk.writeUInt32LE(value, Number(at));
    const file = Buffer.concat([WAV, chunk]);
    file.writeUInt32LE(file.length - 8, 4);
    writeFileSync("looped.wav", file);
    expect((await cli("analyze looped.wav -o out --for sampler")).err).to.match(/has loop points[^]*its root note/);
  });

  it("says that a compressed file needs ffmpeg, if there is none", async () => {
    writeFileSync("a.flac", flac(NOTE, RATE));
    const { code, err } = await withFfmpeg(null, "analyze a.flac -o out");
    expect(err).to.match(/"a.flac": it is not uncompressed audio, and ffmpeg, .* is not installed/);
    expect([code, files("out")]).to.eql([1, []]);
  });

  if (process.platform === "win32") return;

  it("analyses what ffmpeg decodes, and names the file to it as a file", async () => {
    writeFileSync("-a:b.flac", flac(NOTE, RATE));
    writeFileSync("decoded", WAV);
    await withFfmpeg('echo "$@" > arguments; /bin/cat decoded', "analyze -o out --for player -- -a:b.flac");
    expect(readFileSync("arguments", "utf8")).to.include(`-i file:${resolve("-a:b.flac")} `);
    expect(modelAt("out/-a:b.tsm").pitch).to.be.closeTo(220, 0.5);
  });

  it("passes on ffmpeg's reason for failing", async () => {
    writeFileSync("a.mp3", "no sound");
    const { code, err } = await withFfmpeg('echo "file:/a.mp3: Invalid data" >&2; exit 1', "analyze a.mp3 -o out");
    expect(err).to.include("ffmpeg could not decode it: Invalid data");
    expect([code, files("out")]).to.eql([1, []]);
  });
});
