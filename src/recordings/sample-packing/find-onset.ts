// Onset detection by a threshold on the power envelope, so that leading silence does not delay every note.
import type { Task } from "../../math/task.js";
import type { PackedModel } from "../model-packing/packed-model.js";
import { BANDS } from "./packed-sample.js";
import { type Grid, resampleTracks } from "./resample-tracks.js";
import { resampleNoise } from "./sample-noise.js";

/** Of a longer recording, only this much is used. */
export const MAX_SAMPLE_SECONDS: number = 30;
const STEP_SECONDS: number = 0.002;
/** A note has begun when it is within 30 dB of its peak. Noise alone must come within 15 dB, as it may be the room's. */
const ONSET_POWER: number = 1e-3;
const NOISE_ONSET_POWER: number = 0.03;

export function* findOnset(model: PackedModel): Task<number> {
  const count = Math.ceil(Math.min(MAX_SAMPLE_SECONDS, model.duration) / STEP_SECONDS);
  const grid: Grid = { start: 0, step: STEP_SECONDS, count };
  const [powers, noise] = [new Float64Array(count), new Float64Array(count)];
  for (const { first, amplitudes } of yield* resampleTracks(model, grid)) {
    amplitudes.forEach((amplitude, i) => (powers[first + i] += amplitude ** 2 / 2));
    yield 0;
  }
  (yield* resampleNoise(model, grid)).forEach((power, at) => (noise[Math.floor(at / BANDS)] += power));
  const { transientTimes: times, transientRates: rates, transientStarts: starts, transientSamples } = model;
  for (let index = 0; index < times.length && times[index] < MAX_SAMPLE_SECONDS; index++, yield 0) {
    for (let at = starts[index]; at < starts[index + 1]; at++) {
      const step = Math.ceil((times[index] + (at - starts[index]) / rates[index]) / STEP_SECONDS);
      if (step < count) powers[step] += transientSamples[at] ** 2 / (STEP_SECONDS * rates[index]);
    }
  }
  const peak = powers.reduce((most, power, i) => Math.max(most, power + noise[i]), 0);
  const onset = powers.findIndex((power, i) => power >= ONSET_POWER * peak || noise[i] >= NOISE_ONSET_POWER * peak);
  return Math.max(0, onset - 1) * STEP_SECONDS;
}
