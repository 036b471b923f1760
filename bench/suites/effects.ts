import { FILTER_ENGINE, Renderer, VOCODER_ENGINE } from "../../src/index.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK, bytesPerCall, fedBlockOf } from "../support/timing.js";

export default async function run() {
  heading("Effects: allocation per block with their signals moving, in Node");
  const ramp = Float32Array.from({ length: BLOCK }, (_, i) => 0.5 + i / BLOCK / 4);
  for (const [engine, signal] of [
    [FILTER_ENGINE, "freeze"],
    [VOCODER_ENGINE, "formant"],
  ]) {
    const renderer = new Renderer(engine).drive(signal, ramp).drive("wet", ramp);
    report(engine.info.name, bytesPerCall(fedBlockOf(renderer), 20000), "bytes", { atMost: 1 });
  }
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
