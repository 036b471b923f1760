import { type Track, createTrack } from "../../../model/track.js";

export type PhasedTrack = Track & { phases: Float32Array };

export function createPhasedTrack(count: number): PhasedTrack {
  return createTrack(count, true, false) as PhasedTrack;
}

export function copyPoint(source: PhasedTrack, from: number, target: PhasedTrack, to: number): void {
  target.times[to] = source.times[from];
  target.frequencies[to] = source.frequencies[from];
  target.amplitudes[to] = source.amplitudes[from];
  target.phases[to] = source.phases[from];
}
