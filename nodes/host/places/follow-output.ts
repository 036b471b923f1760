// One placed node can mask another only if nothing that follows can part them. So the audio thread is told of each
// node's volume, and of the input that it feeds.
import type { Volume } from "tone";
import type { PlaceChange } from "../../../src/engine/places/placement.js";
import { followParam, watch } from "./watch.js";

const names: WeakMap<object, number> = /* @__PURE__ */ new WeakMap();
let lastName: number = 0;

/** Starts to record an output's connections. Call the result to have them and the volume sent, from then on. */
export function followOutput({ context, volume, output }: Volume): (send: (change: PlaceChange) => void) => void {
  const node = output.output as GainNode;
  /** Each destination, with the numbers of its inputs that are fed. */
  const targets = new Map<object, Set<number>>();
  let isModulated = false;
  let send: ((change: PlaceChange) => void) | undefined;
  const announce = (): void => {
    const [[target, inputs] = []] = targets;
    send?.({ mix: targets.size === 1 && !isModulated ? [names.get(target!), ...inputs!].join() : null });
  };
  watch(node, "connect", (target: object, _: number, input: number = 0) => {
    if (!names.has(target)) names.set(target, ++lastName);
    targets.set(target, (targets.get(target) ?? new Set<number>()).add(input));
    announce();
  });
  watch(node, "disconnect", (target?: object, _?: number, input?: number) => {
    const inputs = targets.get(target!);
    inputs?.delete(input!);
    if (!inputs) targets.clear();
    else if (input === undefined || inputs.size === 0) targets.delete(target!);
    announce();
  });
  // Tone reads this only to connect a signal to the volume, whose value is then unknown.
  const { input } = volume;
  Object.defineProperty(volume, "input", {
    get() {
      isModulated = true;
      announce();
      return input;
    },
  });
  return (given) => {
    send = given;
    followParam(context, volume, node.gain, 0, 1, (call) => given({ volume: call }));
    announce();
  };
}
