import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { build } from "esbuild";
import { CHROMIUM_FLAGS, FIREFOX_PREFERENCES, findChromium, findFirefox } from "../../scripts/browsers.js";

/** Chromium, and Firefox where it is installed. */
export const BROWSERS = ["Chromium", ...(findFirefox() ? ["Firefox"] : [])];

async function launch(browser, url, profile) {
  if (browser === "Chromium") {
    return spawn(
      await findChromium(),
      ["--headless", "--remote-debugging-port=0", ...CHROMIUM_FLAGS, `--user-data-dir=${profile}`, url],
      { stdio: "ignore" },
    );
  }
  const preferences = Object.entries(FIREFOX_PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(profile, "user.js"), preferences.join("\n"));
  return spawn(findFirefox(), ["--headless", "--no-remote", "--profile", profile, url], { stdio: "ignore" });
}

/** Runs the default export of the module at `path` in a fresh browser, on the built package. Values travel as JSON. */
export async function inBrowser(browser, path, argument = null, timeoutSeconds = 400) {
  const contents = `import run from ${JSON.stringify(`./${path}`)};
    const send = (body) => fetch("/result", { method: "POST", body: JSON.stringify(body) });
    (async () => run(${JSON.stringify(argument)}))().then((value) => send({ value }), (error) => send({ error: error + "\\n" + error?.stack }));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    write: false,
    format: "esm",
    tsconfigRaw: {},
  });

  const server = createServer(async (request, response) => {
    if (request.url === "/result") server.emit("result", JSON.parse(await text(request)));
    const isScript = request.url === "/page.js";
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(
      isScript
        ? outputFiles[0].text
        : '<!doctype html><meta charset="utf-8"><script type="module" src="/page.js"></script>',
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const profile = mkdtempSync(join(tmpdir(), "tone-spectral-"));
  const child = await launch(browser, `http://127.0.0.1:${server.address().port}/`, profile);
  const exited = once(child, "exit");
  try {
    const [{ value, error }] = await once(server, "result", { signal: AbortSignal.timeout(1000 * timeoutSeconds) });
    if (error) throw new Error(`${path} in ${browser}: ${error}`);
    return value;
  } finally {
    child.kill();
    await exited;
    server.closeAllConnections();
    server.close();
    // The browser's other processes may still be writing there.
    await rm(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
