// What a piece that is playing has to wait for when a node joins it, or takes a long model.
import { median } from "../../test/support/texture-statistics.js";
import { withLivePages } from "../support/live-page.js";
import { heading, report } from "../support/report.js";
import { traceAudioThread } from "../support/trace.js";

const TURNS = 3;

async function longestMillis(browser, page, call) {
  const { blocks, tasks } = await traceAudioThread(browser, page, () => page.evaluate(call), ["webaudio", "toplevel"]);
  return [blocks, tasks].map((list) => Math.max(0, ...list.map(({ micros }) => micros / 1000)));
}

function reportTurns(label, turns) {
  report(`${label}: longest block`, median(turns.map(([block]) => block)), "ms", { atMost: 2 });
  report("  longest task between blocks", median(turns.map(([, task]) => task)), "ms", { atMost: 2 });
}

export default function () {
  return withLivePages("bench/pages/joining.ts", async (browser, open) => {
    async function measure(prepare, calls) {
      const turns = calls.map(() => []);
      for (let turn = 0; turn < TURNS; turn++) {
        const page = await open();
        await page.evaluate(`page.startPiece().then(() => ${prepare})`);
        for (const [index, call] of calls.entries()) turns[index].push(await longestMillis(browser, page, call));
        await page.close();
      }
      return turns;
    }
    heading(`Joining a piece, in Chromium: processor time on the audio thread, the median of ${TURNS} fresh pages`);
    const listing = await open();
    const names = await listing.evaluate("page.names");
    await listing.close();
    for (const name of names) {
      const [first, second] = await measure("0", Array(2).fill(`page.join("${name}")`));
      reportTurns(`The first ${name}`, first);
      report("  a second one: the longer of the two", median(second.map((both) => Math.max(...both))), "ms", {
        atMost: 2,
      });
    }
    for (const name of ["SpectralPlayer", "RecordedTexture"])
      reportTurns(
        `${name} takes a ten-minute model`,
        (await measure(`page.startPlaying("${name}")`, ["page.loadLong()"]))[0],
      );
  });
}
