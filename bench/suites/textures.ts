import { Renderer } from "../../src/engine/renderer.js";
import { textureEngine } from "../../src/textures/index.js";
import { START, TEXTURES, oneOff, startedTexture, stoppedTexture } from "../../test/support/textures.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS, blockOf, race } from "../support/timing.js";

const CASES = ["FireTexture", "WindTexture", "RainTexture", "WaveTexture", "StreamTexture", "ThunderTexture"].flatMap(
  (name) => [
    [name, name, { seed: 1 }],
    [`${name} at full intensity`, name, { seed: 1, intensity: 1 }],
  ],
);

/** Every part at its limit, with every gesture sounding. */
function heaviest() {
  const many = (length, item) => new Array(length).fill(item);
  const drifts = Object.fromEntries(many(16, { hz: { value: 90 } }).map((drift, index) => [`d${index}`, drift]));
  const by = Object.fromEntries(
    Object.keys(drifts)
      .slice(0, 12)
      .map((name) => [name, 0.1]),
  );
  // prettier-ignore
  const [level, colour] = [{ db: -40, by }, [[20, 0], [20000, 0]]];
  const burst = { colour, octaves: 1, seconds: [1, 2], tail: [0, 2] };
  const rings = many(3, { count: 12, hz: [100, 9000], db: 0, dbPerOctave: 0, q: 2000 });
  const layer = {
    drifts,
    air: { metres: { value: 100, by } },
    beds: many(12, { colour, level, pitch: by, pan: by }),
    whistles: many(6, { hz: { value: 1000, by }, q: 30, level }),
    showers: many(8, { perSecond: { value: 8000 }, level, rangeDb: 6, scatter: 1, burst, rings }),
  };
  const gesture = { ...layer, seconds: { value: 600 } };
  const signals = { period: { default: 0.02, min: 0.02, max: 1 } };
  const renderer = new Renderer(
    textureEngine({ version: 1, signals, steady: layer, recurring: gesture, oneOff: gesture }),
    {},
  );
  for (const event of [START, ...many(8, oneOff())]) renderer.send(event);
  return renderer;
}

export default async function () {
  heading("Textures in Node");
  const blocks = Object.fromEntries(Object.keys(TEXTURES).map((name) => [name, blockOf(startedTexture(name))]));
  const whooshing = startedTexture("wind");
  for (let i = 0; i < 1000; i++) whooshing.send(oneOff(1, 1), i / 2);
  const others = { "wind under constant whooshes": blockOf(whooshing), stopped: blockOf(stoppedTexture("fire")) };
  for (const [name, micros] of Object.entries(race({ ...blocks, ...others }))) report(name, micros, "µs");
  const { limit } = race({ limit: blockOf(heaviest()) });
  report("a recipe at every limit", (100 * limit) / BLOCK_MICROS, "% of real time", { atMost: 50 });

  for (const browser of BROWSERS) {
    heading(`Textures in ${browser}, in stereo, host included`);
    const { filters, ...textures } = await inBrowser(browser, "bench/pages/textures.ts", CASES);
    const target = (limits) => (browser === "Chromium" ? limits : {});
    report("134 native band-pass filters", filters, "µs");
    for (const [label, micros] of Object.entries(textures)) {
      report(label, (100 * micros) / BLOCK_MICROS, "% of real time", target({ atMost: 2 }));
      report("  faster than the filters", filters / micros, "x", target({ atLeast: 7 }));
    }
  }
}
