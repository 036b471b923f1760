import { FOOTSTEP_ENGINE, Renderer } from "../../src/index.js";
import { SURFACE_NAMES } from "../../src/steps/checks.js";
import { inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK, BLOCK_MICROS, RATE, blockOf } from "../support/timing.js";

const BLOCKS = Math.round((10 * RATE) / BLOCK);

/** The CPU time of twenty walkers as a percentage of real time: the best of three turns. */
function crowdPercent(optionsFor) {
  const blocks = Array.from({ length: 20 }, (_, seed) =>
    blockOf(new Renderer(FOOTSTEP_ENGINE, { seed, ...optionsFor(seed) }).send({ type: "start" }, seed / 40)),
  );
  const turns = [0, 1, 2].map(() => {
    const before = process.cpuUsage();
    for (let i = 0; i < BLOCKS; i++) for (const block of blocks) block();
    const { user, system } = process.cpuUsage(before);
    return (100 * (user + system)) / BLOCKS / BLOCK_MICROS;
  });
  return Math.min(...turns);
}

export default async function run() {
  heading("Twenty walkers: share of real time, as CPU time in Node");
  for (const surface of SURFACE_NAMES)
    report(
      `On ${surface}`,
      crowdPercent(() => ({ config: { surface } })),
      "%",
      { atMost: 8 },
    );
  report(
    "On stone, each with a place",
    crowdPercent((i) => ({ place: { at: [i - 10, 0, -3] } })),
    "%",
  );
  report(
    "Standing",
    crowdPercent(() => ({ signals: { speed: 0 } })),
    "%",
  );

  heading("Twenty walkers: share of real time, in Chromium");
  for (const [name, micros] of Object.entries(await inBrowser("Chromium", "bench/pages/steps.ts")))
    report(`Twenty ${name}`, (100 * micros) / BLOCK_MICROS, "%", { atMost: 8 });
}
