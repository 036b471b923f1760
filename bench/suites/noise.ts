import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { noise } from "../../test/support/noise.js";
import { faustBands } from "../peers/faust-bands.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { blockOf, race } from "../support/timing.js";

function scaling() {
  heading("NoiseBandSynth: 2,048 bands 10 Hz apart");
  const layout = Array.from({ length: 2048 }, (_, band) => 10 * band);
  const counts = [0, 256, 512, 1024, 2048];
  const sounding = (count) => blockOf(noise({ layout, gains: (_, band) => Number(band < count) }));
  const micros = race(Object.fromEntries(counts.map((count) => [count, sounding(count)])), { millis: 50 });
  for (const count of counts) report(`${count} sounding`, micros[count], "µs");
  const perBand = (count) => (micros[count] - micros[0]) / count;
  report("Cost of each band at 2,048, against that at 256", perBand(2048) / perBand(256), "x", { atMost: 1.25 });
}

/** All that an engine holds: its share of the WebAssembly heap with the shared tables, and its JavaScript. */
function kilobytesPerNode() {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const used = () => (collect(), collect(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
  const before = used();
  const renderers = Array.from({ length: 50 }, () => noise());
  return ((used() - before) / renderers.length + renderers[0].heap.bytesInUse) / 1000;
}

async function engine() {
  heading("NoiseBandSynth: the engine in Node, 134 bands");
  const mono = noise();
  report("Memory", kilobytesPerNode(), "kB", { atMost: 256 });
  const micros = race({
    mono: blockOf(mono),
    stereo: blockOf(noise({ signals: { width: 1 } })),
    faust: await faustBands(mono.frequencies),
  });
  report("Mono", micros.mono, "µs");
  report("Stereo", micros.stereo, "µs");
  report("Sixth-order bands compiled by Faust", micros.faust, "µs");
  report("Faster than Faust", micros.faust / micros.mono, "x", { atLeast: 12 });
  scaling();

  // Last, so that meeting both kinds of kernel does not slow the figures above.
  heading("NoiseBandSynth: kernels, 134 bands");
  const reference = blockOf(noise({ simd: false }));
  const kernels = race({ simd: blockOf(mono), reference });
  report("TypeScript", kernels.reference, "µs");
  report("SIMD is faster", kernels.reference / kernels.simd, "x");
}

async function wholeNode(browser) {
  heading(`NoiseBandSynth: the whole node in ${browser}, 134 bands`);
  const isChromium = browser === "Chromium";
  // Firefox does not run a live context on a machine with no sound device.
  const result = await inBrowser(browser, "bench/pages/noise.ts", { live: isChromium });
  report("Native band-pass filters with gains", result.native, "µs");
  report("Mono", result.mono, "µs");
  report("Faster than native filters", result.native / result.mono, "x", { atLeast: isChromium ? 18 : 10 });
  report("With every band's signal ramping, against none touched", result.ramping / result.mono, "x", { atMost: 3 });
  report("Stereo", result.stereo, "µs");
  report("Mono, with an LFO on spectrum.tilt", result.swept, "µs");
  report("Started, with all gains at 0", result.silent, "µs");
  report("An empty worklet", result.empty, "µs");
  report("Silent against empty", result.silent / result.empty, "x", isChromium ? { atMost: 1.5 } : {});
  if (isChromium) report("From first construction to first sound", result.firstSoundMillis, "ms", { atMost: 100 });
  if (isChromium)
    report("The same on a native context", await inBrowser(browser, "bench/pages/noise.ts", { native: true }), "ms", {
      atMost: 100,
    });
}

export default async function () {
  await engine();
  for (const browser of BROWSERS) await wholeNode(browser);
}
