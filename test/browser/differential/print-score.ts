import { CALLBACK_TIME } from "./scores.js";

const printValue = (value) => (value === CALLBACK_TIME ? "time" : String(JSON.stringify(value)));

function printCall({ seconds, tick, path, args, value }, usesPart) {
  const call = args ? `${path}(${args.map(printValue).join(", ")})` : `${path} = ${printValue(value)}`;
  if (seconds !== undefined) return `context.setTimeout(() => ${call}, ${seconds});`;
  if (tick === undefined) return `${call};`;
  return usesPart ? `part.add("${tick}i", (time) => ${call});` : `transport.schedule((time) => ${call}, "${tick}i");`;
}

/** A score as the code that plays it. */
export function printScore({ calls, usesPart }) {
  const lines = calls.map((call) => printCall(call, usesPart));
  if (usesPart) lines.unshift("const part = new Tone.Part((time, play) => play(time)).start(0);");
  return lines.join("\n");
}
