// Checks the options of a timbre and the settings of the engine, and compiles a timbre into lists of partials.
import { MAX_SHAPES, type Shape, checkShape } from "../engine/spectrum/shapes.js";
import { checkBoolean, checkInteger, checkList, checkNumber, checkObject } from "../math/checks.js";
import { Random } from "../math/random.js";
import { TWO_PI, centsToRatio, lerp } from "../math/scalars.js";
import {
  type KeyframeData,
  MAX_PARTIALS,
  MAX_UNISON,
  MAX_VOICES,
  type PartialsSettings,
  type TimbreData,
} from "./protocol.js";

/** Pairs of a harmonic number, counted from 1, and a value. They are joined by straight lines, and level beyond the ends. */
export type Breakpoints = [harmonic: number, value: number][];

export interface TimbreOptions {
  /** Linear amplitudes. Empty gives a sawtooth's: 1, 1/2, 1/3 and so on. */
  partials: number[] | Float32Array | Float64Array;
  /** From 1 to 16,384. Lists set it by their length; set alone, it cuts or pads them. */
  partialCount: number;
  /** Frequencies relative to the note. Empty gives harmonics. */
  ratios: number[] | Float32Array | Float64Array;
  /** Radians of a sine at the start of each note. Empty gives zeros. */
  phases: number[] | Float32Array | Float64Array | "random";
  /** Cents. */
  deviation: Breakpoints;
  /** Radians, added to `phases`. */
  phaseEnvelope: Breakpoints;
}

/** Checked options. */
export interface Timbre extends TimbreOptions {
  partials: number[];
  ratios: number[];
  phases: number[] | "random";
}

type ListName = "partials" | "ratios" | "phases";

const LIST_RANGES: Record<ListName, [number, number]> = {
  partials: [-1e6, 1e6],
  ratios: [0, 1e6],
  phases: [-1e6, 1e6],
};
/** The peak of a lone full partial, which leaves room for chords. */
const FULL_LEVEL: number = 0.5;
/** A sum of sines with random phases passes this many times its RMS about once in 500 million samples. */
const RANDOM_CREST: number = 6;

export function defaultTimbre(): Timbre {
  return { partials: [], partialCount: 256, ratios: [], phases: [], deviation: [], phaseEnvelope: [] };
}

function checkBreakpoints(name: string, value: unknown, limit: number): Breakpoints {
  const points = checkList(name, value, 0, MAX_PARTIALS, (pointName, point): [number, number] => {
    const [harmonic, height] = checkList(pointName, point, 2, 2, (_, item) => item);
    return [checkNumber(`${pointName}[0]`, harmonic, 0), checkNumber(`${pointName}[1]`, height, -limit, limit)];
  });
  return points.sort((a, b) => a[0] - b[0]);
}

/** Checks `changes`, and gives `timbre` with them made. Lists that are not empty must agree in length. */
export function editTimbre(timbre: Timbre, changes: Partial<TimbreOptions>): Timbre {
  const edited = { ...timbre };
  const { partialCount, deviation, phaseEnvelope } = changes;
  if (deviation !== undefined) edited.deviation = checkBreakpoints("deviation", deviation, 9600);
  if (phaseEnvelope !== undefined) edited.phaseEnvelope = checkBreakpoints("phaseEnvelope", phaseEnvelope, 1e6);
  if (partialCount !== undefined) edited.partialCount = checkInteger("partialCount", partialCount, 1, MAX_PARTIALS);

  const names = Object.keys(LIST_RANGES) as ListName[];
  let countSource = partialCount === undefined ? undefined : "partialCount";
  for (const name of names.filter((name) => changes[name] !== undefined)) {
    if (name === "phases" && changes.phases === "random") edited.phases = "random";
    else {
      const check = (itemName: string, item: unknown): number => checkNumber(itemName, item, ...LIST_RANGES[name]);
      const list = (edited[name] = checkList(name, changes[name], 0, MAX_PARTIALS, check));
      if (list.length === 0 || countSource !== undefined) continue;
      countSource = name;
      edited.partialCount = list.length;
    }
  }

  const length = edited.partialCount;
  for (const name of names) {
    const list = edited[name];
    if (list === "random" || list.length === 0 || list.length === length) continue;
    if (changes[name] !== undefined || partialCount === undefined) {
      throw new RangeError(
        `${name} has a length of ${list.length}, but ${countSource} gives ${length} partials. ` +
          `Give lists of one length in the same call, or an empty list for the default.`,
      );
    }
    edited[name] = Array.from({ length }, (_, i) => list[i] ?? (name === "ratios" ? i + 1 : 0));
  }
  return edited;
}

