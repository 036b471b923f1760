// A whole project at once, offline for its mean cost and live for its dropouts and slowest blocks.
import { withLivePages } from "../support/live-page.js";
import { mean, reportUnderruns, share, startRace, traceBlocks } from "../support/live-race.js";
import { heading, report } from "../support/report.js";

/** For the scene, and as long again for its control. */
const LIVE_SECONDS = Number(process.env.SCENE_SECONDS ?? 600);
const TRACE_SECONDS = 20;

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

    await startRace(browser, pages);
    await reportUnderruns(pages, LIVE_SECONDS);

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
