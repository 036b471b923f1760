import { analyze, encodeModel } from "../../src/index.js";
import { harmonicTracks } from "../../test/support/recorded.js";
import { hasShared, readRecording } from "../../test/support/recordings.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS } from "../support/timing.js";

export default async function () {
  heading(`SpectralSampler: 16 voices of ${hasShared ? "a recorded violin" : "40 harmonics"}, from G2 to E6`);
  const violin = hasShared && readRecording("notes/violin_B3_no_vibrato");
  const model = violin
    ? analyze(violin.samples, violin.sampleRate)
    : { duration: 2, pitch: 247, tracks: harmonicTracks(247, 40, 2) };
  for (const browser of BROWSERS) {
    const { held, morphing } = await inBrowser(browser, "bench/pages/sampler.ts", Array.from(encodeModel(model)));
    report(browser, (100 * held) / BLOCK_MICROS, "% of real time", browser === "Chromium" ? { atMost: 5 } : {});
    report("  half way through a morph", (100 * morphing) / BLOCK_MICROS, "% of real time");
  }
}
