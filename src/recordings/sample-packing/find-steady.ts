// Finds the steady state of a note from its power envelope. A decay, which is told by how it falls in dB, has none.
import { FRAME_SECONDS } from "./packed-sample.js";

/** Levels are averaged over this long, which evens out a vibrato. */
const SMOOTH_SECONDS: number = 0.3;
const LEAST_SECONDS: number = 0.2;
/** The body of a note is what lies this near its peak. */
const BODY_DB: number = 12;
/** A body that falls this far, and this nearly in a straight line, is a decay. */
const DECAY_DB: number = 4;
const DECAY_FIT: number = 0.7;
/** So is a note whose four quarters, down to `TAIL_DB` under its peak, fall in turn by `STEPPED_DB` in all. */
const STEPPED_DB: number = 9;
const TAIL_DB: number = 30;
/** A tine or a bar can fall this little in a short recording, but it does so in a straighter line than any player. */
const EVEN_DB: number = 1;
const EVEN_FIT: number = 0.95;
/** The slowest strings fall by about 1 dB a second. */
const LATE_FALL_DB: number = 0.4;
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
export const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (values: Float64Array): number => values.slice().sort()[values.length >> 1];

/** The run of frames about `centre` that stay above a level. */
function runAbout(levels: Float64Array, centre: number, least: number): [number, number] {
  let [from, to] = [centre, centre];
  while (levels[from - 1] >= least) from--;
  while (levels[to + 1] >= least) to++;
  return [from, to];
}

/** The level in dB of the mean power about each frame, from the frames between `first` and `last`. */
function smoothLevels(powers: Float64Array, first: number = 0, last: number = powers.length - 1): Float64Array {
  const half = framesIn(SMOOTH_SECONDS / 2);
  return powers.map((_, i) => {
    const centre = Math.max(first, Math.min(last, i));
    const [from, to] = [Math.max(first, centre - half), Math.min(last, centre + half)];
    let sum = 0;
    for (let frame = from; frame <= to; frame++) sum += powers[frame];
    return toDb(sum / (to - from + 1));
  });
}

/** A note's smoothed levels, its loudest frame, and the ends of its body. */
function outline(powers: Float64Array): { slow: Float64Array; peak: number; begins: number; ends: number } {
  const slow = smoothLevels(powers);
  const peak = slow.reduce((best, db, i) => (db > slow[best] ? i : best), 0);
  const [begins, ends] = runAbout(slow, peak, slow[peak] - BODY_DB);
  return { slow, peak, begins, ends };
}

/** Linear regression: the dB that the levels fall in all, and the share of their variance that the line explains. */
function fitFall(levels: Float64Array): { fallDb: number; fit: number } {
  const [level, middle] = [mean(levels), (levels.length - 1) / 2];
  const product = mean(levels.map((db, i) => (db - level) * (i - middle)));
  const [spread, reach] = [mean(levels.map((db) => (db - level) ** 2)), mean(levels.map((_, i) => (i - middle) ** 2))];
  return { fallDb: (-product / reach) * levels.length, fit: product ** 2 / (spread * reach) };
}

/** The last fifth may be the fall that ends any note. */
const lessEnding = (levels: Float64Array, from: number, to: number): Float64Array =>
  levels.subarray(from, Math.ceil(to - (to - from) / 5) + 1);

/** A string's fall has two slopes, and beats, so no one line fits it. */
function fallsInSteps(slow: Float64Array, peak: number): boolean {
  const end = slow.reduce((last, db, i) => (db > slow[peak] - TAIL_DB ? i : last), peak) + 1;
  const edge = (quarter: number): number => Math.round(peak + ((end - peak) * quarter) / 4);
  const levels = [0, 1, 2, 3].map((quarter) => median(slow.subarray(edge(quarter), edge(quarter + 1))));
  const isFalling = levels.slice(1).every((db, i) => db < levels[i]);
  return isFalling && levels[0] - levels[2] > STEPPED_DB / 2 && levels[0] - levels[3] > STEPPED_DB;
}

/** `deviationIn` gives the cents by which the pitch wanders between two frames. */
export function diesAway(powers: Float64Array, deviationIn: (from: number, to: number) => number): boolean {
  const { slow, peak, begins, ends } = outline(powers);
  if (peak - begins >= framesIn(SMOOTH_SECONDS / 2) + (ends - begins) / 4) return false;
  const body = lessEnding(slow, peak, ends);
  const { fallDb, fit } = fitFall(body);
  if (!(fallDb > DECAY_DB && fit > DECAY_FIT) && !fallsInSteps(slow, peak)) return false;
  const isSlow = fallDb < PLAYED_DB_PER_SECOND * FRAME_SECONDS * body.length;
  return !(isSlow && deviationIn(peak, peak + body.length - 1) > PLAYED_CENTS);
}

export function isEvenFall(powers: Float64Array): boolean {
  const { fallDb, fit } = fitFall(lessEnding(smoothLevels(powers), 0, powers.length - 1));
  return fallDb > EVEN_DB && fit > EVEN_FIT;
}

/** Whether the level still falls after the first third of the body, where that of a synthesiser's note has settled. */
export function keepsFalling(powers: Float64Array): boolean {
  const { slow, peak, ends } = outline(powers);
  return fitFall(lessEnding(slow, Math.round(peak + (ends - peak) / 3), ends)).fallDb > LATE_FALL_DB;
}

export function findSteady(powers: Float64Array): Steady | undefined {
  const { slow, begins, ends } = outline(powers);
  const least = median(slow.subarray(begins, ends + 1)) - STEADY_DB;
  let [from, to] = [begins, ends];
  while (from < to && toDb(powers[from]) < least) from++;
  while (to > from && toDb(powers[to]) < least) to--;
  const margin = Math.min(framesIn(MARGIN_SECONDS), (to - from) >> 2);
  [from, to] = [from + margin, to - margin];
  if (to - from < framesIn(LEAST_SECONDS)) return undefined;
  const swells = smoothLevels(powers, from, to);
  const target = median(swells.subarray(from, to + 1));
  // The levelling fades in over the attack, which therefore keeps its shape.
  const levellingDb = swells.map((db, i) => Math.min(1, i / from || 0) * Math.min(MOST_LEVELLING_DB, target - db));
  return { from, to, levellingDb };
}
