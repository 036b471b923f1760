import { MAX_SHAPES, type Shape, checkShape } from "../engine/spectrum/shapes.js";
import { checkBoolean, checkInteger, checkList, checkNumber, checkObject } from "../math/checks.js";
import { type KeyframeData, MAX_UNISON, MAX_VOICES, type PartialsSettings } from "./protocol.js";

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

/** Checks those settings that are given. */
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
