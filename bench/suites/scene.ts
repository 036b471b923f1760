// A whole project at once, offline for its mean cost and live for its dropouts and slowest blocks.
import { setTimeout as sleep } from "node:timers/promises";
import { withLivePages } from "../support/live-page.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS } from "../support/timing.js";
import { traceAudioThread } from "../support/trace.js";

/** For the scene, and as long again for its control. */
const LIVE_SECONDS = Number(process.env.SCENE_SECONDS ?? 600);
const TURN_SECONDS = 30;
const TRACE_SECONDS = 20;

const share = (micros) => (100 * micros) / BLOCK_MICROS;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** Lets only this page's context run while `body` does. */
async function alone(page, body) {
  await page.evaluate("page.resume()");
  const result = await body();
  await page.evaluate("page.suspend()");
  return result;
}

/** Processor time for each block, slowest first. */
async function traceBlocks(browser, page, seconds) {
  const { blocks } = await alone(page, () => traceAudioThread(browser, page, () => sleep(1000 * seconds)));
  return blocks.map(({ micros }) => micros).sort((a, b) => b - a);
}

async function countUnderruns(page) {
  const before = await page.evaluate("page.underruns()");
  await sleep(1000 * TURN_SECONDS);
  return (await page.evaluate("page.underruns()")) - before;
}

export default function () {
  heading(
    "Fire, rain, wind, 32 strikes a second, 8 voices of 256 partials, a recording at 1/8 speed and 16 LFOs, in Chromium",
  );
  return withLivePages("bench/pages/scene.ts", async (browser, open) => {
    const pages = { scene: await open(), control: await open() };
    const offline = await pages.scene.evaluate("page.offlineMicros()");
    report("Mean cost, offline", share(offline.scene), "% of real time");
    report("  less the same LFOs on plain gains", share(offline.scene - offline.lfos), "% of real time", { atMost: 5 });
    if (LIVE_SECONDS === 0) return;

    await pages.scene.evaluate("page.startScene()");
    const cost = mean(await traceBlocks(browser, pages.scene, 5));
    await pages.control.evaluate("page.startControl()");
    for (let turn = 0; turn < 3; turn++)
      await pages.control.evaluate(`page.scaleControl(${cost / mean(await traceBlocks(browser, pages.control, 2))})`);

    const underruns = { scene: 0, control: 0 };
    for (let played = 0; played < LIVE_SECONDS; played += TURN_SECONDS)
      for (const [name, page] of Object.entries(pages))
        underruns[name] += await alone(page, () => countUnderruns(page));
    report(`Underruns in ${LIVE_SECONDS} s, live`, underruns.scene, "", { atMost: underruns.control });
    report("  of a worklet that only spins for as long, in turns with it", underruns.control);

    for (const [name, page] of Object.entries(pages)) {
      const blocks = await traceBlocks(browser, page, TRACE_SECONDS);
      report(`The ${name}: mean of ${blocks.length} live blocks, traced`, share(mean(blocks)), "% of a block");
      report("  slowest in a hundred", share(blocks[Math.floor(blocks.length / 100)]), "% of a block");
      const limit = name === "scene" ? { atMost: 50 } : {};
      report("  slowest in a thousand", share(blocks[Math.floor(blocks.length / 1000)]), "% of a block", limit);
      report("  slowest", share(blocks[0]), "% of a block");
    }
  });
}
