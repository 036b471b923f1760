import { checkList, checkNumber, checkObject, describe, warnOfUnknown } from "../../src/math/checks.js";
import { finish } from "../../src/math/task.js";
import { checkModel } from "../../src/model/check-model.js";
import type { SoundModel, SoundModelLike } from "../../src/model/sound-model.js";
import type { Track } from "../../src/model/track.js";
import { MAX_SAMPLE_SECONDS } from "../../src/recordings/sample-packing/find-onset.js";
import { samplePacking } from "../../src/recordings/sample-packing/pack-sample.js";
import type { PackedSample } from "../../src/recordings/sample-packing/packed-sample.js";
import { type AudioSource, isSource } from "../analysis/load-source.js";
import { checkSource, isOptions } from "./model-options.js";

/** A model, or anything that `loadModel` takes. */
export type SampleSource = AudioSource | SoundModelLike;

/** One of several recordings of a note. The one nearest to a note's velocity plays, and those of one velocity take turns. */
export interface SampleLayer {
  url: SampleSource;
  /** How hard it was played, from 0 to 1. The default is 1. */
  velocity?: number;
}

/** What one note is given: a source, or its layers. */
export type NoteSource = SampleSource | readonly (SampleLayer | SampleSource)[];

/** Sources by the note that each is: a name such as "E4", or a MIDI number. */
export type SampleSources = Record<string | number, SampleSource>;

/** As `SampleSources`, and a note may have layers. */
export type LayeredSources = Record<string | number, NoteSource>;

/** One recording that is to be loaded. */
export interface SampleRequest {
  source: SampleSource;
  keyHz?: number;
  /** Given for a layer. */
  velocity?: number;
  /** A small model is packed at the call. */
  packed?: PackedSample;
}

const MAX_LAYERS: number = 128;
/** The models of one call are packed at once up to this many seconds of partials, which takes about a frame of the screen. */
const SMALL_PARTIAL_SECONDS: number = 150;
/** The noise of a model, and the rest of the work, cost as much as this many partials. */
const NOISE_PARTIALS: number = 20;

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

function checkLayer(name: string, given: unknown): SampleLayer {
  if (given === undefined || !isOptions(given))
    return { url: checkSampleSource(given as SampleSource, name), velocity: 1 };
  const { url, velocity = 1 } = given as SampleLayer;
  warnOfUnknown(name, given as object, ["url", "velocity"]);
  return { url: checkSampleSource(url, `${name}.url`), velocity: checkNumber(`${name}.velocity`, velocity, 0, 1) };
}

export function checkNoteSource(source: NoteSource, name: string): NoteSource {
  if (Array.isArray(source)) return checkList(name, source, 1, MAX_LAYERS, checkLayer);
  const isLayer = isOptions(source) && "url" in Object(source);
  return isLayer ? [checkLayer(name, source)] : checkSampleSource(source as SampleSource, name);
}

/** The result shares no list or layer with what was given. */
export function checkSampleSources(sources: LayeredSources, name: string): LayeredSources {
  if (!isOptions(sources)) throw new TypeError(`${name} must give a source for each note, got ${describe(sources)}`);
  return Object.fromEntries(
    Object.entries(checkObject(name, sources)).map(([key, source]) => {
      keyToHz(`Each key of ${name}`, key);
      return [key, checkNoteSource(source as NoteSource, `${name}.${key}`)];
    }),
  );
}

/** One request for each layer of a source that has been checked. */
export function requestsFor(given: NoteSource, baseUrl: string, keyHz?: number): SampleRequest[] {
  const layers = Array.isArray(given) ? (given as SampleLayer[]) : [{ url: given as SampleSource }];
  return layers.map(({ url, velocity }: SampleLayer) => {
    const isRelative = typeof url === "string" && !/^([a-z][\w+.-]*:|\/\/)/i.test(url);
    return { source: isRelative ? baseUrl + url : url, keyHz, velocity };
  });
}

/** An estimate of the work of packing a model. */
function partialSeconds({ duration, tracks }: SoundModel): number {
  const spanOf = ({ times }: Track): number => times[times.length - 1] - times[0] || 0;
  const partials = tracks.reduce((sum, track) => sum + 0.1 + Math.min(MAX_SAMPLE_SECONDS, spanOf(track)), 0);
  return partials + NOISE_PARTIALS * Math.min(MAX_SAMPLE_SECONDS, duration);
}

/** Checks the models, and packs as many of them as will not hold up the page. The rest are loaded as files are. */
export function prepareModels(requests: SampleRequest[]): void {
  let room = SMALL_PARTIAL_SECONDS;
  for (const request of requests) {
    if (isSource(request.source)) continue;
    const { recording } = request.source;
    // A recording has too many samples to check at the call.
    const model = checkModel(recording ? { ...request.source, recording: undefined } : request.source);
    request.source = recording ? { ...model, recording } : model;
    const work = partialSeconds(model);
    if (recording || work > room) continue;
    room -= work;
    request.packed = finish(samplePacking(model, request.keyHz));
  }
}
