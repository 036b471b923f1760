// A whole project at once, offline for its mean cost and live for its dropouts and slowest blocks.
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { launch, serve } from "../../test/support/pages.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS } from "../support/timing.js";

const LIVE_SECONDS = Number(process.env.SCENE_SECONDS ?? 120);
const TRACE_SECONDS = 20;

async function openScene(browser, url, script) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.addScriptTag({ content: script });
  return page;
}

/** The audio thread's own time for each block, from Chromium's trace, slowest first. */
async function traceBlocks(browser, page) {
  await browser.startTracing(page, { categories: ["webaudio"] });
  await sleep(1000 * TRACE_SECONDS);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const blocks = traceEvents.filter(({ name, dur }) => name === "RealtimeAudioDestinationHandler::Render" && dur);
  // Tone's idle default context renders too, on a thread of its own.
  const totals = new Map();
  for (const { tid, dur } of blocks) totals.set(tid, (totals.get(tid) ?? 0) + dur);
  const [[busiest]] = [...totals].sort((a, b) => b[1] - a[1]);
  return blocks
    .filter(({ tid }) => tid === busiest)
    .map(({ tdur, dur }) => tdur ?? dur)
    .sort((a, b) => b - a);
}

export default async function () {
  heading(
    "Fire, rain, wind, 32 strikes a second, 8 voices of 256 partials, a recording at 1/8 speed and 16 LFOs, in Chromium",
  );
  const settings = { bundle: true, write: false, globalName: "scene", tsconfigRaw: {}, mainFields: ["module", "main"] };
  const script = (await build({ ...settings, entryPoints: ["bench/pages/scene.ts"] })).outputFiles[0].text;
  const [browser, server] = [await launch(), await serve("bench/pages")];
  try {
    const [page, control] = [
      await openScene(browser, server.url, script),
      await openScene(browser, server.url, script),
    ];
    report(
      "Mean cost, offline",
      (100 * (await page.evaluate("scene.offlineMicros()"))) / BLOCK_MICROS,
      "% of real time",
      { atMost: 15 },
    );

    await Promise.all([page.evaluate("scene.startLive(false)"), control.evaluate("scene.startLive(true)")]);
    const count = () => Promise.all([page.evaluate("scene.underruns()"), control.evaluate("scene.underruns()")]);
    const before = await count();
    await sleep(1000 * LIVE_SECONDS);
    const [scene, empty] = (await count()).map((total, index) => (total === null ? NaN : total - before[index]));
    report(`Underruns in ${LIVE_SECONDS} s, live`, scene, "", { atMost: 0 });
    report("Underruns of an empty context over the same time", empty);

    await control.close();
    const blocks = await traceBlocks(browser, page);
    const share = (micros) => (100 * micros) / BLOCK_MICROS;
    report(
      `Mean of ${blocks.length} live blocks, traced`,
      share(blocks.reduce((a, b) => a + b) / blocks.length),
      "% of a block",
    );
    report("Slowest block in a hundred", share(blocks[Math.floor(blocks.length / 100)]), "% of a block");
    report("Slowest block in a thousand", share(blocks[Math.floor(blocks.length / 1000)]), "% of a block");
    report("Slowest block", share(blocks[0]), "% of a block", { atMost: 100 });
  } finally {
    await browser.close();
    server.close();
  }
}
