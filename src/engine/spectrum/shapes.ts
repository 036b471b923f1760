import { checkChoice, checkList, checkNumber, checkObject, describe } from "../../math/checks.js";
import { VOWEL_FORMANTS, type Voice, type Vowel } from "./vowels.js";

export interface Formant {
  /** Hz. */
  frequency: number;
  /** Hz between the points 3 dB down. */
  bandwidth: number;
  /** dB at the peak. */
  gain: number;
}

/** Pairs of Hz and dB, joined by straight lines over log frequency, and level beyond the ends. */
export interface PointsShape {
  points: [hz: number, db: number][];
}

export interface FormantsShape {
  formants: Formant[];
}

/** A bare vowel is the tenor's. */
export type ShapeName = "flat" | "pink" | "brown" | Vowel | `${Voice}-${Vowel}`;
export type ShapeData = PointsShape | FormantsShape;
export type Shape = ShapeName | ShapeData;

export const MAX_SHAPES: number = 64;
export const MAX_POINTS: number = 4096;
export const MAX_FORMANTS: number = 32;

export function shapeNames(): ShapeName[] {
  return ["flat", "pink", "brown", "a", "e", "i", "o", "u", ...(Object.keys(VOWEL_FORMANTS) as ShapeName[])];
}

function slope(dbPerDecade: number, unityHz: number): PointsShape {
  return { points: [20, 96000].map((hz) => [hz, dbPerDecade * Math.log10(hz / unityHz)]) };
}

function namedShape(name: ShapeName): ShapeData {
  if (name === "flat") return { points: [[1000, 0]] };
  if (name === "pink") return slope(-10, 1000);
  // Unity at 500 Hz keeps brown noise near the power of white, where 1 kHz would clip.
  if (name === "brown") return slope(-20, 500);
  const table = VOWEL_FORMANTS[(name.length === 1 ? `tenor-${name}` : name) as `${Voice}-${Vowel}`];
  const formants = [0, 3, 6, 9, 12].map((at) => ({
    frequency: table[at],
    gain: table[at + 1],
    bandwidth: table[at + 2],
  }));
  return { formants };
}

function checkPoint(name: string, point: unknown): [number, number] {
  const [hz, db] = checkList(name, point, 2, 2, (_, item) => item);
  return [checkNumber(`${name}[0] (Hz)`, hz, 0, 384000), checkNumber(`${name}[1] (dB)`, db, -300, 60)];
}

function checkFormant(name: string, formant: unknown): Formant {
  const { frequency, bandwidth, gain = 0 } = checkObject(name, formant);
  return {
    frequency: checkNumber(`${name}.frequency`, frequency, 1, 96000),
    bandwidth: checkNumber(`${name}.bandwidth`, bandwidth, 1, 96000),
    gain: checkNumber(`${name}.gain`, gain, -300, 60),
  };
}

/** Checks a shape and gives a copy of it as plain data, with any name spelled out. */
export function checkShape(name: string, shape: unknown): ShapeData {
  if (typeof shape === "string") return namedShape(checkChoice(name, shape, shapeNames()));
  const { points, formants } = (shape ?? {}) as Record<string, unknown>;
  if (formants !== undefined)
    return { formants: checkList(`${name}.formants`, formants, 1, MAX_FORMANTS, checkFormant) };
  if (points === undefined)
    throw new TypeError(`${name} must be a name, { points } or { formants }, got ${describe(shape)}`);
  return { points: checkList(`${name}.points`, points, 1, MAX_POINTS, checkPoint).sort((a, b) => a[0] - b[0]) };
}

export function checkShapes(name: string, shapes: unknown): ShapeData[] {
  return checkList(name, shapes, 1, MAX_SHAPES, checkShape);
}
