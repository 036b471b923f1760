// Finds the steady state of a note from its power envelope. A decay, detected by linear regression in dB, has none.
import { FRAME_SECONDS } from "./packed-sample.js";

/** Levels are averaged over this long, which evens out a vibrato. */
const SMOOTH_SECONDS: number = 0.3;
const LEAST_SECONDS: number = 0.2;
/** The body of a note is what lies this near its peak. */
const BODY_DB: number = 12;
/** A body that falls this far, and this nearly in a straight line, is a decay. */
const DECAY_DB: number = 4;
const DECAY_FIT: number = 0.7;
/** A free decay holds its pitch. A slow fall whose pitch deviates by more cents than this is a diminuendo. */
const PLAYED_CENTS: number = 7;
const PLAYED_DB_PER_SECOND: number = 5;
const STEADY_DB: number = 4;
/** Room for the attack to settle, and for the ending to begin. */
const MARGIN_SECONDS: number = 0.12;
/** A gap in a note is not filled. */
const MOST_LEVELLING_DB: number = 9;

export interface Steady {
  from: number;
  to: number;
  /** For each frame, the dB that take out slow swells. */
  levellingDb: Float64Array;
}

const toDb = (power: number): number => 10 * Math.log10(power + 1e-20);
const framesIn = (seconds: number): number => Math.round(seconds / FRAME_SECONDS);
const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (values: Float64Array): number => values.slice().sort()[values.length >> 1];

/** The run of frames about `centre` that stay above a level. */
function runAbout(levels: Float64Array, centre: number, least: number): [number, number] {
  let [from, to] = [centre, centre];
  while (levels[from - 1] >= least) from--;
  while (levels[to + 1] >= least) to++;
  return [from, to];
}

function isDecay(levels: Float64Array, deviationCents: number): boolean {
  const [level, middle] = [mean(levels), (levels.length - 1) / 2];
  const product = mean(levels.map((db, i) => (db - level) * (i - middle)));
  const [spread, reach] = [mean(levels.map((db) => (db - level) ** 2)), mean(levels.map((_, i) => (i - middle) ** 2))];
  const fall = -product / reach;
  if (deviationCents > PLAYED_CENTS && fall < PLAYED_DB_PER_SECOND * FRAME_SECONDS) return false;
  return fall * levels.length > DECAY_DB && product ** 2 > DECAY_FIT * spread * reach;
}

export function findSteady(
  powers: Float64Array,
  deviationIn: (from: number, to: number) => number,
): Steady | undefined {
  const half = framesIn(SMOOTH_SECONDS / 2);
  const smooth = (first: number, last: number): Float64Array =>
    powers.map((_, i) => {
      const centre = Math.max(first, Math.min(last, i));
      return toDb(mean(powers.subarray(Math.max(first, centre - half), Math.min(last, centre + half) + 1)));
    });
  const slow = smooth(0, powers.length - 1);
  const peak = slow.reduce((best, db, i) => (db > slow[best] ? i : best), 0);
  const [begins, ends] = runAbout(slow, peak, slow[peak] - BODY_DB);
  // The last fifth may be the fall that ends any note.
  const body = slow.subarray(peak, Math.ceil(ends - (ends - peak) / 5) + 1);
  if (peak - begins < half + (ends - begins) / 4 && isDecay(body, deviationIn(peak, peak + body.length - 1)))
    return undefined;

  const least = median(slow.subarray(begins, ends + 1)) - STEADY_DB;
  let [from, to] = [begins, ends];
  while (from < to && toDb(powers[from]) < least) from++;
  while (to > from && toDb(powers[to]) < least) to--;
  const margin = Math.min(framesIn(MARGIN_SECONDS), (to - from) >> 2);
  [from, to] = [from + margin, to - margin];
  if (to - from < framesIn(LEAST_SECONDS)) return undefined;
  const swells = smooth(from, to);
  const target = median(swells.subarray(from, to + 1));
  // The levelling fades in over the attack, which therefore keeps its shape.
  const levellingDb = swells.map((db, i) => Math.min(1, i / from || 0) * Math.min(MOST_LEVELLING_DB, target - db));
  return { from, to, levellingDb };
}
