// Tells a struck or plucked note from a played one, by how its level, its brightness and its pitch move.
import { diesAway, isEvenFall, keepsFalling, mean } from "./find-steady.js";

/** In frames, from the onset to within 6 dB of the peak: the slowest pluck, and a hammer. */
const PLUCK_FRAMES: number = 24;
const HAMMER_FRAMES: number = 1;
/** A voice's syllable dies away too, but wanders in pitch by this many cents, and keeps its level for a while. */
const SPOKEN_CENTS: number = 15;
export const SYLLABLE_FRAMES: number = 30;
/** A string or a tine that is left to ring wanders by less. */
const FREE_CENTS: number = 3;
/** Levels are compared in spans of 0.1 s. */
const SPAN_FRAMES: number = 20;
/** After its first span, a knock stays 12 dB down. */
const KNOCK_POWER: number = 0.06;
/** From the first of these spans to the last, a plucked string's upper partials are 4 dB under their start. */
const DULL_SPANS: readonly number[] = [4, 5, 6, 7, 8, 9];
const DULL_POWER: number = 0.4;

/** A knock is over too soon for its decay to be fitted. */
function isKnock(powers: Float64Array): boolean {
  const span = Math.min(SPAN_FRAMES, Math.ceil(powers.length / 3));
  const first = mean(powers.subarray(0, span));
  for (let from = span; from < powers.length; from += span)
    if (mean(powers.subarray(from, from + span)) > KNOCK_POWER * first) return false;
  return powers.length > span;
}

/** The energy of the first difference, in which the upper partials count for most. */
function slopeEnergy(samples: Float32Array): number {
  let sum = 0;
  for (let i = 1; i < samples.length; i++) sum += (samples[i] - samples[i - 1]) ** 2;
  return sum;
}

/** A string loses its upper partials first, while a bow or a breath keeps them up. */
function growsDull(samples: Float32Array, spanSize: number): boolean {
  const energyIn = (span: number): number => slopeEnergy(samples.subarray(span * spanSize, (span + 1) * spanSize));
  const most = DULL_POWER * energyIn(0);
  return samples.length > (DULL_SPANS[0] + 2) * spanSize && DULL_SPANS.every((span) => energyIn(span) < most);
}

/** `powers` are of frames of `frameSize` samples, and `rise` counts those of the attack. `wander` gives cents. */
export function isStruck(
  samples: Float32Array,
  frameSize: number,
  powers: Float64Array,
  rise: number,
  wander: () => number,
): boolean {
  if (rise > PLUCK_FRAMES) return false;
  if (rise <= HAMMER_FRAMES && isKnock(powers)) return true;
  if (diesAway(powers, wander)) {
    const [first, next] = [0, SYLLABLE_FRAMES].map((from) => mean(powers.subarray(from, from + SYLLABLE_FRAMES)));
    return !(next > first / 2) || wander() < SPOKEN_CENTS;
  }
  // A recording that was cut short may end before its level has fallen far.
  const isTine = rise <= HAMMER_FRAMES && isEvenFall(powers);
  return (isTine || (keepsFalling(powers) && growsDull(samples, SPAN_FRAMES * frameSize))) && wander() < FREE_CENTS;
}
