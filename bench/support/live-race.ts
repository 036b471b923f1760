// A live scene beside its control, a worklet that only spins for the scene's mean cost. Both pages use live-context.ts.
import { setTimeout as sleep } from "node:timers/promises";
import { report } from "./report.js";
import { BLOCK_MICROS } from "./timing.js";
import { traceAudioThread } from "./trace.js";

const TURN_SECONDS = 30;

export const share = (micros) => (100 * micros) / BLOCK_MICROS;
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** Lets only this page's context run while `body` does. */
async function alone(page, body) {
  await page.evaluate("page.resume()");
  const result = await body();
  await page.evaluate("page.suspend()");
  return result;
}

/** Processor time for each block, slowest first. */
export async function traceBlocks(browser, page, seconds) {
  const { blocks } = await alone(page, () => traceAudioThread(browser, page, () => sleep(1000 * seconds)));
  return blocks.map(({ micros }) => micros).sort((a, b) => b - a);
}

async function countUnderruns(page, seconds) {
  const before = await page.evaluate("page.underruns()");
  await sleep(1000 * seconds);
  return (await page.evaluate("page.underruns()")) - before;
}

/** Starts both, and gives the scene's mean cost. */
export async function startRace(browser, pages) {
  await pages.scene.evaluate("page.startScene()");
  const cost = mean(await traceBlocks(browser, pages.scene, 5));
  await pages.control.evaluate("page.startControl()");
  for (let turn = 0; turn < 3; turn++)
    await pages.control.evaluate(`page.scaleControl(${cost / mean(await traceBlocks(browser, pages.control, 2))})`);

  return cost;
}

export async function reportUnderruns(pages, seconds) {
  const underruns = { scene: 0, control: 0 };
  for (let played = 0; played < seconds; played += TURN_SECONDS)
    for (const [name, page] of Object.entries(pages))
      underruns[name] += await alone(page, () => countUnderruns(page, Math.min(TURN_SECONDS, seconds - played)));
  report(`Underruns in ${seconds} s, live`, underruns.scene, "", { atMost: underruns.control });
  report("  of a worklet that only spins for as long, in turns with it", underruns.control);
}
