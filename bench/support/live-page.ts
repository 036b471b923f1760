import { build } from "esbuild";
import { launch, serve } from "../../test/support/pages.js";

/** Gives `body` Chromium, and a way to open pages on which the exports of the module at `path` are `page`. */
export async function withLivePages(path, body) {
  const settings = { bundle: true, write: false, globalName: "page", tsconfigRaw: {}, mainFields: ["module", "main"] };
  const content = (await build({ ...settings, entryPoints: [path] })).outputFiles[0].text;
  const [browser, server] = [await launch(), await serve("bench/pages")];
  async function open() {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.addScriptTag({ content });
    return page;
  }
  try {
    return await body(browser, open);
  } finally {
    await browser.close();
    server.close();
  }
}
