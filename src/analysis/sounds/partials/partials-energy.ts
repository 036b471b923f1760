import type { Task } from "../../../math/task.js";
import type { Track } from "../../../model/track.js";

/** The integral of the partials' power above a frequency, from a time on. */
export function* partialsEnergy(tracks: Track[], lowestHz: number = 0, from: number = 0): Task<number> {
  let energy = 0;
  for (const { times, frequencies, amplitudes } of tracks) {
    for (let i = 1; i < times.length; i++) {
      if (frequencies[i] >= lowestHz && times[i] > from)
        energy += ((amplitudes[i - 1] ** 2 + amplitudes[i] ** 2) / 4) * (times[i] - times[i - 1]);
    }
    yield 1;
  }
  return energy;
}
