import type { Task } from "../../../math/task.js";
import type { Track } from "../../../model/track.js";

const TRACKS_PER_PAUSE: number = 64;

function trackEnergy({ times, frequencies, amplitudes }: Track, lowestHz: number, from: number): number {
  let energy = 0;
  for (let i = 1; i < times.length; i++) {
    if (frequencies[i] >= lowestHz && times[i] > from)
      energy += ((amplitudes[i - 1] ** 2 + amplitudes[i] ** 2) / 4) * (times[i] - times[i - 1]);
  }
  return energy;
}

/** The integral of the partials' power above a frequency, from a time on. */
export function* partialsEnergy(tracks: Track[], lowestHz: number = 0, from: number = 0): Task<number> {
  let energy = 0;
  for (let index = 0; index < tracks.length; index++) {
    energy += trackEnergy(tracks[index], lowestHz, from);
    if (index % TRACKS_PER_PAUSE === 0) yield 1;
  }
  return energy;
}
