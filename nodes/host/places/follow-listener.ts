// No audio path leads from a context's listener, and its params cannot be read ahead of time. So each call on them is
// copied to the audio thread.
import type { BaseContext } from "tone";
import { type AutomationCall, SET } from "../../../src/engine/automation.js";
import { LISTENER_DEFAULTS } from "../../../src/engine/places/listener.js";
import { LISTENER, processorName } from "../../../worklets/host/messages.js";
import { createWorkletNode } from "../processor/load-worklet.js";
import { holdRendering, isOffline } from "../processor/offline-hold.js";
import { followParam, watch } from "./watch.js";

const followed: WeakMap<object, () => void> = /* @__PURE__ */ new WeakMap();

function follow(context: BaseContext): () => void {
  const raw = context.rawContext;
  const calls: AutomationCall[] = [];
  let port: MessagePort | undefined;
  const flush = (): void => void (calls.length > 0 && port?.postMessage(calls.splice(0)));
  const senders = LISTENER_DEFAULTS.map((usual, target) => {
    const name = (["position", "forward", "up"][Math.floor(target / 3)] + "XYZ"[target % 3]) as "upX";
    return followParam(context, context.listener[name], raw.listener[name], target, usual, (call) => {
      if (calls.push(call) === 1) queueMicrotask(flush);
    });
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
