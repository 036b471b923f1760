// The packed tarball on a server: imported by Node, and through the bundlers that render pages there.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect } from "chai";
import { build as esbuild } from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { TONES, projectOn, run } from "./project.js";

const lastLine = (root, ...args) => run(process.execPath, args, root).trim().split("\n").at(-1);

async function buildWithVite(root, entry, noExternal) {
  const build = { ssr: entry, outDir: "out" };
  await vite.build({ root, logLevel: "error", ssr: { noExternal }, build });
  return `out/${entry}`;
}

/** Each bundles an app for Node with all that it imports, and gives the path of the result. */
const BUNDLERS = {
  Vite: (root, entry) => buildWithVite(root, entry, true),
  async esbuild(root, entry) {
    const settings = { bundle: true, platform: "node", format: "cjs", mainFields: ["module", "main"] };
    const { warnings } = await esbuild({ ...settings, absWorkingDir: root, entryPoints: [entry], outfile: "out.cjs" });
    expect(warnings).to.eql([]);
    return "out.cjs";
  },
  async webpack(root, entry) {
    const stats = await promisify(webpack)({
      mode: "production",
      target: "node",
      context: root,
      entry: `./${entry}`,
      output: { path: root, filename: "out.cjs" },
      performance: false,
    });
    expect(stats.toJson({ all: false, errors: true, warnings: true })).to.deep.include({ errors: [], warnings: [] });
    return "out.cjs";
  },
};

for (const tone of TONES) {
  const { version } = JSON.parse(readFileSync(`node_modules/${tone}/package.json`, "utf8"));

  describe(`a server with Tone ${version}`, () => {
    const expectSharedTone = (...args) =>
      expect(JSON.parse(lastLine(projectOn(tone), ...args))).to.eql({ version, isShared: true });

    it("imports the package, on the app's own copy of Tone", () => expectSharedTone("shared-tone.js"));

    for (const [bundled, noExternal] of [
      ["neither", []],
      ["the package but not Tone", ["tone-spectral"]],
      ["both", ["tone-spectral", "tone"]],
    ]) {
      it(`runs Vite's server build that bundles ${bundled}`, async () =>
        expectSharedTone(await buildWithVite(projectOn(tone), "shared-tone.js", noExternal)));
    }

    for (const noExternal of [[], ["tone-spectral"]]) {
      it(`renders in Vite's dev server, with the package ${noExternal.length ? "inlined" : "left to Node"}`, () => {
        const settings = {
          logLevel: "error",
          ssr: { noExternal },
          server: { middlewareMode: true, ws: false },
          optimizeDeps: { noDiscovery: true },
        };
        const script = `const { createServer } = await import(${JSON.stringify(pathToFileURL(createRequire(resolve("package.json")).resolve("vite")))});
          const server = await createServer(${JSON.stringify(settings)});
          await server.ssrLoadModule("/shared-tone.js").finally(() => server.close());`;
        expectSharedTone("--input-type=module", "--eval", script);
      });
    }

    for (const [name, bundle] of Object.entries(BUNDLERS)) {
      it(`is shaken by ${name} as well as the browser's build is`, async () => {
        const root = projectOn(tone);
        async function bytesFrom(specifier) {
          writeFileSync(
            join(root, "fire.js"),
            `import { FireTexture } from "${specifier}"; console.log(typeof FireTexture);`,
          );
          const file = await bundle(root, "fire.js");
          expect(lastLine(root, file)).to.equal("function");
          return statSync(join(root, file)).size;
        }
        const forBrowsers = await bytesFrom("./node_modules/tone-spectral/dist/esm/nodes/index.js");
        const bytes = await bytesFrom("tone-spectral");
        expect(bytes).to.be.closeTo(forBrowsers, 0.01 * forBrowsers);
      });
    }
  });
}
