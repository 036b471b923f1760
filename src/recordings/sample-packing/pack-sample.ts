// Converts a model of one note into a harmonic plus noise model with evenly spaced frames.
import type { Task } from "../../math/task.js";
import type { SoundModelLike } from "../../model/sound-model.js";
import { modelPacking } from "../model-packing/pack-model.js";
import { type HarmonicAssignment, assignHarmonics } from "./assign-harmonics.js";
import { MAX_SAMPLE_SECONDS, findOnset } from "./find-onset.js";
import { diesAway, findSteady } from "./find-steady.js";
import { harmonicLevels, isHollow, timbreOf } from "./harmonic-levels.js";
import {
  BANDS,
  FRAME_SECONDS,
  LEVEL,
  LEVELLING_GAIN,
  NOISE,
  PARTIALS,
  PITCH,
  type PackedSample,
  strideOf,
  thirdOctaveOf,
} from "./packed-sample.js";
import { type ResampledTrack, resampleTracks } from "./resample-tracks.js";
import { sampleImage } from "./sample-image.js";
import { resampleNoise, takeAttack } from "./sample-noise.js";
import { pitchDeviationOf, removePitchDrift, smoothTunings } from "./smooth-pitch.js";
import { TUNING_TOLERANCE } from "./waveform-pitch.js";
import type { Waveform } from "./waveform.js";

/** Middle C, for a sound that has no pitch and was given no key. */
export const DEFAULT_HZ: number = 261.6256;
/** A recording that is cut short fades over this many frames. */
const CUT_FRAMES: number = 200;

/** The note that plays a recording untransposed: its key, corrected by its measured pitch. */
function rootOf(pitchHz: number | undefined, keyHz: number | undefined): number {
  if (pitchHz === undefined || keyHz === undefined) return pitchHz ?? keyHz ?? DEFAULT_HZ;
  const octaves = Math.log2(pitchHz / keyHz);
  return Math.abs(octaves - Math.round(octaves)) < TUNING_TOLERANCE ? pitchHz / 2 ** Math.round(octaves) : keyHz;
}

function addToNoise(track: ResampledTrack, noise: Float32Array, isAll: boolean): void {
  const { first, frequencies, amplitudes, noisiness } = track;
  amplitudes.forEach((amplitude, i) => {
    const share = isAll ? 1 : noisiness[i];
    if (share > 0) noise[(first + i) * BANDS + thirdOctaveOf(frequencies[i])] += (share * amplitude ** 2) / 2;
  });
}

function* writePartials(sample: PackedSample, assignment: HarmonicAssignment, noise: Float32Array): Task<void> {
  const { frames, harmonics, phases, pitchHz } = sample;
  const stride = strideOf(sample);
  for (const [column, tracks = []] of [...assignment.harmonics, ...assignment.extras].entries()) {
    const at = (frame: number): number => frame * stride + PARTIALS + 2 * column;
    const unitHz = column < harmonics ? (column + 1) * pitchHz : 1;
    if (column < harmonics) assignment.pitch.forEach((pitch, frame) => (frames[at(frame) + 1] = pitch));
    for (const track of tracks) {
      const { first, frequencies, amplitudes, noisiness } = track;
      for (let i = first > 0 ? -1 : 0; i <= frequencies.length; i++) {
        const own = Math.max(0, Math.min(frequencies.length - 1, i));
        const existing = frames[at(first + i)];
        const amplitude = i === own ? amplitudes[i] * Math.sqrt(1 - noisiness[i]) : 0;
        frames[at(first + i)] = Math.hypot(existing, amplitude);
        if (amplitude > existing || column >= harmonics) frames[at(first + i) + 1] = frequencies[own] / unitHz;
      }
      addToNoise(track, noise, false);
    }
    // The phase is integrated backwards from the start of the strongest track.
    let turns = tracks[0]?.turns ?? 0;
    for (let frame = tracks[0]?.first ?? 0; frame > 0; frame--)
      turns -= ((frames[at(frame) + 1] + frames[at(frame - 1) + 1]) / 2) * unitHz * FRAME_SECONDS;
    phases[column] = turns - Math.floor(turns);
    yield 0;
  }
}

