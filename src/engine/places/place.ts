// Places as users give them, their checks, and the form in which they reach an engine.
import { checkChoice, checkList, checkNumber, checkObject, describe, isList } from "../../math/checks.js";

/** In metres, on the axes of `Tone.Panner3D`. */
export type Point = readonly number[] | { x: number; y: number; z: number };

/** A ball, which without a radius is a point; a line through some points; or all round the listener. */
export type PlaceShape = { at: Point; radius?: number } | { along: readonly Point[] } | "around";

/** A bare point stands for `{ at: point }`. */
export type Place = PlaceShape | Point;

/** `"HRTF"` is for headphones, and `"equalpower"` for speakers. */
export type PanningModel = "HRTF" | "equalpower";

/** A ball's centre and radius, or the coordinates of two points or more of a line. It is empty for all round. */
export type PackedPlace = readonly number[];

export const MAX_PATH_POINTS: number = 1000;
const MAX_METRES: number = 1e9;

export function coordinatesOf(point: Point): readonly number[] {
  return "x" in point ? [point.x, point.y, point.z] : point;
}

/** Returns a copy in the form that was given, so that a game can go on changing its own vector. */
export function checkPoint(name: string, point: unknown): Point {
  const check = (label: string, value: unknown): number => checkNumber(label, value, -MAX_METRES, MAX_METRES);
  if (isList(point)) return checkList(name, point, 3, 3, check);
  const { x, y, z } = checkObject(name, point);
  return { x: check(`${name}.x`, x), y: check(`${name}.y`, y), z: check(`${name}.z`, z) };
}

export function checkPlace(place: unknown): PlaceShape | null {
  if (place === null || place === "around") return place;
  const { at, radius, along, x } = (typeof place === "object" ? place : {}) as Record<string, unknown>;
  if (isList(place) || x !== undefined) return { at: checkPoint("place", place) };
  if (along !== undefined && at === undefined && radius === undefined)
    return { along: checkList("place.along", along, 1, MAX_PATH_POINTS, checkPoint) };
  if (at === undefined || along !== undefined)
    throw new TypeError(`place must be { at, radius }, { along }, "around" or null, got ${describe(place)}`);
  const centre = { at: checkPoint("place.at", at) };
  return radius === undefined ? centre : { ...centre, radius: checkNumber("place.radius", radius, 0, MAX_METRES) };
}

export function packPlace(place: PlaceShape | null): PackedPlace | null {
  if (place === null || place === "around") return place && [];
  if ("at" in place) return [...coordinatesOf(place.at), place.radius ?? 0];
  return place.along.length > 1 ? place.along.flatMap(coordinatesOf) : packPlace({ at: place.along[0] });
}

/** The coordinates of the place of one event, which is a point or `{ at: point }`. */
export function checkEventPlace(place: unknown): readonly number[] | undefined {
  const packed = packPlace(checkPlace(place ?? null));
  if (packed === null || (packed.length === 4 && packed[3] === 0)) return packed?.slice(0, 3);
  throw new RangeError("place must be a point for a single sound, got a shape. Give that to the node's own place.");
}

export function checkRefDistance(metres: unknown): number {
  return checkNumber("refDistance", metres, 0.001, MAX_METRES);
}

export function checkPanningModel(model: unknown): PanningModel {
  return checkChoice("panningModel", model, ["HRTF", "equalpower"]);
}
