import { checkBoolean, checkInteger, checkList, checkNumber, checkObject, describe, isList } from "../math/checks.js";
import { type Task, finish } from "../math/task.js";
import type { NoiseModel, Recording, SoundModel, StereoImage, Transient } from "./sound-model.js";
import type { Track } from "./track.js";

export const MAX_MODEL_SECONDS: number = 86400;
export const MAX_MODEL_HZ: number = 1e6;
/** Partial files from programs that count in 16-bit steps have amplitudes in the tens of thousands. */
export const MAX_MODEL_AMPLITUDE: number = 1e6;
const MAX_MODEL_BANDS: number = 1024;
export const MAX_MAKE_UP: number = 31;
const MAX_TRANSIENT_SECONDS: number = 1;
const SAMPLES_PER_PAUSE: number = 2 ** 18;

/** `JSON.stringify` writes a typed array as an object with the keys 0, 1, 2 and so on. */
function asList(name: string, value: unknown): ArrayLike<unknown> {
  if (isList(value)) return value;
  if (typeof value === "object" && value !== null && 0 in value) return Object.values(value);
  throw new TypeError(`${name} must be a list of numbers, got ${describe(value)}`);
}

function checkItems(
  name: string,
  list: ArrayLike<unknown>,
  min: number,
  max: number,
  start: number,
  end: number,
): void {
  for (let i = start; i < Math.min(end, list.length); i++) {
    const item = list[i];
    if (typeof item !== "number" || !(item >= min && item <= max)) checkNumber(`${name}[${i}]`, item, min, max);
  }
}

/** An array that is already of the right kind is not copied. */
function checkNumbers<Numbers extends Float32Array | Float64Array>(
  Kind: new (values: ArrayLike<number>) => Numbers,
  name: string,
  value: unknown,
  min: number,
  max: number,
): Numbers {
  const list = asList(name, value);
  checkItems(name, list, min, max, 0, list.length);
  return list instanceof Kind ? list : new Kind(list as ArrayLike<number>);
}

function checkLength(name: string, values: Float32Array, count: number, unit: string): Float32Array {
  if (values.length === count) return values;
  throw new RangeError(`${name} must have one item for each of ${count} ${unit}, got ${values.length}`);
}

function checkRising(name: string, values: ArrayLike<number>): void {
  for (let i = 1; i < values.length; i++) {
    if (values[i] < values[i - 1])
      throw new RangeError(`${name} must rise, but ${name}[${i}] is ${values[i]} after ${values[i - 1]}`);
  }
}

function checkTrack(name: string, value: unknown): Track {
  const given = checkObject(name, value);
  const times = checkNumbers(Float64Array, `${name}.times`, given.times, -MAX_MODEL_SECONDS, MAX_MODEL_SECONDS);
  checkRising(`${name}.times`, times);
  const column = (key: string, min: number, max: number): Float32Array => {
    const values = checkNumbers(Float32Array, `${name}.${key}`, given[key], min, max);
    return checkLength(`${name}.${key}`, values, times.length, "times");
  };
  const track: Track = {
    times,
    frequencies: column("frequencies", 0, MAX_MODEL_HZ),
    amplitudes: column("amplitudes", 0, MAX_MODEL_AMPLITUDE),
  };
  if (given.phases != null) track.phases = column("phases", -1e12, 1e12);
  if (given.noisiness != null) track.noisiness = column("noisiness", 0, 1);
  return track;
}

function checkEdges(name: string, value: unknown): Float32Array {
  const edges = checkNumbers(Float32Array, name, value, 0, MAX_MODEL_HZ);
  if (edges.length < 2 || edges.length > MAX_MODEL_BANDS + 1)
    throw new RangeError(`${name} must have 2 to ${MAX_MODEL_BANDS + 1} items, got ${edges.length}`);
  checkRising(name, edges);
  return edges;
}

function checkImage(name: string, value: unknown): StereoImage {
  const given = checkObject(name, value);
  const edges = checkEdges(`${name}.edges`, given.edges);
  const column = (key: string): Float32Array => {
    const values = checkNumbers(Float32Array, `${name}.${key}`, given[key], -1, 1);
    return checkLength(`${name}.${key}`, values, edges.length - 1, "bands");
  };
  return { edges, balance: column("balance"), correlation: column("correlation") };
}

function checkNoise(name: string, value: unknown): NoiseModel {
  const given = checkObject(name, value);
  const edges = checkEdges(`${name}.edges`, given.edges);
  const bands = edges.length - 1;
  const levels = checkNumbers(Float32Array, `${name}.levels`, given.levels, 0, MAX_MODEL_AMPLITUDE);
  if (levels.length === 0 || levels.length % bands !== 0)
    throw new RangeError(`${name}.levels must be one or more frames of ${bands} bands, got ${levels.length} items`);
  const interval = checkNumber(`${name}.interval`, given.interval, 1e-4, MAX_MODEL_SECONDS);
  const noise: NoiseModel = { edges, interval, levels };
  if (given.grain != null) noise.grain = checkNumber(`${name}.grain`, given.grain, 0, 1);
  if (given.makeUp == null) return noise;
  const makeUp = checkNumbers(Float32Array, `${name}.makeUp`, given.makeUp, 0, MAX_MAKE_UP);
  return { ...noise, makeUp: checkLength(`${name}.makeUp`, makeUp, bands, "bands") };
}

