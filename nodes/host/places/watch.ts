// Copies the calls that are made on the browser's own objects, whether they come from Tone, from three.js or from the page.
import type { BaseContext } from "tone";
import { type AutomationCall, CANCEL, LINEAR_RAMP, SET } from "../../../src/engine/automation.js";
import { KINDS } from "../signals/sent-param.js";

type Send = (kind: number, value: number, time: number, timeConstant?: number) => void;

/** Calls `after` whenever a method has been called, if the object has it. */
export function watch(owner: object, method: string, after: (...args: never[]) => void): void {
  const original = Reflect.get(owner, method);
  if (!original) return;
  Reflect.set(owner, method, (...args: never[]) => {
    let result = owner;
    try {
      result = original.apply(owner, args);
    } catch (error) {
      // Offline in Firefox, Tone's default context refuses all automation of the listener, which places do not need.
      if ((error as Error).name !== "NotSupportedError") throw error;
    }
    after(...args);
    return result;
  });
}

function watchParam(param: AudioParam, send: Send): void {
  for (const [method, kind] of Object.entries(KINDS))
    watch(param, method, (value, time, timeConstant) => send(kind, value, time, timeConstant));
  watch(param, "cancelScheduledValues", (time) => send(CANCEL, 0, time));
  // Tone calls this only where no event follows, and then sets the value itself.
  watch(param, "cancelAndHoldAtTime", () => undefined);
  watch(param, "setValueCurveAtTime", (values: number[], time: number, duration: number) =>
    values.forEach((value, i) => send(i ? LINEAR_RAMP : SET, value, time + (duration * i) / (values.length - 1))),
  );
  const { get, set } =
    Object.getOwnPropertyDescriptor(param, "value") ??
    Object.getOwnPropertyDescriptor(Object.getPrototypeOf(param), "value")!;
  Object.defineProperty(param, "value", {
    get,
    set(value: number) {
      set!.call(param, value);
      send(SET, value, 0);
    },
    configurable: true,
  });
}

/**
 * Passes on what has been scheduled for a `Tone.Param` and the browser's `param` behind it, and then each new call.
 * `usual` is its value at first. Returns a way to add calls.
 */
export function followParam(
  { rawContext: raw }: BaseContext,
  toneParam: object,
  param: AudioParam,
  target: number,
  usual: number,
  onCall: (call: AutomationCall) => void,
): Send {
  const sendFrom = (earliest: number, ...[kind, value, time, timeConstant = 0]: Parameters<Send>): void => {
    const frame = Math.max(time, earliest) * raw.sampleRate - 1e-4;
    // As in the browser, an approach that takes no time is a step.
    onCall({ target, kind, frame, value: +value, timeConstant: timeConstant * raw.sampleRate || 1e-9 });
  };
  // A param that a page has lent to Firefox's listener has a default of its own.
  sendFrom(0, SET, param.value === param.defaultValue ? usual : param.value, 0);
  // Tone remembers what has been scheduled through it until now.
  Reflect.get(toneParam, "_events").forEach(
    (event: { type: keyof typeof KINDS; value: number; time: number; constant?: number }) =>
      sendFrom(0, KINDS[event.type], event.value, event.time, event.constant),
  );
  const send: Send = (...call) => sendFrom(raw.currentTime, ...call);
  watchParam(param, send);
  return send;
}
