import { Automation, EXPONENTIAL_RAMP, LINEAR_RAMP, SET, TARGET } from "../../../src/engine/automation.js";

/** What a `Tone.Param` records of each call. */
export interface ParamEvent {
  type: string;
  time: number;
  value: number;
  constant?: number;
}

/** The part of `Tone.Timeline` that is read here. */
interface ParamEvents {
  get(time: number): ParamEvent | null;
  getBefore(time: number): ParamEvent | null;
  getAfter(time: number): ParamEvent | null;
  forEachAtTime(time: number, callback: (event: ParamEvent) => void): unknown;
}

const KINDS: Record<string, number> = {
  setValueAtTime: SET,
  linearRampToValueAtTime: LINEAR_RAMP,
  exponentialRampToValueAtTime: EXPONENTIAL_RAMP,
  setTargetAtTime: TARGET,
};

export const isApproach = (event: ParamEvent | null): boolean => event?.type === "setTargetAtTime";

/**
 * A param's value as the engine and the browser play it. Tone's own answer is wrong during an approach that follows or
 * precedes another, and is NaN on an exponential ramp that would cross 0.
 */
export function scheduledValue(events: ParamEvents, initial: number, time: number): number {
  const last = events.get(time);
  const next = events.getAfter(time);
  if (last && !next && !isApproach(last)) return last.value;
  // An approach begins wherever the value was, so go back to an event that fixes it.
  const groups: ParamEvent[][] = next ? [[next]] : [];
  for (let event = last; event;) {
    const group: ParamEvent[] = [];
    events.forEachAtTime(event.time, (each) => group.push(each));
    groups.push(group);
    event = group.every(isApproach) ? events.getBefore(event.time) : null;
  }
  const automation = new Automation({ target: "", kind: SET, frame: 0, value: initial, timeConstant: 0 });
  for (const { type, time: frame, value, constant = 0 } of groups.reverse().flat())
    automation.add({ target: "", kind: KINDS[type], frame, value, timeConstant: constant });
  // Tone counts an event as passed when it lies a rounding error ahead.
  automation.at = Math.max(time, last?.time ?? 0);
  automation.seek();
  automation.read();
  return automation.value;
}
