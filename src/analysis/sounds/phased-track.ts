import type { Track } from "../../model/track.js";

export type PhasedTrack = Track & { phases: Float32Array };

export function createTrack(count: number): PhasedTrack {
  // One buffer, because making one costs more than filling it.
  const buffer = new ArrayBuffer(20 * count);
  return {
    times: new Float64Array(buffer, 0, count),
    frequencies: new Float32Array(buffer, 8 * count, count),
    amplitudes: new Float32Array(buffer, 12 * count, count),
    phases: new Float32Array(buffer, 16 * count, count),
  };
}

export function copyPoint(source: PhasedTrack, from: number, target: PhasedTrack, to: number): void {
  target.times[to] = source.times[from];
  target.frequencies[to] = source.frequencies[from];
  target.amplitudes[to] = source.amplitudes[from];
  target.phases[to] = source.phases[from];
}
