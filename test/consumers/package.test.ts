// The packed tarball as tools see it.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { encodeWasm } from "../../scripts/compile-kernels.js";
import { costOfImporting } from "../support/bundle-size.js";
import { project, run, tool } from "./project.js";

function expectServerImport(root) {
  const { touched, names } = JSON.parse(
    run(
      process.execPath,
      ["--input-type=module", "--eval", readFileSync("test/consumers/apps/server.js", "utf8")],
      root,
    ),
  );
  expect(touched).to.eql([]);
  expect(names).to.include.members(["FireTexture", "Renderer"]);
}

describe("the package", () => {
  it("is imported on a server without touching a browser API", () => expectServerImport(project().root));

  for (const [module, resolution] of [
    ["esnext", "bundler"],
    ["node16", "node16"],
  ]) {
    it(`type-checks in strict TypeScript under ${resolution} resolution`, () => {
      const settings = `--noEmit --strict --skipLibCheck --target es2022 --module ${module} --moduleResolution ${resolution}`;
      expect(run(tool("tsc"), [...settings.split(" "), "types.ts"], project().root)).to.equal("");
    });
  }

  it("passes publint", () => expect(run(tool("publint"), ["run", project().tarball, "--strict"])).to.match(/All good/));

  it("passes @arethetypeswrong/cli", () => {
    // Like Tone, it is ES modules only. The worklet file is a script to serve, with nothing to import.
    const report = run(tool("attw"), [
      project().tarball,
      "--profile",
      "esm-only",
      "--exclude-entrypoints",
      "worklet.js",
      "--format",
      "ascii",
    ]);
    expect(report).to.match(/bundler\W+(OK|🟢)/);
  });

  it("adds at most 43.9 kB, and no analysis or file code, to an app that imports FireTexture", async () => {
    const { bytes, modules, text } = await costOfImporting("FireTexture", project().root);
    expect(bytes).to.be.within(1000, 43900);
    expect(modules.filter((path) => /analysis|formats|papers|partials|impacts|recordings/.test(path))).to.eql([]);
    expect(text).to.not.match(/SDIF/);
  });

  it("adds at most 60 kB, with the audio thread's core once, to an app that imports the README's two nodes", async () => {
    const { bytes, text } = await costOfImporting("FireTexture, ImpactSynth", project().root);
    expect(bytes).to.be.within(1000, 60000);
    expect(text.match(/new WebAssembly\.Instance/g)).to.have.length(1);
  });

  it("has a worklet.js of at most 70 kB, with the core once", () => {
    const text = readFileSync(join(project().root, "node_modules/tone-spectral/dist/worklet.js"), "utf8");
    expect(gzipSync(text).length).to.be.within(1000, 70000);
    expect(text.match(/new WebAssembly\.Instance/g)).to.have.length(1);
  });

  it("gives an app that imports FireTexture the textures' kernels and no others", async () => {
    const { text } = await costOfImporting("FireTexture", project().root);
    const kernels = ["addStrands", "mixTextureGains", "ringModes", "addLobes", "inverseRealFft", "drawSinusoids"];
    const carried = kernels.filter((name) => text.includes(JSON.stringify(encodeWasm(Buffer.from(name))).slice(1, -1)));
    expect(carried).to.eql(["addStrands", "mixTextureGains"]);
  });

  it("gives an app that plays saved models no analysis until it is handed audio", async () => {
    const { modules } = await costOfImporting("SpectralPlayer, SpectralSampler, loadModel", project().root);
    expect(modules.filter((path) => /model-file/.test(path))).to.not.eql([]);
    expect(modules.filter((path) => /src.analysis|analysis.generated|formats.audio/.test(path))).to.eql([]);
  });

  it("bundles no copy of Tone or of its context wrapper", () => {
    const files = readdirSync(join(project().root, "node_modules/tone-spectral/dist"), { recursive: true });
    expect(files.filter((path) => /vendor.*\.js$/.test(path) && !path.includes("fft"))).to.eql([]);
  });
});
