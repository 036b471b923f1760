// A game's whole sound beside its peer: offline for its cost, live for its dropouts, and both again on a slowed core.
import { spawn, spawnSync } from "node:child_process";
import { withLivePages } from "../support/live-page.js";
import { reportUnderruns, share, startRace } from "../support/live-race.js";
import { heading, report } from "../support/report.js";

/** For the world, and as long again for its control. 0 leaves out the live runs. */
const LIVE_SECONDS = Number(process.env.WORLD_SECONDS ?? 600);
const SLOWED_SECONDS = Math.min(LIVE_SECONDS, 30);
const OFFLINE_SECONDS = Number(process.env.WORLD_OFFLINE_SECONDS ?? 20);
const TURNS = Number(process.env.WORLD_TURNS ?? 2);
const SLOWDOWN = 4;

async function renderers(session) {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer");
}

async function reportOffline(page) {
  const small = await page.evaluate(`page.offlineMicros(40, ${OFFLINE_SECONDS}, ${TURNS})`);
  report("With 40 textures, offline", share(small.world), "% of real time", { atMost: 12 });
  report("  its peer, of buffers through HRTF panners", share(small.peer), "% of real time");
  report("  cheaper than its peer", small.peer / small.world, "x", { atLeast: 1 });
  const large = await page.evaluate(`page.offlineMicros(400, ${OFFLINE_SECONDS}, ${TURNS})`);
  report("With 400 textures, offline", share(large.world), "% of real time");
  report("  against 40", large.world / small.world, "x", { atMost: 3 });
  report("  its peer", share(large.peer), "% of real time");
}

/** Keeps the pages' processes on one core, beside busy loops. The audio thread loses its priority, or it would not share. */
async function slowed(session, body) {
  const pids = (await renderers(session)).map(({ id }) => String(id));
  const [core] = /\d+(?=\D*$)/.exec(spawnSync("taskset", ["-cp", pids[0]], { encoding: "utf8" }).stdout);
  for (const pid of pids) {
    spawnSync("taskset", ["-acp", core, pid]);
    spawnSync("chrt", ["-aop", "0", pid]);
  }
  // A loop ends by itself if this process dies.
  const spin = `while (process.ppid === ${process.pid});`;
  const loops = Array.from({ length: SLOWDOWN - 1 }, () =>
    spawn("taskset", ["-c", core, process.execPath, "-e", spin]),
  );
  try {
    await body();
  } finally {
    for (const loop of loops) loop.kill();
  }
}

export default function () {
  heading("A walk among textures, in rain, with 6 walkers, 8 rolling bodies and 100 collisions a second, in Chromium");
  return withLivePages("bench/pages/world.ts", async (browser, open) => {
    const session = await browser.newBrowserCDPSession();
    const timed = await open();
    await timed.exposeFunction("processorMillis", async () =>
      (await renderers(session)).reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0),
    );
    await reportOffline(timed);
    await timed.close();

    const pages = { scene: await open(), control: await open() };
    if (LIVE_SECONDS > 0) {
      report("With 40 textures, live: the mean block", share(await startRace(browser, pages)), "% of a block");
      await reportUnderruns(pages, LIVE_SECONDS);
    }

    heading(`The same, on a core that it shares with ${SLOWDOWN - 1} busy loops`);
    if (spawnSync("taskset", ["-V"]).error) return report("Left out, since it needs Linux's taskset", "");
    const clocked = await open();
    await slowed(session, async () => {
      if (LIVE_SECONDS > 0) await reportUnderruns(pages, SLOWED_SECONDS);
      const { world, peer } = await clocked.evaluate(`page.offlineMicros(40, ${OFFLINE_SECONDS / 4}, 1)`);
      report("With 40 textures, offline, by the clock", share(world), "% of real time");
      report("  its peer", share(peer), "% of real time");
    });
  });
}
