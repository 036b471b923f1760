// The packed tarball as tools see it.
import { existsSync, readFileSync, readdirSync, realpathSync } from "node:fs";
import { SourceMap, createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { encodeWasm } from "../../scripts/compile-kernels.js";
import * as RECIPES from "../../src/textures/recipes/index.js";
import { costOfImporting } from "../support/bundle-size.js";
import { TONES, project, run, tool } from "./project.js";

function expectServerImport(root) {
  const { touched, names } = JSON.parse(
    run(
      process.execPath,
      ["--input-type=module", "--eval", readFileSync("test/consumers/apps/server.js", "utf8")],
      root,
    ),
  );
  expect(touched).to.eql([]);
  expect(names).to.include.members(["FireTexture", "Renderer", "train"]);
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

  it("exports the recipes' JSON Schema", () => {
    const script = 'require("tone-spectral/recipe.schema.json").properties.version.enum.join()';
    expect(run(process.execPath, ["--input-type=commonjs", "--print", script], project().root).trim()).to.equal("1,2");
  });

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

  it("adds at most 50 kB, and no analysis or file code, to an app that imports FireTexture", async () => {
    const { bytes, modules, text } = await costOfImporting("FireTexture", project().root);
    expect(bytes).to.be.within(1000, 50000);
    expect(modules.filter((path) => /analysis|formats|papers|partials|impacts|recordings|voices/.test(path))).to.eql(
      [],
    );
    expect(text).to.not.match(/SDIF/);
    expect(modules.filter((path) => /generated.space|synthesis.space/.test(path))).to.eql([]);
  });

  it("adds at most 72 kB, with the audio thread's core once, to an app that imports the README's two nodes", async () => {
    const { bytes, text } = await costOfImporting("FireTexture, ImpactSynth", project().root);
    expect(bytes).to.be.within(1000, 72000);
    expect(text.match(/new WebAssembly\.Instance/g)).to.have.length(1);
  });

  it("has a worklet.js of at most 97 kB, with the core once", () => {
    const text = readFileSync(join(project().root, "node_modules/tone-spectral/dist/worklet.js"), "utf8");
    expect(gzipSync(text).length).to.be.within(1000, 97000);
    expect(text.match(/new WebAssembly\.Instance/g)).to.have.length(1);
  });

  it("gives an app that imports FireTexture the textures' kernels and no others", async () => {
    const { text } = await costOfImporting("FireTexture", project().root);
    const kernels = ["addComponents", "mixTextureGains", "ringModes", "addLobes", "inverseRealFft", "drawSinusoids"];
    const carried = kernels.filter((name) => text.includes(JSON.stringify(encodeWasm(Buffer.from(name))).slice(1, -1)));
    expect(carried).to.eql(["addComponents", "mixTextureGains"]);
  });

  it("gives an app that plays saved models no analysis until it is handed audio", async () => {
    const { modules } = await costOfImporting("SpectralPlayer, SpectralSampler, loadModel", project().root);
    expect(modules.filter((path) => /model-file/.test(path))).to.not.eql([]);
    expect(modules.filter((path) => /src.analysis|analysis.generated|formats.audio/.test(path))).to.eql([]);
  });

  it("gives CommonJS the same recipes as ES modules, where Node can require those", () => {
    const script = `const { train } = require("tone-spectral/recipes");
      import("tone-spectral/recipes").then((imported) => console.log(imported.train === train, train.version));`;
    const flags = process.features.require_module ? [] : ["--experimental-require-module"];
    const printed = run(process.execPath, [...flags, "--input-type=commonjs", "--eval", script], project().root);
    expect(printed.trim()).to.equal("true 2");
  });

  it("adds at most 1.5 kB for a ready recipe, and no other recipe or code", async () => {
    for (const name of Object.keys(RECIPES)) {
      const { bytes, modules } = await costOfImporting(name, project().root, "tone-spectral/recipes");
      const file = name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
      expect(modules.map((path) => basename(path))).to.have.members([`${file}.js`, "ready-recipe.js"]);
      expect(bytes, name).to.be.within(200, 1500);
    }
  });

  it("gives an app that imports CustomTexture no ready recipe", async () => {
    const { modules } = await costOfImporting("CustomTexture", project().root);
    expect(modules.filter((path) => /custom-texture|textures.recipes/.test(path))).to.have.length(1);
  });

  it("leads a stack trace to the line of TypeScript that threw", () => {
    const script = `import { configure } from "tone-spectral";
      try { configure({ workletUrl: 3 }); } catch (error) { console.log(error.stack); }`;
    const stack = run(process.execPath, ["--enable-source-maps", "--input-type=module", "-e", script], project().root);
    const [, path, line] = /\((.*configure\.ts):(\d+):/.exec(stack);
    expect(readFileSync(path, "utf8").split("\n")[line - 1]).to.include("workletUrl must be");
  });

  for (const file of ["worklet.js", "tone-spectral.js", "tone-spectral.mjs"]) {
    it(`maps ${file} to the TypeScript`, () => {
      const dist = join(project().root, "node_modules/tone-spectral/dist");
      const text = file === "worklet.js" ? "new WebAssembly.Instance" : "new AudioWorkletNode";
      const lines = readFileSync(join(dist, file), "utf8").split(text)[0].split("\n");
      const map = new SourceMap(JSON.parse(readFileSync(join(dist, `${file}.map`), "utf8")));
      const { originalSource, originalLine } = map.findEntry(lines.length - 1, lines.at(-1).length);
      expect(readFileSync(join(dist, originalSource), "utf8").split("\n")[originalLine]).to.include(text);
    });
  }

  it("has every source that its maps name, by a relative path", () => {
    const dist = join(project().root, "node_modules/tone-spectral/dist");
    const maps = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith(".map"));
    expect(maps.length).to.be.above(100);
    for (const file of maps) {
      const { sources, sourcesContent } = JSON.parse(readFileSync(join(dist, file), "utf8"));
      sources.forEach((source, i) => {
        expect(source, file).to.match(/^(\.\.\/)+(src|nodes|cli|worklets|node_modules\/fft\.js)\//);
        expect(Boolean(sourcesContent[i]) || existsSync(join(dist, dirname(file), source)), source).to.equal(true);
      });
    }
  });

  it("needs fewer than 200 packages to build, and locks them with no registry's address", () => {
    const [root, tools] = [".", "tools"].map((folder) => readFileSync(`${folder}/package-lock.json`, "utf8"));
    expect(Object.keys(JSON.parse(root).packages).length).to.be.below(200);
    expect(root + tools).to.not.include('"resolved"');
  });

  it("is tested with one copy of the context wrapper, whatever the version of Tone", () => {
    const wrapperOf = (tone) =>
      createRequire(realpathSync(`node_modules/${tone}/package.json`)).resolve("standardized-audio-context");
    expect(new Set(TONES.map(wrapperOf)).size).to.equal(1);
  });

  it("bundles no copy of Tone or of its context wrapper", () => {
    const files = readdirSync(join(project().root, "node_modules/tone-spectral/dist"), { recursive: true });
    expect(files.filter((path) => /vendor.*\.js$/.test(path) && !path.includes("fft"))).to.eql([]);
  });
});
