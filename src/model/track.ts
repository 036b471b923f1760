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
