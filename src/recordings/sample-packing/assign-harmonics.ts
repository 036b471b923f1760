// Harmonic assignment: gives each track the column of its nearest harmonic, or else an extra one, strongest first.
import type { Task } from "../../math/task.js";
import { MAX_EXTRAS, MAX_HARMONICS } from "./packed-sample.js";
import type { ResampledTrack } from "./resample-tracks.js";

/** The pitch is tracked in the lowest harmonics, which a vibrato cannot move as far as their neighbours. */
const PITCH_HARMONICS: number = 6;
const PITCH_TOLERANCE: number = 0.07;
/** In a pitched sound, tracks this near a harmonic, as a share of the pitch, are pieces of it even where they overlap. */
const SAME_HARMONIC: number = 0.3;
/** Extras with less than this share of the strongest partial's energy are left to the noise. */
const FAINTEST_EXTRA: number = 1e-6;

export interface HarmonicAssignment {
  /** At each frame, as a ratio to the mean. */
  pitch: Float64Array;
  harmonics: ResampledTrack[][];
  extras: ResampledTrack[][];
  /** These tracks got no column, and are added to the noise. */
  unassigned: ResampledTrack[];
}

function* trackPitch(tracks: ResampledTrack[], pitchHz: number, count: number): Task<Float64Array> {
  const [sums, weights] = [new Float64Array(count), new Float64Array(count)];
  for (const { first, frequencies, amplitudes } of tracks) {
    frequencies.forEach((hz, i) => {
      const number = Math.round(hz / pitchHz);
      const ratio = hz / (number * pitchHz);
      if (number > PITCH_HARMONICS || !(Math.abs(ratio - 1) < PITCH_TOLERANCE)) return;
      // The same error in Hz is less of a higher harmonic's frequency.
      sums[first + i] += ratio * (number * amplitudes[i]) ** 2;
      weights[first + i] += (number * amplitudes[i]) ** 2;
    });
    yield 0;
  }
  let last = 1;
  return sums.map((sum, frame) => (last = weights[frame] > 0 ? sum / weights[frame] : last));
}

export function* assignHarmonics(
  tracks: ResampledTrack[],
  pitchHz: number,
  count: number,
  isPitched: boolean,
): Task<HarmonicAssignment> {
  const pitch = yield* trackPitch(tracks, pitchHz, count);
  const assignment: HarmonicAssignment = { pitch, harmonics: [], extras: [], unassigned: [] };
  tracks.sort((a, b) => b.energy - a.energy);
  for (const track of tracks) {
    const { first, frequencies, amplitudes, energy } = track;
    const fits =
      (gap: number) =>
      (assigned: ResampledTrack[]): boolean =>
        assigned.every(
          (other) =>
            other.first >= first + frequencies.length + gap || other.first + other.frequencies.length + gap <= first,
        );
    const sum = frequencies.reduce((total, hz, i) => total + (hz / pitch[first + i]) * amplitudes[i] ** 2, 0);
    const number = sum / energy / pitchHz;
    const column = Math.round(number) - 1;
    const isPiece = isPitched && Math.abs(number - column - 1) < SAME_HARMONIC;
    // An extra's column must fall silent before it changes its frequency.
    const free = assignment.extras.find(fits(2));
    if (column >= 0 && column < MAX_HARMONICS && (isPiece || fits(0)(assignment.harmonics[column] ?? [])))
      (assignment.harmonics[column] ??= []).push(track);
    else if (energy < FAINTEST_EXTRA * tracks[0].energy) assignment.unassigned.push(track);
    else if (free) free.push(track);
    else if (assignment.extras.length < MAX_EXTRAS) assignment.extras.push([track]);
    else assignment.unassigned.push(track);
    yield 0;
  }
  return assignment;
}
