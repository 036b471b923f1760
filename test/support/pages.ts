// Whole pages in Chromium, served from this machine.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { CHROMIUM_FLAGS, findChromium } from "../../scripts/browsers.js";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".jpg": "image/jpeg",
  ".svg": "image/svg+xml",
};

/** A name for the loopback address that browsers do not count as secure. */
export const INSECURE_HOST = "insecure.test";

/** With `needsClick`, sound stays off until a click, as it does for visitors. */
export async function launch({ needsClick = false } = {}) {
  const args = [...CHROMIUM_FLAGS, `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`].map((flag) =>
    needsClick && flag.startsWith("--autoplay-policy=") ? "--autoplay-policy=document-user-activation-required" : flag,
  );
  return chromium.launch({ executablePath: await findChromium(), args });
}

/** Serves a folder. A page's `?csp=` becomes its content security policy. */
export async function serve(root) {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    const path = pathname.endsWith("/") ? `${pathname}index.html` : pathname;
    const body = await readFile(join(root, path)).catch(() => null);
    response.setHeader("content-type", TYPES[extname(path)] ?? "application/octet-stream");
    if (searchParams.has("csp")) response.setHeader("content-security-policy", searchParams.get("csp"));
    response.writeHead(body ? 200 : path === "/favicon.ico" ? 204 : 404).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

/** Runs in the page: taps whatever reaches the speakers, and keeps the largest sample in `loudest`. */
const TAP = `globalThis.loudest = 0;
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (destination, ...rest) {
    if (destination instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      const analyser = new AnalyserNode(this.context, { fftSize: 16384 });
      const samples = new Float32Array(analyser.fftSize);
      connect.call(this, analyser);
      setInterval(() => {
        analyser.getFloatTimeDomainData(samples);
        for (const sample of samples) loudest = Math.max(loudest, Math.abs(sample));
      }, 50);
    }
    return connect.call(this, destination, ...rest);
  };`;

/** Opens a page. `problems` gathers its errors and warnings; `hears` resolves once sound has reached the speakers. */
export async function open(browser, url, pageOptions = {}) {
  const page = await browser.newPage(pageOptions);
  const [problems, requests] = [[], []];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(String(error)));
  page.on("request", (request) => request.url().startsWith("http") && requests.push(new URL(request.url()).pathname));
  await page.addInitScript(TAP);
  await page.goto(url);
  async function hears(level = 0.002, seconds = 30) {
    for (
      const end = Date.now() + 1000 * seconds;
      Date.now() < end && problems.length === 0;
      await page.waitForTimeout(50)
    ) {
      if ((await page.evaluate("loudest")) > level) return;
    }
    if ((await page.evaluate("loudest")) <= level) throw new Error(`No sound from ${url}. ${problems.join("\n")}`);
  }
  return { page, problems, requests, hears };
}