function checkTransient(name: string, value: unknown): Transient {
  const given = checkObject(name, value);
  const time = checkNumber(`${name}.time`, given.time, 0, MAX_MODEL_SECONDS);
  const sampleRate = checkNumber(`${name}.sampleRate`, given.sampleRate, 3000, 768000);
  const samples = checkNumbers(
    Float32Array,
    `${name}.samples`,
    given.samples,
    -MAX_MODEL_AMPLITUDE,
    MAX_MODEL_AMPLITUDE,
  );
  const seconds = samples.length / sampleRate;
  if (seconds > MAX_TRANSIENT_SECONDS)
    throw new RangeError(`${name}.samples must last at most ${MAX_TRANSIENT_SECONDS} s, got ${seconds} s`);
  if (given.lowCutHz == null) return { time, sampleRate, samples };
  return { time, sampleRate, samples, lowCutHz: checkNumber(`${name}.lowCutHz`, given.lowCutHz, 0, 1000) };
}

function* checkRecording(name: string, value: unknown): Task<Recording> {
  const given = checkObject(name, value);
  const lists = checkList(`${name}.channels`, given.channels, 1, 2, asList);
  const channels: Float32Array[] = [];
  for (const [channel, list] of lists.entries()) {
    const label = `${name}.channels[${channel}]`;
    for (let start = 0; start < list.length; start += SAMPLES_PER_PAUSE, yield 0)
      checkItems(label, list, -MAX_MODEL_AMPLITUDE, MAX_MODEL_AMPLITUDE, start, start + SAMPLES_PER_PAUSE);
    const samples = list instanceof Float32Array ? list : new Float32Array(list as ArrayLike<number>);
    channels.push(checkLength(label, samples, lists[0].length, "samples"));
  }
  // `JSON.stringify` writes an empty typed array as an object with no keys.
  const isEmpty = given.onsets instanceof Object && Object.keys(given.onsets).length === 0;
  const onsets = checkNumbers(Float64Array, `${name}.onsets`, isEmpty ? [] : given.onsets, 0, MAX_MODEL_SECONDS);
  checkRising(`${name}.onsets`, onsets);
  return {
    sampleRate: checkNumber(`${name}.sampleRate`, given.sampleRate, 3000, 768000),
    channels,
    onsets,
    frameSeconds: checkNumber(`${name}.frameSeconds`, given.frameSeconds, 0.01, 0.2),
    isNoisy: checkBoolean(`${name}.isNoisy`, given.isNoisy),
    fingerprint: checkInteger(`${name}.fingerprint`, given.fingerprint, 0, 2 ** 32 - 1),
  };
}

function* checkEach<Item>(name: string, value: unknown, check: (name: string, item: unknown) => Item): Task<Item[]> {
  const items: Item[] = [];
  const list = isList(value) ? value : checkList(name, value, 0, Infinity, check);
  for (let index = 0; index < list.length; index++, yield 0) items.push(check(`${name}[${index}]`, list[index]));
  return items;
}

/** Checks a model from any source. The result may share arrays with it. */
export function checkModel(value: unknown, name: string = "model"): SoundModel {
  return finish(modelCheck(value, name));
}

export function* modelCheck(value: unknown, name: string = "model"): Task<SoundModel> {
  if (value instanceof Promise) throw new TypeError(`${name} must be a SoundModel, got a promise: await it first`);
  if (typeof value === "string" || value instanceof ArrayBuffer || value instanceof Uint8Array) {
    throw new TypeError(
      `${name} must be a SoundModel from analyze, loadModel, parsePartials or decodeModel, got ${describe(value)}`,
    );
  }
  const given = checkObject(name, value);
  const model: SoundModel = {
    duration: checkNumber(`${name}.duration`, given.duration, 0, MAX_MODEL_SECONDS),
    tracks: yield* checkEach(`${name}.tracks`, given.tracks, checkTrack),
  };
  if (given.noise != null) model.noise = checkNoise(`${name}.noise`, given.noise);
  if (given.transients != null)
    model.transients = yield* checkEach(`${name}.transients`, given.transients, checkTransient);
  if (given.pitch != null) model.pitch = checkNumber(`${name}.pitch`, given.pitch, 1, MAX_MODEL_HZ);
  if (given.image != null) model.image = checkImage(`${name}.image`, given.image);
  if (given.recording != null) model.recording = yield* checkRecording(`${name}.recording`, given.recording);
  return model;
}
