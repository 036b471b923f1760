/** One partial: breakpoints joined by straight lines. It sounds as `amplitude * cos(phase)`. */
export interface Track {
  /** Seconds, rising. */
  times: Float64Array;
  /** Hz. */
  frequencies: Float32Array;
  /** Linear peak amplitudes. */
  amplitudes: Float32Array;
  /** Radians, where known. */
  phases?: Float32Array;
  /** The share of the power that is noise, from 0 to 1, where known. */
  noisiness?: Float32Array;
}

/** The arrays share one buffer, because allocating and collecting a buffer costs more than filling it. */
export function createTrack(count: number, hasPhases: boolean, hasNoisiness: boolean): Track {
  const buffer = new ArrayBuffer(4 * count * (4 + Number(hasPhases) + Number(hasNoisiness)));
  const track: Track = {
    times: new Float64Array(buffer, 0, count),
    frequencies: new Float32Array(buffer, 8 * count, count),
    amplitudes: new Float32Array(buffer, 12 * count, count),
  };
  if (hasPhases) track.phases = new Float32Array(buffer, 16 * count, count);
  if (hasNoisiness) track.noisiness = new Float32Array(buffer, buffer.byteLength - 4 * count, count);
  return track;
}
