import { checkObject, describe } from "../../src/math/checks.js";
import { finish } from "../../src/math/task.js";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { samplePacking } from "../../src/recordings/sample-packing/pack-sample.js";
import type { PackedSample } from "../../src/recordings/sample-packing/packed-sample.js";
import { type AudioSource, isSource } from "../analysis/load-source.js";
import { loadModel } from "../analysis/model-files.js";
import { runTask } from "../analysis/run-task.js";
import { checkSource, isOptions } from "./model-options.js";

/** A model, or anything that `loadModel` takes. */
export type SampleSource = AudioSource | SoundModelLike;

/** Sources by the note that each is: a name such as "E4", or a MIDI number. */
export type SampleSources = Record<string | number, SampleSource>;

/** A sample that is ready, or the way to load it. */
export type Pending = PackedSample | ((signal: AbortSignal) => Promise<PackedSample>);

const NOTE_NAME: RegExp = /^([a-g])(#{1,3}|x#?|#x|b{1,3})?(-?\d+)$/i;

export const isKey = (key: string): boolean => NOTE_NAME.test(key) || /^\d+(\.\d+)?$/.test(key);

export function keyToHz(name: string, key: string): number {
  const [, letter, signs = "", octave] = NOTE_NAME.exec(key) ?? [];
  const raised = [...signs.toLowerCase()].reduce((sum, sign) => sum + "b #x".indexOf(sign) - 1, 0);
  const midi = letter ? "c d ef g a b".indexOf(letter.toLowerCase()) + raised + 12 * (Number(octave) + 1) : Number(key);
  if (isKey(key) && midi >= 0 && midi <= 127) return 440 * 2 ** ((midi - 69) / 12);
  throw new RangeError(`${name} must be a note such as "E4", or a MIDI number from 0 to 127, got ${describe(key)}`);
}

export function checkSampleSource(source: SampleSource, name: string): SampleSource {
  return source && typeof source === "object" && !isSource(source) ? source : checkSource(source as AudioSource, name);
}

export function checkSampleSources(sources: SampleSources, name: string): SampleSources {
  if (!isOptions(sources)) throw new TypeError(`${name} must give a source for each note, got ${describe(sources)}`);
  return Object.fromEntries(
    Object.entries(checkObject(name, sources)).map(([key, source]) => {
      keyToHz(`Each key of ${name}`, key);
      return [key, checkSampleSource(source as SampleSource, `${name}.${key}`)];
    }),
  );
}

/** A model is checked and packed at once. */
export function prepareSample(source: SampleSource, baseUrl: string, keyHz?: number): Pending {
  if (!isSource(source)) return finish(samplePacking(source, keyHz));
  const isRelative = typeof source === "string" && !/^([a-z][\w+.-]*:|\/\/)/i.test(source);
  return async (signal) => {
    const model = await loadModel(isRelative ? baseUrl + source : source, { signal });
    return runTask(samplePacking(model, keyHz), { signal });
  };
}

/** One after another: each analysis takes a processor, and a piano may have thirty files. */
export async function loadSamples(pending: Pending[], signal: AbortSignal): Promise<PackedSample[]> {
  const samples: PackedSample[] = [];
  for (const sample of pending) samples.push(typeof sample === "function" ? await sample(signal) : sample);
  return samples;
}
