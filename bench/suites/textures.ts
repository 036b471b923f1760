import { Renderer } from "../../src/engine/renderer.js";
import { textureEngine } from "../../src/textures/index.js";
import * as RECIPES from "../../src/textures/recipes/index.js";
import { ANIMALS } from "../../test/support/animals.js";
import { START, TEXTURES, oneOff, startedTexture, stoppedTexture } from "../../test/support/textures.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS, blockOf, race } from "../support/timing.js";

const NAMES = ["Fire", "Wind", "Rain", "Wave", "Stream", "Thunder", "Bird", "Insect", "Frog"];
const CASES = NAMES.map((name) => `${name}Texture`).flatMap((name) => [
  [name, name, { seed: 1 }],
  [`${name} at full intensity`, name, { seed: 1, intensity: 1 }],
]);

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
  const timbre = {
    harmonics: many(15, 0),
    pulses: { perSecond: 100 },
    flutter: { hz: 300, db: 3 },
    noise: { share: 0.5, hz: 8000 },
  };
  const layer = {
    drifts,
    air: { metres: { value: 100, by } },
    beds: many(12, { colour, level, pitch: by, pan: by }),
    tones: many(6, { hz: { value: 100, by }, level, ...timbre }),
    whistles: many(6, { hz: { value: 1000, by }, q: 30, level }),
    showers: many(8, { perSecond: { value: 8000 }, level, rangeDb: 6, scatter: 1, burst, rings }),
  };
  const gesture = { ...layer, seconds: { value: 600 } };
  const signals = { period: { default: 0.02, min: 0.02, max: 1 } };
  const rhythms = many(6, { ...gesture, perSecond: 50 });
  const phrase = [{ syllables: [{ hz: 100, seconds: 0.002, gap: 0.001, repeats: 500, ...timbre }] }];
  const callers = many(8, { drifts, count: 32, perSecond: 50, level, phrase, hit: { burst, rings } });
  const reverb = { db: 0, seconds: 5 };
  const renderer = new Renderer(
    textureEngine({
      version: 2,
      signals,
      reverb,
      steady: layer,
      recurring: gesture,
      rhythms,
      callers,
      oneOff: gesture,
    }),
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

  heading("Animals and ready recipes in Node, against rain at the same intensity");
  const ready = Object.fromEntries(Object.entries(RECIPES).map(([name, recipe]) => [name, textureEngine(recipe)]));
  for (const intensity of [0.5, 1]) {
    const started = (engine) => blockOf(new Renderer(engine, { seed: 1, signals: { intensity } }).send(START));
    const runners = Object.entries({ rain: TEXTURES.rain, ...ANIMALS, ...ready }).map(([name, engine]) => [
      name,
      started(engine),
    ]);
    // Callers come and go, so a turn must be long enough to meet their mean number.
    const { rain, ...rivals } = race(Object.fromEntries(runners), { millis: 400 });
    for (const [name, micros] of Object.entries(rivals))
      report(`${name} at ${intensity}`, micros / rain, "x", { atMost: 1 });
  }

  for (const browser of BROWSERS) {
    heading(`Textures in ${browser}, in stereo, host included`);
    const { filters, ...textures } = await inBrowser(browser, "bench/pages/textures.ts", CASES);
    const target = (limits) => (browser === "Chromium" ? limits : {});
    report("134 native band-pass filters", filters, "µs");
    for (const [label, micros] of Object.entries(textures)) {
      report(label, (100 * micros) / BLOCK_MICROS, "% of real time", target({ atMost: 2 }));
      report("  faster than the filters", filters / micros, "x", target({ atLeast: label.includes("full") ? 7 : 8 }));
    }
  }
}
