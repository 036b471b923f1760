// No audio path leads from a context's listener, and its params cannot be read ahead of time. So each call on them is
// copied to the audio thread, whether it comes from Tone, from three.js or from the page.
import type { BaseContext } from "tone";
import { type AutomationCall, CANCEL, LINEAR_RAMP, SET } from "../../../src/engine/automation.js";
import { LISTENER_DEFAULTS } from "../../../src/engine/places/listener.js";
import { LISTENER, processorName } from "../../../worklets/host/messages.js";
import { createWorkletNode } from "../processor/load-worklet.js";
import { holdRendering, isOffline } from "../processor/offline-hold.js";
import { KINDS } from "../signals/sent-param.js";

type Send = (kind: number, value: number, time: number, timeConstant?: number) => void;

const followed: WeakMap<object, () => void> = /* @__PURE__ */ new WeakMap();

/** Calls `after` whenever a method has been called, if the object has it. */
function watch(owner: object, method: string, after: (...args: never[]) => void): void {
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

function follow(context: BaseContext): () => void {
  const raw = context.rawContext;
  const calls: AutomationCall[] = [];
  let port: MessagePort | undefined;
  const flush = (): void => void (calls.length > 0 && port?.postMessage(calls.splice(0)));
  const senders = LISTENER_DEFAULTS.map((usual, target): Send => {
    const name = (["position", "forward", "up"][Math.floor(target / 3)] + "XYZ"[target % 3]) as "upX";
    const param = raw.listener[name];
    const sendFrom = (earliest: number, ...[kind, value, time, timeConstant = 0]: Parameters<Send>): void => {
      const frame = Math.max(time, earliest) * raw.sampleRate - 1e-4;
      // As in the browser, an approach that takes no time is a step.
      const call = { target, kind, frame, value: +value, timeConstant: timeConstant * raw.sampleRate || 1e-9 };
      if (calls.push(call) === 1) queueMicrotask(flush);
    };
    // A param that a page has lent to Firefox's listener has a default of its own.
    sendFrom(0, SET, param.value === param.defaultValue ? usual : param.value, 0);
    // Tone remembers what has been scheduled through it until now.
    Reflect.get(context.listener[name], "_events").forEach(
      (event: { type: keyof typeof KINDS; value: number; time: number; constant?: number }) =>
        sendFrom(0, KINDS[event.type], event.value, event.time, event.constant),
    );
    const send: Send = (...call) => sendFrom(raw.currentTime, ...call);
    watchParam(param, send);
    return send;
  });
  for (const [first, method] of ["setPosition", "setOrientation"].entries())
    watch(raw.listener, method, (...values) => values.forEach((value, i) => senders[3 * first + i]?.(SET, value, 0)));

  return () => {
    if (port) return;
    const opened = (port = createWorkletNode(context, processorName(LISTENER), {}).port);
    flush();
    if (!isOffline(raw)) return;
    holdRendering(raw, {
      settle: () =>
        new Promise((resolve) => {
          flush();
          opened.onmessage = resolve;
          opened.postMessage([]);
        }),
      status: async () => undefined,
      close: () => opened.close(),
    });
  };
}

/** Starts to record the moves of a context's listener. Call the result once the spatial code has loaded. */
export function followListener(context: BaseContext): () => void {
  if (!followed.has(context.rawContext)) followed.set(context.rawContext, follow(context));
  return followed.get(context.rawContext)!;
}
