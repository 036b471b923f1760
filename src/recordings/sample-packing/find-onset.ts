import type { Task } from "../../math/task.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { BANDS } from "./packed-sample.js";
import { readNoise } from "./sample-noise.js";
import { type Grid, readStrands } from "./resample-tracks.js";

/** Of a longer recording, only this much is used. */
export const MAX_SAMPLE_SECONDS: number = 30;
const STEP_SECONDS: number = 0.002;
/** A note has begun when it is within 30 dB of its peak. Noise alone must come within 15 dB, as it may be the room's. */
const BEGUN: number = 1e-3;
const NOISE_BEGUN: number = 0.03;

/** When the note in a model begins, so that silence before it does not make every key late. */
export function* findOnset(model: PackedModel): Task<number> {
  const count = Math.ceil(Math.min(MAX_SAMPLE_SECONDS, model.duration) / STEP_SECONDS);
  const grid: Grid = { start: 0, step: STEP_SECONDS, count };
  const [powers, noise] = [new Float64Array(count), new Float64Array(count)];
  for (const { first, amplitudes } of yield* readStrands(model, grid)) {
    amplitudes.forEach((amplitude, i) => (powers[first + i] += amplitude ** 2 / 2));
    yield 0;
  }
  (yield* readNoise(model, grid)).forEach((power, at) => (noise[Math.floor(at / BANDS)] += power));
  const { transientTimes: times, transientRates: rates, transientStarts: starts, transientSamples } = model;
  for (let index = 0; index < times.length && times[index] < MAX_SAMPLE_SECONDS; index++, yield 0) {
    for (let at = starts[index]; at < starts[index + 1]; at++) {
      const moment = Math.ceil((times[index] + (at - starts[index]) / rates[index]) / STEP_SECONDS);
      if (moment < count) powers[moment] += transientSamples[at] ** 2 / (STEP_SECONDS * rates[index]);
    }
  }
  const peak = powers.reduce((most, power, i) => Math.max(most, power + noise[i]), 0);
  const begun = powers.findIndex((power, i) => power >= BEGUN * peak || noise[i] >= NOISE_BEGUN * peak);
  return Math.max(0, begun - 1) * STEP_SECONDS;
}
