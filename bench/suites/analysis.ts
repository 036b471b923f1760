import { analyze } from "../../src/index.js";
import { hasShared, listRecordings, readRecording } from "../../test/support/recordings.js";
import { median } from "../../test/support/texture-statistics.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { music } from "../support/music.js";
import { heading, report } from "../support/report.js";
import { RATE } from "../support/timing.js";

/** By the processor time of all threads, the best of five. */
function speedOf(channels) {
  const speeds = Array.from({ length: 5 }, () => {
    const before = process.cpuUsage();
    const { duration } = analyze(channels, RATE);
    const { user, system } = process.cpuUsage(before);
    return (1e6 * duration) / (user + system);
  });
  return Math.max(...speeds);
}

export default async function () {
  heading("Analysis of music in Node, against real time");
  const channels = music(16);
  report("Chords, a singer and drums, mono", speedOf(channels[0]), "x", { atLeast: 10 });
  report("The same in stereo", speedOf(channels), "x", { atLeast: 10 });
  for (const name of hasShared ? listRecordings("notes") : []) {
    const { samples } = readRecording(name);
    const repeated = new Float32Array(10 * RATE).map((_, i) => samples[i % samples.length]);
    report(`${name}, repeated for 10 s`, speedOf(repeated), "x", { atLeast: 10 });
  }

  for (const browser of BROWSERS) {
    heading(`A minute of stereo music in ${browser}, median of 3`);
    for (const [name, turns] of Object.entries(await inBrowser(browser, "bench/pages/analysis.ts", 60))) {
      const middle = (figure) => median(turns.map((turn) => turn[figure]));
      report(`${name}: longest wait for the page`, middle("longestMillis"), "ms", { atMost: 50 });
      report("  the worst of the 3", Math.max(...turns.map((turn) => turn.longestMillis)), "ms");
      report("  in all", middle("millis"), "ms");
    }
  }
}
