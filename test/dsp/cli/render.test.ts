import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { writeWhole } from "../../../cli/files/write-whole.js";
import * as dsp from "../../../src/index.js";
import * as RECIPES from "../../../src/textures/recipes/index.js";
import { cli, files, inEmptyFolder } from "../../support/command-line.js";
import { errorDb, levelDb, peak } from "../../support/meters.js";

const { RAIN_ENGINE, Renderer, decodeAudio, encodeWav, renderLoop, textureEngine } = dsp;
const SHORT = "--seconds 0.1 --rate 8000";
const HUM = { version: 2, steady: { tones: [{ hz: 400, level: -20 }] } };
const channelsOf = (path) => decodeAudio(readFileSync(path)).channels;
const isFileOf = (path, audio, options) => readFileSync(path).equals(encodeWav(audio, options));

describe("tone-spectral render", () => {
  inEmptyFolder();

  for (const bits of [16, 24, 32]) {
    it(`writes what the engine plays with the same options and seed, in ${bits} bits`, async () => {
      const { code, out } = await cli(
        `render rain --preset garden --seconds 0.6 --rate 16000 --bits ${bits} --seed -7`,
        ..."--set intensity=0.8 --set surface=roof --set spectrum.tilt=-3".split(" "),
      );
      const signals = { intensity: 0.8, leaves: 0, roof: 1, "spectrum.tilt": -3 };
      const renderer = new Renderer(RAIN_ENGINE, { preset: "garden", sampleRate: 16000, seed: -7, signals });
      expect([code, files()]).to.eql([0, ["rain.wav"]]);
      expect(isFileOf("rain.wav", renderer.send({ type: "start" }).render(0.6), { sampleRate: 16000, bits })).to.be
        .true;
      expect(out).to.include(`"rain.wav": 0.6 s, 16000 Hz, ${bits}-bit stereo`);
    });
  }

  it("writes the library's loop", async () => {
    await cli("render fan --loop --seconds 0.25 --rate 8000 -o loop.wav");
    const loop = renderLoop(RECIPES.fan, { seconds: 0.25, sampleRate: 8000 });
    expect(isFileOf("loop.wav", loop, { sampleRate: 8000 })).to.be.true;
  });

  it("writes mono at the level of one side, and pads a file of odd size", async () => {
    await cli("render fire --mono --bits 24 --seconds 0.100125 --rate 8000");
    const renderer = new Renderer(dsp.FIRE_ENGINE, { sampleRate: 8000, signals: { width: 0 } });
    const { left } = renderer.send({ type: "start" }).render(0.100125);
    expect(readFileSync("fire.wav")).to.have.length(44 + 3 * 801 + 1);
    expect(errorDb(channelsOf("fire.wav")[0], left)).to.be.below(-80);
  });

  it("takes a volume and fades", async () => {
    writeFileSync("hum.json", JSON.stringify(HUM));
    await cli("render hum.json --seconds 1 --rate 8000 --set volume=-6 --set fadeIn=0.2 --set fadeOut=0.4");
    const [left] = channelsOf("hum.wav");
    const around = (seconds) => levelDb(left, 8000 * seconds - 40, 8000 * seconds + 40);
    expect([0.1, 0.4, 0.8].map((seconds) => Math.round(around(seconds)))).to.eql([-32, -26, -32]);
  });

  it("turns down what would clip, and says so", async () => {
    const loud = await cli(`render fire ${SHORT} --set volume=40 --bits 24`);
    const float = await cli(`render fire ${SHORT} --set volume=40 --bits 32 -o float.wav`);
    expect(loud.err).to.match(/dB over full scale, so it is turned down by/);
    expect(float.err).to.match(/a player may clip it/);
    const [kept, whole] = [channelsOf("fire.wav"), channelsOf("float.wav")];
    const [low, high] = [kept, whole].map((sides) => Math.max(...sides.map((side) => peak(side))));
    expect(low).to.be.closeTo(0.977, 0.001);
    expect(high).to.be.above(2);
    const scaled = whole[0].map((sample) => (sample * low) / high);
    expect(errorDb(kept[0], scaled)).to.be.below(-90);
  });

  it("warns of a silent file", async () => {
    writeFileSync("once.json", JSON.stringify({ version: 2, oneOff: { seconds: 1, ...HUM.steady } }));
    expect((await cli(`render once.json ${SHORT}`)).err).to.include('"once.wav" is silent');
  });

  it("replaces a file only when told to, and through a link", async () => {
    writeFileSync("kept.wav", "mine");
    symlinkSync("kept.wav", "fire.wav");
    const { code, err } = await cli(`render fire ${SHORT}`);
    expect([code, readFileSync("kept.wav", "utf8")]).to.eql([1, "mine"]);
    expect(err).to.include("it exists. --force replaces it");
    expect(await cli(`render fire ${SHORT} -f -q`)).to.eql({ code: 0, out: "", err: "" });
    expect(channelsOf("kept.wav")[0]).to.have.length(800);
    expect(lstatSync("fire.wav").isSymbolicLink()).to.be.true;
  });

  it("keeps the old file if the work fails, and one that appears during the work", async () => {
    const failing = (write) => (write(Uint8Array.of(1), 0), Promise.reject(new Error("failed")));
    const overtaken = async () => writeFileSync("late.wav", "theirs");
    writeFileSync("old.wav", "mine");
    expect(await writeWhole("old.wav", true, failing).catch(String)).to.include("failed");
    expect(await writeWhole("late.wav", false, overtaken).catch(String)).to.include("it exists");
    expect(files().map((file) => readFileSync(file, "utf8"))).to.eql(["theirs", "mine"]);
  });

  it("takes any file name, up to the longest", async () => {
    const names = ["-dash.wav", "pluie d'été #1 (100%).WAV", `${"x".repeat(251)}.wav`];
    for (const name of names) await cli(`render wind-chimes ${SHORT}`, `--output=${name}`);
    expect(files()).to.eql(names);
  });

  for (const [line, message] of [
    ["render", /needs a NAME/],
    ["render rian", /"rian" is no texture, recipe or file. The names are fire, wind, rain/],
    ["render constructor", /is no texture/],
    ["render rain out.wav", /takes one NAME, got "rain" and "out.wav"/],
    ["render lost.json", /recipe "lost.json": no such file/],
    ["render rain -o rain.mp3", /must end in .wav/],
    ["render rain -o lost/rain.wav", /the folder "lost" does not exist/],
    ["render rain -o folder.wav -f", /it is a folder/],
    ["render rain --seconds 3601", /--seconds .* to 3600, got 3601/],
    ["render rain --seconds -1", /--seconds .* got -1/],
    ["render rain --seconds 1,5", /--seconds .* got "1,5"/],
    ["render rain --seconds", /'--seconds <value>' argument missing/],
    ["render rain --loop --seconds 601", /--seconds of a loop .* to 600/],
    ["render rain --seconds 3600 --rate 192000", /up to 2 GB/],
    ["render rain --rate 44.1", /--rate .* 8000 to 192000, got 44.1/],
    ["render rain --bits 8", /--bits must be one of/],
    ["render rain --preset storm", /--preset must be one of "drizzle"/],
    ["render rain --set intensity", /takes NAME=VALUE/],
    ["render rain --set intensity=", /--set intensity .* got ""/],
    ["render rain --set intensity=2", /--set intensity .* 0 to 1, got 2/],
    ["render fire --set surface=roof", /no setting "surface". This sound's signals are intensity/],
    ["render rain --loop --set fadeIn=1", /takes no fadeIn/],
    ["render rain --secs 1", /Unknown option '--secs'/],
    ["draw rain", /must be one of "render", "analyze", "list"/],
  ]) {
    it(`refuses ${line}`, async () => {
      mkdirSync("folder.wav");
      const { code, out, err } = await cli(line);
      expect(err).to.match(message);
      expect([code, out, files()]).to.eql([1, "", ["folder.wav"]]);
    });
  }

  const json = JSON.stringify(HUM, null, 2).replaceAll("\n", "\r\n");
  for (const [how, bytes] of [
    ["with a byte-order mark", Buffer.from(`\ufeff${json}`)],
    ["in UTF-16", Buffer.from(`\ufeff${json}`, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(json, "utf16le").swap16()],
  ]) {
    it(`reads a recipe ${how}`, async () => {
      writeFileSync("hum.json", bytes);
      await cli(`render hum.json ${SHORT}`);
      const audio = new Renderer(textureEngine(HUM), { sampleRate: 8000 }).send({ type: "start" }).render(0.1);
      expect(isFileOf("hum.wav", audio, { sampleRate: 8000 })).to.be.true;
    });
  }

  for (const [text, message] of [
    ["", /it is empty/],
    ['{\n  "version": 2,\n}', /line 2, column 15 has a comma before a closing bracket/],
    ['{ "$schema": "http://a", // mine\n}', /line 1, column 26 has a comment/],
    ["{ version: 2 }", /column 3 has a name without quotation marks/],
    ["{ “version”: 2 }", /column 3 has a quotation mark/],
    ['{\n"version": 2\n"steady": {} }', /not valid JSON: .* line 3, column 1/],
    ["<!doctype html>", /a web page/],
    ['{ "version": 2, "steady": { "tones": [{ "hz": 1, "level": -20 }] } }', /recipe.steady.tones\[0\].hz.* got 1/],
  ]) {
    it(`says what is wrong with the recipe ${JSON.stringify(text)}`, async () => {
      writeFileSync("bad.json", text);
      const { code, err } = await cli("render bad.json");
      expect(err).to.match(message).and.include('"bad.json"');
      expect([code, files()]).to.eql([1, ["bad.json"]]);
    });
  }
});

describe("tone-spectral list", () => {
  it("names every texture and recipe, each with one default preset", async () => {
    const { out } = await cli("list");
    const textures = Object.values(dsp).flatMap((value) => (value?.recipe ? value.info.name : []));
    const names = [...textures, ...Object.keys(RECIPES)];
    expect(out.match(/^\w+/gm)).to.have.members(names);
    expect(out.match(/\(default\)/g)).to.have.length(names.length);
  });

  it("gives one sound's presets and signals", async () => {
    const { out } = await cli("list ThunderTexture");
    expect(out).to.match(/overhead, rolling \(default\), distant[^]*distance +100 to 20000, default 2000/);
    expect(out).to.not.include("fire");
  });
});

describe("tone-spectral --help", () => {
  it("lists the commands, and each command's options", async () => {
    for (const line of ["", "--help"]) expect((await cli(line)).out).to.match(/render[^]*analyze[^]*list/);
    for (const name of ["render", "analyze", "list"])
      for (const line of [`${name} --help`, `${name} x -h`, `help ${name}`])
        expect((await cli(line)).out).to.match(new RegExp(`^Usage: tone-spectral ${name} `));
  });
});
