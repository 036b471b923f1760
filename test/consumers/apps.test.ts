// The packed tarball in real apps, each played in a real browser.
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import { build as esbuild } from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { errorDb, peak } from "../support/meters.js";
import { INSECURE_HOST, launch, open, serve } from "../support/pages.js";
import { project } from "./project.js";

describe("apps", () => {
  let root, browser, server, reference;
  const PLAY = "playScene(Tone, ToneSpectral)";

  async function play(url, expression = "result") {
    const { page, problems, requests, hears } = await open(browser, url);
    const result = await page.evaluate(expression);
    await hears();
    await page.close();
    return { ...result, problems, requests };
  }

  async function expectSameSound(url) {
    const { samples, simd, problems, requests } = await play(url);
    expect({ simd, problems }).to.eql({ simd: true, problems: [] });
    expect(errorDb(samples, reference.samples)).to.equal(-Infinity);
    return requests;
  }

  async function withDevServer(body) {
    const dev = await vite.createServer({
      root,
      logLevel: "error",
      server: { host: "127.0.0.1", port: 0 },
      optimizeDeps: { entries: ["index.html", "react.html"] },
    });
    try {
      await body((await dev.listen()).resolvedUrls.local[0]);
    } finally {
      await dev.close();
    }
  }

  before(async () => {
    ({ root } = project());
    [browser, server] = [await launch(), await serve(root)];
    reference = await play(`${server.url}/scripts.html`, PLAY);
  });
  after(() => Promise.all([browser?.close(), server?.close()]));

  it("plays from script tags, with no further fetch", () => {
    expect(peak(reference.samples)).to.be.above(0.05);
    expect(reference).to.deep.include({ simd: true, problems: [] });
    expect(reference.requests).to.have.length(4);
  });

  it("plays from an import map, with no further fetch", async () => {
    await esbuild({
      stdin: { contents: 'export * from "tone"', resolveDir: root },
      bundle: true,
      format: "esm",
      mainFields: ["module", "main"],
      outfile: join(root, "tone-module.js"),
    });
    expect(await expectSameSound(`${server.url}/import-map.html`)).to.have.length(5);
  });

  it("plays from Vite's dev server", () => withDevServer((url) => expectSameSound(url)));

  for (const target of ["esnext", "es2015"]) {
    it(`plays from Vite's minified build for ${target}`, async () => {
      await vite.build({ root, base: "./", logLevel: "error", build: { target, outDir: target } });
      await expectSameSound(`${server.url}/${target}/`);
    });
  }

  it("plays from webpack", async () => {
    const stats = await promisify(webpack)({
      mode: "production",
      context: root,
      entry: "./bundled.js",
      output: { path: join(root, "webpack") },
      performance: false,
    });
    expect(stats.toJson({ all: false, errors: true, warnings: true })).to.deep.include({ errors: [], warnings: [] });
    await expectSameSound(`${server.url}/webpack.html`);
  });

  it("is one voice in React's strict mode", () =>
    withDevServer(async (url) => {
      const { page, problems, hears } = await open(browser, `${url}react.html`);
      await hears();
      expect(await page.evaluate("fires.map((fire) => fire.disposed)")).to.eql([true, false]);
      expect(await page.evaluate("fires[1].status()")).to.include({ processors: 1 });
      expect(problems).to.eql([]);
    }));

  describe("under a content security policy", () => {
    const under = (policy) => `${server.url}/scripts.html?csp=${encodeURIComponent(policy)}`;
    const failureAt = async (url) => {
      const { page } = await open(browser, url);
      return page.evaluate(
        "new ToneSpectral.FireTexture({ onerror() {} }).ready.then(() => 'loaded', (error) => error.message)",
      );
    };

    it("plays from a self-hosted worklet on a native context, with no blob:", async () => {
      const { page, problems, hears } = await open(browser, under("script-src 'self' 'wasm-unsafe-eval'"));
      // Tone's script makes a default context as it loads, whose clock worker the policy refuses.
      await page.waitForTimeout(500);
      expect(problems.splice(0).filter((problem) => !/worker/.test(problem))).to.eql([]);
      const status = await page.evaluate(`
        Tone.setContext(new Tone.Context({ context: new AudioContext(), clockSource: "timeout" }));
        ToneSpectral.configure({ workletUrl: "node_modules/tone-spectral/dist/worklet.js" });
        new ToneSpectral.FireTexture().toDestination().start().status()`);
      expect(status.simd).to.equal(true);
      await hears();
    });

    it("names the directive when blob: is forbidden", async () => {
      expect(await failureAt(under("script-src 'self'"))).to.match(/blob: in script-src.*workletUrl/);
    });

    it("gives the same sound without wasm-unsafe-eval", async () => {
      const { samples, simd } = await play(under("script-src 'self' blob:"), PLAY);
      expect(simd).to.equal(false);
      expect(errorDb(samples, reference.samples)).to.be.below(-60);
    });

    it("imports over plain http, and then says that https or localhost is needed", async () => {
      expect(await failureAt(`${server.url.replace("127.0.0.1", INSECURE_HOST)}/scripts.html`)).to.match(
        /https or from localhost/,
      );
    });
  });
});