export function amplitudesOf({ partials, partialCount }: Timbre): number[] {
  return Array.from({ length: partialCount }, (_, i) => partials[i] ?? 1 / (i + 1));
}

export function ratiosOf({ ratios, partialCount }: Timbre): number[] {
  return Array.from({ length: partialCount }, (_, i) => ratios[i] ?? i + 1);
}

function sampleBreakpoints(points: Breakpoints, length: number): Float64Array {
  let next = 0;
  return new Float64Array(length).map((_, i) => {
    while (next < points.length && points[next][0] <= i + 1) next++;
    const [from, to] = [points[next - 1], points[next]];
    if (!from || !to) return (from ?? to)?.[1] ?? 0;
    return lerp(from[1], to[1], (i + 1 - from[0]) / (to[0] - from[0]));
  });
}

/** Applies Rodet and Depalle's frequency deviation and phase envelopes, and scales the amplitudes down. */
export function compileTimbre(timbre: Timbre): TimbreData {
  const { partialCount, phases } = timbre;
  const amplitudes = amplitudesOf(timbre);
  const cents = sampleBreakpoints(timbre.deviation, partialCount);
  const radians = sampleBreakpoints(timbre.phaseEnvelope, partialCount);
  const random = new Random(0);

  const sum = amplitudes.reduce((total, amplitude) => total + Math.abs(amplitude), 0);
  const rms = Math.sqrt(amplitudes.reduce((total, amplitude) => total + amplitude ** 2 / 2, 0));
  const peak = phases === "random" ? Math.min(sum, RANDOM_CREST * rms) : sum;
  return {
    amplitudes: Float32Array.from(amplitudes, (amplitude) => (amplitude * FULL_LEVEL) / Math.max(1, peak)),
    ratios: Float64Array.from(ratiosOf(timbre), (ratio, i) => ratio * centsToRatio(cents[i])),
    phases: Float32Array.from(radians, (added, i) => {
      const turns = phases === "random" ? random.uniform() : (phases[i] ?? 0) / TWO_PI;
      return (turns + added / TWO_PI - 0.25) % 1;
    }),
  };
}

export interface Keyframe<Time = number> {
  /** From the start of the note. */
  time: Time;
  shape: Shape;
}

export function defaultSettings(): Required<PartialsSettings> {
  return { keyframes: [], evenLoudness: false, chirps: true, maxPolyphony: 64, unison: 1 };
}

type TimeCheck = (name: string, time: never) => number;

function checkKeyframes(value: unknown, checkTime: TimeCheck): KeyframeData[] {
  const keyframes = checkList("keyframes", value, 0, MAX_SHAPES, (name, keyframe) => {
    const { time, shape } = checkObject(name, keyframe);
    return { time: checkTime(`${name}.time`, time as never), shape: checkShape(`${name}.shape`, shape) };
  });
  return keyframes.sort((a, b) => a.time - b.time);
}

/** Settings that are not given stay out of the result. */
export function checkSettings(
  { keyframes, evenLoudness, chirps, maxPolyphony, unison }: Partial<Record<keyof PartialsSettings, unknown>>,
  checkTime: TimeCheck = (name, time) => checkNumber(name, time, 0),
): Partial<PartialsSettings> {
  const settings: Partial<PartialsSettings> = {};
  if (keyframes !== undefined) settings.keyframes = checkKeyframes(keyframes, checkTime);
  if (evenLoudness !== undefined) settings.evenLoudness = checkBoolean("evenLoudness", evenLoudness);
  if (chirps !== undefined) settings.chirps = checkBoolean("chirps", chirps);
  if (maxPolyphony !== undefined) settings.maxPolyphony = checkInteger("maxPolyphony", maxPolyphony, 1, MAX_VOICES);
  if (unison !== undefined) settings.unison = checkInteger("unison", unison, 1, MAX_UNISON);
  return settings;
}
