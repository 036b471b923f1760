import { TEXTURES, oneOff, startedTexture, stoppedTexture } from "../../test/support/textures.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS, blockOf, bytesPerCall, race } from "../support/timing.js";

const CASES = ["FireTexture", "WindTexture", "RainTexture", "WaveTexture"].flatMap((name) => [
  [name, name, { seed: 1 }],
  [`${name} at full intensity`, name, { seed: 1, intensity: 1 }],
]);

export default async function () {
  heading("Textures in Node");
  const blocks = Object.fromEntries(Object.keys(TEXTURES).map((name) => [name, blockOf(startedTexture(name))]));
  const whooshing = startedTexture("wind");
  for (let i = 0; i < 1000; i++) whooshing.send(oneOff(1, 1), i / 2);
  const others = { "wind under constant whooshes": blockOf(whooshing), stopped: blockOf(stoppedTexture("fire")) };
  for (const [name, micros] of Object.entries(race({ ...blocks, ...others }))) report(name, micros, "µs");
  for (const [name, block] of Object.entries(blocks))
    report(`${name}, allocation`, bytesPerCall(block), "bytes a block", { atMost: 1 });

  for (const browser of BROWSERS) {
    heading(`Textures in ${browser}, in stereo, host included`);
    const { filters, ...textures } = await inBrowser(browser, "bench/pages/textures.ts", CASES);
    const target = (limits) => (browser === "Chromium" ? limits : {});
    report("134 native band-pass filters", filters, "µs");
    for (const [label, micros] of Object.entries(textures)) {
      report(label, (100 * micros) / BLOCK_MICROS, "% of real time", target({ atMost: 2 }));
      report("  against the filters", micros / filters, "of their cost", target({ atMost: 0.5 }));
    }
  }
}
