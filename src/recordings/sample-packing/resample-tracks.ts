// Resamples a model's sinusoidal tracks onto a uniform time grid, by linear interpolation.
import type { Task } from "../../math/task.js";
import {
  AMPLITUDE,
  HZ,
  NOISINESS,
  NO_TRACK,
  PHASE,
  PHASE_MISS,
  POINT_LENGTH,
  type PackedModel,
} from "../model-packing/packed-model.js";

/** Evenly spaced times in a model, in seconds. */
export interface Grid {
  start: number;
  step: number;
  count: number;
}

/** A track's values at the times of a grid, from index `first` on. */
export interface ResampledTrack {
  first: number;
  frequencies: Float32Array;
  amplitudes: Float32Array;
  noisiness: Float32Array;
  /** At `first`. */
  turns: number;
  energy: number;
}

export function* resampleTracks(model: PackedModel, { start, step, count }: Grid): Task<ResampledTrack[]> {
  const { laneStarts, points, times, trackIds } = model;
  const tracks: ResampledTrack[] = [];
  for (let from = 0, to = 0; from < laneStarts[laneStarts.length - 1]; from = ++to, yield 0) {
    while (trackIds[to] !== NO_TRACK) to++;
    const first = Math.max(0, Math.ceil((times[from] - start) / step));
    const length = Math.min(count, Math.ceil((times[to] - start) / step)) - first;
    if (length <= 0) continue;
    const [frequencies, amplitudes, noisiness] = [0, 1, 2].map(() => new Float32Array(length));
    const track = { first, frequencies, amplitudes, noisiness, turns: 0, energy: 0 };
    for (let i = 0, point = from; i < length; i++) {
      const time = start + (first + i) * step;
      while (point + 1 < to && times[point + 1] <= time) point++;
      const at = POINT_LENGTH * point;
      const seconds = Math.max(1e-9, times[point + 1] - times[point]);
      const share = Math.max(0, Math.min(1, (time - times[point]) / seconds));
      const read = (column: number): number =>
        points[at + column] + (points[at + POINT_LENGTH + column] - points[at + column]) * share;
      // Including the phase correction in the frequency preserves the relative phases of the harmonics.
      frequencies[i] = Math.max(1, read(HZ) + points[at + PHASE_MISS] / Math.max(step, seconds));
      amplitudes[i] = read(AMPLITUDE);
      noisiness[i] = Math.min(1, read(NOISINESS));
      track.energy += amplitudes[i] ** 2;
      if (i === 0) track.turns = points[at + PHASE] + frequencies[0] * share * seconds;
    }
    if (track.energy > 0) tracks.push(track);
  }
  return tracks;
}
