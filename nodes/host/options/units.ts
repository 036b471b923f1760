import { type BaseContext, FrequencyClass, TimeClass, TransportTimeClass, type Unit } from "tone";
import { checkList, checkNumber, describe, isList } from "../../../src/math/checks.js";

/** Tone reads null, "", true and {} as 0 or as now, which hides the mistake. */
function isReadable(value: unknown): boolean {
  if (typeof value === "object") return value !== null && !Array.isArray(value) && Object.keys(value).length > 0;
  return value === undefined || (typeof value === "string" && value !== "");
}

function convert(name: string, value: unknown, kind: string, toNumber: () => number): number {
  if (typeof value === "number") return value;
  let result = NaN;
  try {
    if (isReadable(value)) result = toNumber();
  } catch {
    // Reported below, with the option's name.
  }
  if (!Number.isFinite(result)) throw new TypeError(`${name} must be ${kind}, got ${describe(value)}`);
  return result;
}

const A_TIME: string = 'seconds or a time such as "4n"';

/** A point in the context's time; now if `time` is missing. */
export function toTime(context: BaseContext, name: string, time: Unit.Time | undefined): number {
  return checkNumber(
    name,
    convert(name, time, A_TIME, () => new TimeClass(context, time).toSeconds()),
  );
}

/** A point on the Transport, in ticks; the next one if `time` is missing. */
export function toTicks(context: BaseContext, name: string, time: Unit.Time | undefined): number {
  const { transport } = context;
  const present = transport.getTicksAtTime(context.now());
  if (time === undefined) return Math.ceil(present);
  // Tone counts "+4n" from the seconds that have gone by, which is wrong once the tempo has changed.
  const isRelative = typeof time === "string" && time.startsWith("+");
  const seconds = convert(name, time, A_TIME, () =>
    new TransportTimeClass(context, isRelative ? time.slice(1) : time).toSeconds(),
  );
  const ticks = (isRelative ? present : 0) + transport.toTicks(checkNumber(name, seconds, 0));
  return Math.abs(ticks - Math.round(ticks)) < 1e-6 ? Math.round(ticks) : ticks;
}

export function toDuration(context: BaseContext, name: string, duration: Unit.Time, max: number = Infinity): number {
  const seconds = convert(name, duration, A_TIME, () =>
    duration === undefined ? NaN : new TimeClass(context, duration).toSeconds(),
  );
  return checkNumber(name, seconds, 0, max);
}

/** One duration for a whole chord, or one for each of its notes. */
export function toDurations(context: BaseContext, duration: Unit.Time | readonly Unit.Time[]): number[] {
  const check = (name: string, value: unknown): number => toDuration(context, name, value as Unit.Time);
  return isList(duration) ? checkList("duration", duration, 1, Infinity, check) : [check("duration", duration)];
}

export function toHz(
  context: BaseContext,
  name: string,
  pitch: Unit.Frequency | FrequencyClass,
  min: number = 0,
  max: number = Infinity,
): number {
  const hz = convert(name, pitch, 'Hz or a note such as "A4"', () => {
    if (pitch instanceof FrequencyClass) return pitch.toFrequency();
    return pitch === undefined ? NaN : new FrequencyClass(context, pitch).toFrequency();
  });
  return checkNumber(name, hz, min, max);
}

/** One pitch or a list of them, in Hz. */
export function toChord(context: BaseContext, notes: unknown, lowestHz: number, highestHz: number): number[] {
  const check = (name: string, note: unknown): number =>
    toHz(context, name, note as Unit.Frequency, lowestHz, highestHz);
  return isList(notes) ? checkList("notes", notes, 0, Infinity, check) : [check("note", notes)];
}
