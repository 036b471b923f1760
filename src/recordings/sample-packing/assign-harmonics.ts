import type { Task } from "../../math/task.js";
import { MAX_EXTRAS, MAX_HARMONICS } from "./packed-sample.js";
import type { Strand } from "./resample-tracks.js";

/** The pitch is followed in the lowest harmonics, which a vibrato cannot carry into a neighbour's place. */
const GUIDES: number = 6;
const GUIDE_REACH: number = 0.07;
/** In a pitched sound, tracks this near a harmonic, as a share of the pitch, are pieces of it even where they overlap. */
const SAME_HARMONIC: number = 0.3;
/** Extras with less than this share of the strongest partial's energy are left to the noise. */
const FAINTEST_EXTRA: number = 1e-6;

export interface Seating {
  /** At each frame, as a ratio to the mean. */
  pitch: Float64Array;
  harmonics: Strand[][];
  extras: Strand[][];
  /** Those that found no place. */
  standing: Strand[];
}

function* followPitch(strands: Strand[], pitchHz: number, count: number): Task<Float64Array> {
  const [sums, weights] = [new Float64Array(count), new Float64Array(count)];
  for (const { first, frequencies, amplitudes } of strands) {
    frequencies.forEach((hz, i) => {
      const number = Math.round(hz / pitchHz);
      const ratio = hz / (number * pitchHz);
      if (number > GUIDES || !(Math.abs(ratio - 1) < GUIDE_REACH)) return;
      // The same error in Hz is less of a higher harmonic's frequency.
      sums[first + i] += ratio * (number * amplitudes[i]) ** 2;
      weights[first + i] += (number * amplitudes[i]) ** 2;
    });
    yield 0;
  }
  let last = 1;
  return sums.map((sum, frame) => (last = weights[frame] > 0 ? sum / weights[frame] : last));
}

/** Gives each strand a harmonic's column, or else an extra one. The strongest choose first. */
export function* seatStrands(strands: Strand[], pitchHz: number, count: number, isPitched: boolean): Task<Seating> {
  const pitch = yield* followPitch(strands, pitchHz, count);
  const seating: Seating = { pitch, harmonics: [], extras: [], standing: [] };
  strands.sort((a, b) => b.energy - a.energy);
  for (const strand of strands) {
    const { first, frequencies, amplitudes, energy } = strand;
    const fits =
      (gap: number) =>
      (seated: Strand[]): boolean =>
        seated.every(
          (other) =>
            other.first >= first + frequencies.length + gap || other.first + other.frequencies.length + gap <= first,
        );
    const sum = frequencies.reduce((total, hz, i) => total + (hz / pitch[first + i]) * amplitudes[i] ** 2, 0);
    const number = sum / energy / pitchHz;
    const column = Math.round(number) - 1;
    const isPiece = isPitched && Math.abs(number - column - 1) < SAME_HARMONIC;
    // An extra's column must fall silent before it changes its frequency.
    const free = seating.extras.find(fits(2));
    if (column >= 0 && column < MAX_HARMONICS && (isPiece || fits(0)(seating.harmonics[column] ?? [])))
      (seating.harmonics[column] ??= []).push(strand);
    else if (energy < FAINTEST_EXTRA * strands[0].energy) seating.standing.push(strand);
    else if (free) free.push(strand);
    else if (seating.extras.length < MAX_EXTRAS) seating.extras.push([strand]);
    else seating.standing.push(strand);
    yield 0;
  }
  return seating;
}
