import { readFileSync } from "node:fs";
import { Renderer } from "../../src/engine/renderer.js";
import { Runner } from "../../src/engine/runner.js";
import { layoutCentres } from "../../src/engine/bands/layouts.js";
import { textureEngine } from "../../src/textures/index.js";
import { wasmBytes } from "../../src/wasm/bytes.js";
import { Heap } from "../../src/wasm/heap.js";
import { START } from "./textures.js";

export const copy = (data) => JSON.parse(JSON.stringify(data));

/** A recipe with every field of that version of the format. */
export const storedRecipe = (version) =>
  JSON.parse(readFileSync(new URL(`../dsp/textures/version-${version}.json`, import.meta.url), "utf8"));

export const rendererOf = (fields, options = {}) =>
  new Renderer(textureEngine({ version: 2, ...fields }), { seed: 1, ...options });

/** The keys that lead to each field, however deep. */
export function pathsOf(data) {
  if (typeof data !== "object" || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) => [[key], ...pathsOf(value).map((rest) => [key, ...rest])]);
}

export function withField(recipe, path, change) {
  const changed = copy(recipe);
  const holder = path.slice(0, -1).reduce((data, key) => data[key], changed);
  holder[path.at(-1)] = change(holder[path.at(-1)]);
  return changed;
}

/** The spans of samples that are not silent. A span ends at `gap` zeros in a row. */
export function soundingSpans(samples, gap = 8) {
  const spans = [];
  samples.forEach((sample, at) => {
    if (sample === 0) return;
    if (spans.length === 0 || at - spans.at(-1).end >= gap) spans.push({ start: at, end: at });
    spans.at(-1).end = at + 1;
  });
  return spans;
}

/** The time in samples of each rising zero crossing. */
export function crossings(samples, start = 0, end = samples.length) {
  const times = [];
  for (let at = start + 1; at < end; at++)
    if (samples[at - 1] < 0 && samples[at] > 0) times.push(at - samples[at] / (samples[at] - samples[at - 1]));
  return times;
}

export function meanHz(samples, { start, end }, sampleRate = 44100) {
  const times = crossings(samples, start, end);
  return (sampleRate * (times.length - 1)) / (times.at(-1) - times[0]);
}

/** What `onevent` would be told by a texture that starts on `startFrame`, at 44.1 kHz. */
export function eventsOf(engine, seconds, { signals = {}, seed = 1, startFrame = 0 } = {}) {
  const centresHz = layoutCentres("erb");
  const options = {
    seed,
    centresHz,
    gains: new Float32Array(centresHz.length).fill(1),
    signals,
    shapes: {},
    config: null,
  };
  const runner = new Runner(engine, options, 44100, new Heap(wasmBytes()));
  const [left, right] = [new Float32Array(128), new Float32Array(128)];
  const events = [];
  runner.events.isWanted = true;
  runner.schedule({ frame: startFrame, order: 0, command: { type: "event", event: START } });
  while (runner.frame < seconds * 44100) {
    runner.render(left.fill(0), right.fill(0), 128, []);
    events.push(...runner.events.take().map((event) => ({ ...event })));
  }
  return events;
}
