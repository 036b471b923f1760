// The value of a param's automation at any time, in closed form. `Automation` plays the same rules in order of time.

/** What a `Tone.Param` records of each call. */
interface ParamEvent {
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

export const isApproach = (event: ParamEvent | null): boolean => event?.type === "setTargetAtTime";

/** The value at `time` after an event that began at the value `from`, if no ramp follows it. */
function valueAfter(event: ParamEvent | null, from: number, time: number): number {
  if (!event?.constant) return from;
  return event.value + (from - event.value) * Math.exp((event.time - time) / event.constant);
}

/** Tone's own answer is wrong during an approach beside another, and is NaN on an exponential ramp that would cross 0. */
export function scheduledValue(events: ParamEvents, initial: number, time: number): number {
  // An approach begins wherever the value was, so go back to an event that fixes it.
  const groups: ParamEvent[][] = [];
  for (let event = events.get(time); event;) {
    const group: ParamEvent[] = [];
    events.forEachAtTime(event.time, (each) => group.push(each));
    groups.push(group);
    event = group.every(isApproach) ? events.getBefore(event.time) : null;
  }
  let from = initial;
  let last: ParamEvent | null = null;
  for (const event of groups.reverse().flat()) {
    from = isApproach(event) ? valueAfter(last, from, event.time) : event.value;
    last = event;
  }
  const next = events.getAfter(time);
  if (!next?.type.includes("Ramp")) return valueAfter(last, from, time);
  const start = last?.time ?? 0;
  const share = Math.max(0, time - start) / (next.time - start);
  if (next.type.startsWith("linear")) return from + (next.value - from) * share;
  return from * next.value > 0 ? from * (next.value / from) ** share : from;
}
