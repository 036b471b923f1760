import { type BaseContext, version } from "tone";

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
