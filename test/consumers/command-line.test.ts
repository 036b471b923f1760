// The command line of the packed tarball, as a user runs it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { decodeAudio, decodeModel } from "../../src/index.js";
import { errorDb, peak } from "../support/meters.js";
import { emptyProject, project, run } from "./project.js";

describe("the command line", () => {
  const npx = (line, folder) => run("npx", ["--offline", "--no", "--", "tone-spectral", ...line.split(" ")], folder);
  const channelsOf = (...path) => decodeAudio(readFileSync(join(...path))).channels;
  let folder, main;

  // A copy with no Tone beside it.
  before(() => {
    const installed = join(emptyProject(), "node_modules/tone-spectral");
    cpSync(join(project().root, "node_modules/tone-spectral"), installed, { recursive: true });
    main = join(installed, JSON.parse(readFileSync(join(installed, "package.json"), "utf8")).bin["tone-spectral"]);
  });
  beforeEach(() => (folder = mkdtempSync(join(project().root, "sounds-"))));

  it("renders a loop and analyses it, through npx", () => {
    npx("render rain --seconds 2 --loop -o rain.wav", folder);
    const [left] = channelsOf(folder, "rain.wav");
    expect(left).to.have.length(88200);
    expect(peak(left)).to.be.within(0.05, 1);
    npx("analyze rain.wav -o models", folder);
    expect(decodeModel(readFileSync(join(folder, "models/rain.tsm"))).duration).to.equal(2);
  });

  it("needs no Tone, and knows its version", () => {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    expect(run(process.execPath, [main, "--version"], folder).trim()).to.equal(version);
  });

  it("renders what the node plays with the same options and seed", () => {
    const settings = "--preset garden --seed 5 --set intensity=0.8 --set surface=roof --set volume=-3";
    run(process.execPath, [main, ...`render rain --seconds 1 --bits 32 ${settings}`.split(" ")], folder);
    writeFileSync(join(folder, "host.js"), 'import "web-audio-api/polyfill";');
    writeFileSync(
      join(folder, "play.js"),
      `import { writeFileSync } from "node:fs";
      import * as Tone from "tone";
      import { RainTexture, encodeWav } from "tone-spectral";
      const context = new Tone.OfflineContext(new OfflineAudioContext(2, 44100, 44100));
      Tone.setContext(context);
      new RainTexture({ preset: "garden", seed: 5, intensity: 0.8, surface: "roof", volume: -3 }).toDestination().start(0);
      writeFileSync("node.wav", encodeWav(await context.render(), { bits: 32 }));
      process.exit();`,
    );
    run(process.execPath, ["--import", "./host.js", "play.js"], folder);
    const played = channelsOf(folder, "node.wav");
    channelsOf(folder, "rain.wav").forEach((side, i) => expect(errorDb(side, played[i])).to.be.below(-100));
  });

  if (process.platform === "win32") return;

  it("shows progress in plain lines when piped, and leaves nothing on Ctrl-C", async () => {
    const line = "render fire --seconds 3600 --rate 192000 --mono";
    const child = spawn(process.execPath, [main, ...line.split(" ")], { cwd: folder });
    const [progress] = await once(child.stderr, "data");
    const during = readdirSync(folder);
    child.kill("SIGINT");
    expect(await once(child, "close")).to.eql([null, "SIGINT"]);
    expect(String(progress)).to.match(/^ *\d+% rendering "fire.wav"\n/);
    expect(during.join()).to.match(/^\.tone-spectral-.*\.tmp$/);
    expect(readdirSync(folder)).to.eql([]);
  });

  it("keeps the old file, and fails, when there is no room for the new one", () => {
    writeFileSync(join(folder, "fire.wav"), "mine");
    const script = 'ulimit -f 64; exec "$0" "$1" render fire --force';
    const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, main], { cwd: folder });
    expect([status, String(stderr)]).to.eql([1, 'tone-spectral: Could not write "fire.wav": file too large\n']);
    expect(readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"))).to.eql(["mine"]);
  });
});
