import type { Task } from "../../math/task.js";
import type { SoundModelLike } from "../../model/sound-model.js";
import { modelPacking } from "../model-packing/pack-model.js";
import { MAX_SAMPLE_SECONDS, findOnset } from "./find-onset.js";
import { findSteady } from "./find-steady.js";
import {
  BANDS,
  FRAME_SECONDS,
  LEVEL,
  LEVELLER,
  NOISE,
  PARTIALS,
  PITCH,
  type PackedSample,
  bandOf,
  strideOf,
} from "./packed-sample.js";
import { readNoise, takeAttack } from "./sample-noise.js";
import { type Seating, seatStrands } from "./assign-harmonics.js";
import { type Strand, readStrands } from "./resample-tracks.js";
import { holdInTune, settleTunings, wanderOf } from "./smooth-pitch.js";

/** Middle C, for a sound that has no pitch and was given no key. */
const USUAL_HZ: number = 261.6256;
/** A recording that is within this many octaves of its key, in any octave, is tuned to it. */
const TUNING_REACH: number = 0.06;
/** A recording that is cut short fades over this many frames. */
const CUT_FRAMES: number = 200;

/** The note that plays a recording as it is: its key, put right by its own pitch. */
function rootOf(pitchHz: number | undefined, keyHz: number | undefined): number {
  if (pitchHz === undefined || keyHz === undefined) return pitchHz ?? keyHz ?? USUAL_HZ;
  const octaves = Math.log2(pitchHz / keyHz);
  return Math.abs(octaves - Math.round(octaves)) < TUNING_REACH ? pitchHz / 2 ** Math.round(octaves) : keyHz;
}

function addToNoise({ first, frequencies, amplitudes, noisiness }: Strand, noise: Float32Array, isAll: boolean): void {
  amplitudes.forEach((amplitude, i) => {
    const share = isAll ? 1 : noisiness[i];
    if (share > 0) noise[(first + i) * BANDS + bandOf(frequencies[i])] += (share * amplitude ** 2) / 2;
  });
}

function* writePartials(sample: PackedSample, seating: Seating, noise: Float32Array): Task<void> {
  const { frames, harmonics, phases, pitchHz } = sample;
  const stride = strideOf(sample);
  for (const [column, strands = []] of [...seating.harmonics, ...seating.extras].entries()) {
    const at = (frame: number): number => frame * stride + PARTIALS + 2 * column;
    const unitHz = column < harmonics ? (column + 1) * pitchHz : 1;
    if (column < harmonics) seating.pitch.forEach((pitch, frame) => (frames[at(frame) + 1] = pitch));
    for (const strand of strands) {
      const { first, frequencies, amplitudes, noisiness } = strand;
      for (let i = first > 0 ? -1 : 0; i <= frequencies.length; i++) {
        const own = Math.max(0, Math.min(frequencies.length - 1, i));
        const seated = frames[at(first + i)];
        const amplitude = i === own ? amplitudes[i] * Math.sqrt(1 - noisiness[i]) : 0;
        frames[at(first + i)] = Math.hypot(seated, amplitude);
        if (amplitude > seated || column >= harmonics) frames[at(first + i) + 1] = frequencies[own] / unitHz;
      }
      addToNoise(strand, noise, false);
    }
    // Wound back from where its strongest strand begins.
    let turns = strands[0]?.turns ?? 0;
    for (let frame = strands[0]?.first ?? 0; frame > 0; frame--)
      turns -= ((frames[at(frame) + 1] + frames[at(frame - 1) + 1]) / 2) * unitHz * FRAME_SECONDS;
    phases[column] = turns - Math.floor(turns);
    yield 0;
  }
}

/** Makes a model into a note that a sampler can play. `keyHz` is the note that it is said to be. */
export function* samplePacking(given: SoundModelLike, keyHz?: number): Task<PackedSample> {
  const model = yield* modelPacking(given);
  const start = yield* findOnset(model);
  const count = Math.max(1, Math.ceil(Math.min(MAX_SAMPLE_SECONDS, model.duration - start) / FRAME_SECONDS));
  const grid = { start, step: FRAME_SECONDS, count };
  const ownHz = given.pitch ?? undefined;
  const pitchHz = ownHz ?? keyHz ?? USUAL_HZ;
  const seating = yield* seatStrands(yield* readStrands(model, grid), pitchHz, count, ownHz !== undefined);
  const noise = yield* readNoise(model, grid);
  const size = { harmonics: seating.harmonics.length, extras: seating.extras.length };
  const stride = strideOf(size);
  // One more frame, of silence, ends it.
  const frames = new Float32Array((count + 1) * stride);
  const sample: PackedSample = {
    ...size,
    ...(yield* takeAttack(model, grid, noise)),
    rootHz: rootOf(ownHz, keyHz),
    pitchHz,
    frames,
    phases: new Float32Array(size.harmonics + size.extras),
    stretches: new Float32Array(size.harmonics),
    steadyFrom: 0,
    steadyTo: 0,
  };
  yield* writePartials(sample, seating, noise);
  for (const strand of seating.standing) yield (addToNoise(strand, noise, true), 0);

  const powers = new Float64Array(count);
  const isCut = model.duration - start > MAX_SAMPLE_SECONDS;
  for (let frame = 0; frame <= count; frame++, yield frame / count) {
    const row = frames.subarray(frame * stride, (frame + 1) * stride);
    const gain = isCut ? Math.min(1, (count - frame) / CUT_FRAMES) : 1;
    row[PITCH] = seating.pitch[Math.min(frame, count - 1)];
    row[LEVELLER] = 1;
    if (frame === count) for (let at = PARTIALS + 1; at < stride; at += 2) row[at] = frames[(frame - 1) * stride + at];
    else {
      for (let band = 0; band < BANDS; band++)
        powers[frame] += row[NOISE + band] = gain ** 2 * noise[frame * BANDS + band];
      for (let at = PARTIALS; at < stride; at += 2) powers[frame] += (row[at] *= gain) ** 2 / 2;
    }
  }
  yield* settleTunings(sample);
  const steady = findSteady(powers, (from, to) => (ownHz ? wanderOf(sample, from, to) : 0));
  if (!steady) return sample;
  steady.levellingDb.forEach((db, frame) => {
    frames[frame * stride + LEVELLER] = 10 ** (db / 20);
    frames[frame * stride + LEVEL] = db + 10 * Math.log10(powers[frame] + 1e-20);
  });
  Object.assign(sample, { steadyFrom: steady.from, steadyTo: steady.to });
  if (ownHz) yield* holdInTune(sample);
  return sample;
}
