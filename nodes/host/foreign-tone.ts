import { BaseContext, type InputNode, Param, ToneAudioNode } from "tone";
import { describe } from "../../src/math/checks.js";

const TWO_COPIES: string =
  "belongs to another copy of Tone. Install only one: `npm ls tone` lists them, and `npm dedupe` may merge them.";

export function checkContext(context: unknown): BaseContext {
  if (context instanceof BaseContext) return context;
  if ("rawContext" in Object(context)) throw new TypeError(`context ${TWO_COPIES}`);
  throw new TypeError(
    `context must be a Tone context, got ${describe(context)}. ` +
      "To play on an AudioContext that you already have, call Tone.setContext with it, and leave this option out.",
  );
}

export function checkDestination(destination: InputNode): InputNode {
  const isTones = destination instanceof ToneAudioNode || destination instanceof Param;
  if (!isTones && "toSeconds" in Object(destination)) throw new TypeError(`The destination ${TWO_COPIES}`);
  return destination;
}
