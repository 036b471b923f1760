// A loop is a circle, and can begin anywhere. It is also heard to begin once, and some players pause at its end, so it
// begins where little happens, near a zero crossing.
import type { Stereo } from "../../engine/renderer.js";

const FRAME_SECONDS: number = 0.01;
/** The levels before and after a place are compared over these numbers of frames. */
const SPANS: readonly number[] = [1, 5, 25, 100];
/** -100 dBFS, which gives silence a level. */
const FLOOR_POWER: number = 1e-10;

/** The frame at whose start the level changes least, and is nearest to its median. */
function steadiestFrame(powers: Float64Array): number {
  const count = powers.length;
  const costs = new Float64Array(count);
  for (const span of SPANS.filter((frames) => 2 * frames <= count)) {
    const levels = powers.map((_, first) => {
      let sum = 0;
      for (let i = first; i < first + span; i++) sum += powers[i % count];
      return Math.log(FLOOR_POWER + sum / span);
    });
    const median = levels.slice().sort()[count >> 1];
    levels.forEach((after, frame) => {
      const before = levels[(frame + count - span) % count];
      costs[frame] += (after - before) ** 2 + ((after + before) / 2 - median) ** 2;
    });
  }
  return costs.reduce((best, cost, frame) => (cost < costs[best] ? frame : best), 0);
}

/** The sample at which a loop had best begin. */
export function chooseStart({ left, right }: Stereo, sampleRate: number): number {
  const { length } = left;
  const count = Math.round(length / (FRAME_SECONDS * sampleRate));
  const startOf = (frame: number): number => Math.floor((frame * length) / count);
  const powers = new Float64Array(count).map((_, frame) => {
    const [first, end] = [startOf(frame), startOf(frame + 1)];
    let sum = 0;
    for (let i = first; i < end; i++) sum += left[i] * left[i] + right[i] * right[i];
    return sum / (end - first);
  });
  const centre = length + startOf(steadiestFrame(powers));
  const reach = startOf(1) >> 1;
  let [best, lowest] = [0, Infinity];
  for (let i = centre - reach; i < centre + reach; i++) {
    const [last, first] = [(i - 1) % length, i % length];
    const size = Math.hypot(left[last], left[first], right[last], right[first]);
    if (size < lowest) [best, lowest] = [first, size];
  }
  return best;
}

/** Turns a loop in place, so that it begins at `start`. */
export function rotate({ left, right }: Stereo, start: number): void {
  for (const samples of [left, right]) {
    samples.subarray(0, start).reverse();
    samples.subarray(start).reverse();
    samples.reverse();
  }
}
