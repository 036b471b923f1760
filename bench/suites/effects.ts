import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";

export default async function run() {
  for (const browser of BROWSERS) {
    const micros = await inBrowser(browser, "bench/pages/effects.ts");
    for (const channels of [1, 2]) {
      heading(`Effects: ${channels === 1 ? "mono" : "stereo"} noise, in ${browser}`);
      for (const [title, name, peer] of [
        ["SpectralFilter", "filter", "equaliser"],
        ["  with its spectrum moving", "moving", "equaliser"],
        ["  frozen", "frozen", "equaliser"],
        ["Vocoder with a carrier", "vocoder", "followers"],
      ]) {
        const ours = micros[`${name} ${channels}`];
        report(`${title}, at ${ours.toFixed(1)} µs, against native nodes`, micros[`${peer} ${channels}`] / ours, "x", {
          atLeast: 4,
        });
      }
    }
    report("SpectralFilter with no input", micros.idleFilter, "µs");
    report("Vocoder with no input", micros.idleVocoder, "µs");
  }
}
