// A looped table of complex low-pass noise with a power of 1. Multiplying a mode by it turns the mode into a band of noise.
import { Random } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import { hann } from "../../math/windows.js";
import type { Task } from "../../math/task.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { NOISE_POINTS } from "./modes.layout.js";

/** Read at this many points a second, the noise reaches 1 Hz to each side of its carrier. */
export const POINTS_PER_CYCLE: number = 8;
/** After the points comes the phase of each, in turns. */
export const NOISE_TURNS: number = 2 * NOISE_POINTS + 2;

/** The filter passes a quarter of the table's bandwidth, so one random number in four points is enough. */
const STRIDE: number = POINTS_PER_CYCLE / 2;
const HALF_LENGTH: number = 3 * POINTS_PER_CYCLE;

/** The impulse response of the root raised cosine in Marelli, Aramaki, Kronland-Martinet and Verron, equation 25. */
function rootRaisedCosine(cycles: number): number {
  const x = 4 * cycles;
  return Math.abs(x) === 1 ? Math.PI / 4 : Math.cos((Math.PI * x) / 2) / (1 - x * x);
}

/** Each mode reads the table from its own position, at its own speed. */
export function* createBlurNoise(memory: Arena): Task<Floats> {
  const block = memory.floats(NOISE_TURNS + NOISE_POINTS);
  const taps = Float64Array.from(
    { length: 2 * HALF_LENGTH },
    (_, i) => rootRaisedCosine((i - HALF_LENGTH) / POINTS_PER_CYCLE) * hann(i / (2 * HALF_LENGTH)) ** 0.25,
  );
  const scale = Math.sqrt(STRIDE / taps.reduce((sum, tap) => sum + tap * tap, 0));
  const random = new Random(0);
  for (let point = 0; point < NOISE_POINTS; point += STRIDE) {
    if (point % (16 * STRIDE) === 0) yield 0;
    const noise = block.data;
    // Only the phase is random, which gives the spectrum of Gaussian noise with lower peaks.
    const angle = random.between(-Math.PI, Math.PI);
    const re = scale * Math.cos(angle);
    const im = scale * Math.sin(angle);
    for (let i = 0; i < taps.length; i++) {
      const at = 2 * ((point + i) % NOISE_POINTS);
      noise[at] += re * taps[i];
      noise[at + 1] += im * taps[i];
    }
  }
  block.data.copyWithin(2 * NOISE_POINTS, 0, 2);
  for (let point = 0; point < NOISE_POINTS; point++) {
    if (point % 512 === 0) yield 0;
    const noise = block.data;
    noise[NOISE_TURNS + point] = Math.atan2(noise[2 * point + 1], noise[2 * point]) / TWO_PI;
  }
  return block;
}
