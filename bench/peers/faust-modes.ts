import { faustBlock } from "../support/faust.js";
import { RATE } from "../support/timing.js";

/** A function that renders the next block of a bank of Faust's `pm.modeFilter`, struck once a second. */
export function faustModes(modes) {
  const filters = modes.map(({ frequency, gain, decay }) => `pm.modeFilter(${frequency}, ${decay}, ${gain})`);
  return faustBlock("modes", `ba.pulse(${RATE}) <: ${filters.join(", ")} :> _`);
}
