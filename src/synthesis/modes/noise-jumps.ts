// Splices within a looped noise table, at points of similar value and slope, so that the loop is not heard to repeat.
import { scramble } from "../../math/random.js";
import { NOISE_POINTS } from "./modes.layout.js";

const POINT_BITS: number = 32 - Math.log2(NOISE_POINTS);
const CANDIDATES: number = 192;

/** Moves the read position `words[at]` to the best match among some distant points. */
export function jumpInNoise(noise: Float32Array, words: Int32Array, at: number, salt: number): void {
  const from = words[at] >>> POINT_BITS;
  const distance = CANDIDATES + ((scramble(words[at] + salt) >>> 8) % (NOISE_POINTS - 3 * CANDIDATES));
  let best = from;
  let leastError = Infinity;
  const re = noise[2 * from];
  const im = noise[2 * from + 1];
  for (let i = 0, to = (from + distance) % NOISE_POINTS; i < CANDIDATES; i++, to = (to + 1) & (NOISE_POINTS - 1)) {
    let error = (noise[2 * to] - re) ** 2 + (noise[2 * to + 1] - im) ** 2;
    if (error >= leastError) continue;
    for (let part = 2; part < 4; part++) error += (noise[2 * to + part] - noise[2 * from + part]) ** 2;
    if (error < leastError) {
      leastError = error;
      best = to;
    }
  }
  words[at] += (best - from) << POINT_BITS;
}