/** The waveform that a model was made of, and the time in the model at which it begins. */
export interface ModelOrigin {
  waveform: Waveform;
  start: number;
}

/** A waveform's loop stands in for a steady part that is too short to be found. */
function holdLoop(sample: PackedSample, { loopStart, loopEnd, sampleRate }: Waveform, count: number): void {
  const [from, to] = [loopStart, loopEnd].map((at) => Math.min(count - 1, at / sampleRate / FRAME_SECONDS) | 0);
  // The analysis fades the ends of a recording, so the middle of the loop is held.
  const middle = (from + to) >> 1;
  Object.assign(sample, { steadyFrom: Math.max(0, middle - 1), steadyTo: middle, isBrief: true });
}

/** `keyHz` is the note that the user assigned to the recording. */
export function* samplePacking(given: SoundModelLike, keyHz?: number, origin?: ModelOrigin): Task<PackedSample> {
  const model = yield* modelPacking(given);
  const start = origin?.start ?? (yield* findOnset(model));
  const count = Math.max(1, Math.ceil(Math.min(MAX_SAMPLE_SECONDS, model.duration - start) / FRAME_SECONDS));
  const grid = { start, step: FRAME_SECONDS, count };
  const ownHz = given.pitch ?? undefined;
  const pitchHz = ownHz ?? keyHz ?? DEFAULT_HZ;
  const assignment = yield* assignHarmonics(yield* resampleTracks(model, grid), pitchHz, count, ownHz !== undefined);
  const noise = yield* resampleNoise(model, grid);
  const size = { harmonics: assignment.harmonics.length, extras: assignment.extras.length };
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
  if (origin && given.image) {
    const harmonicsHz = Array.from(assignment.harmonics, (_, column) => (column + 1) * pitchHz);
    const extrasHz = assignment.extras.map(([strongest]) => strongest.frequencies[0]);
    sample.image = sampleImage(given.image, [...harmonicsHz, ...extrasHz]);
  }
  yield* writePartials(sample, assignment, noise);
  for (const track of assignment.unassigned) yield (addToNoise(track, noise, true), 0);

  const powers = new Float64Array(count);
  const isCut = model.duration - start > MAX_SAMPLE_SECONDS;
  for (let frame = 0; frame <= count; frame++, yield frame / count) {
    const row = frames.subarray(frame * stride, (frame + 1) * stride);
    const gain = isCut ? Math.min(1, (count - frame) / CUT_FRAMES) : 1;
    row[PITCH] = assignment.pitch[Math.min(frame, count - 1)];
    row[LEVELLING_GAIN] = 1;
    if (frame === count) for (let at = PARTIALS + 1; at < stride; at += 2) row[at] = frames[(frame - 1) * stride + at];
    else {
      for (let band = 0; band < BANDS; band++)
        powers[frame] += row[NOISE + band] = gain ** 2 * noise[frame * BANDS + band];
      for (let at = PARTIALS; at < stride; at += 2) powers[frame] += (row[at] *= gain) ** 2 / 2;
    }
  }
  yield* smoothTunings(sample);
  const levels = yield* harmonicLevels(sample);
  if (origin) sample.timbre = timbreOf(levels);
  else if (isHollow(levels)) sample.isHollow = true;
  const deviationIn = (from: number, to: number): number => (ownHz ? pitchDeviationOf(sample, from, to) : 0);
  const steady = origin?.waveform.isStruck || diesAway(powers, deviationIn) ? undefined : findSteady(powers);
  if (!steady && origin && origin.waveform.loopEnd > 0) holdLoop(sample, origin.waveform, count);
  if (!steady) return sample;
  steady.levellingDb.forEach((db, frame) => {
    frames[frame * stride + LEVELLING_GAIN] = 10 ** (db / 20);
    frames[frame * stride + LEVEL] = db + 10 * Math.log10(powers[frame] + 1e-20);
  });
  Object.assign(sample, { steadyFrom: steady.from, steadyTo: steady.to });
  if (ownHz) yield* removePitchDrift(sample);
  return sample;
}
