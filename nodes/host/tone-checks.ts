// Checks that the Tone in use is the one that the nodes import, and has what they rely on.
import { BaseContext, type InputNode, Param, ToneAudioNode, version } from "tone";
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

/** Without one of Tone's private members that we use, automation or cancelling would fail and say nothing. */
export function checkToneInternals({ destination, transport }: BaseContext): void {
  const used: [string, object, string[]][] = [
    ["Param", destination.volume, ["_param", "_events", "_initialValue"]],
    ["Signal", transport.bpm, ["_param", "_constantSource"]],
    ["Transport", transport, ["_scheduledEvents", "_syncedSignals"]],
  ];
  const missing = used.flatMap(([owner, instance, members]) =>
    members.filter((member) => Reflect.get(instance, member) === undefined).map((member) => `${owner}.${member}`),
  );
  if (missing.length === 0) return;
  throw new Error(
    `tone-spectral cannot work with Tone ${version}, which lacks ${missing.join(", ")}. Install Tone 14.7.77 to 15.`,
  );
}
