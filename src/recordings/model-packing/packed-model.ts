// A model as a few flat arrays, which are transferred to the audio thread without a copy and need no work there.
/** For each breakpoint, in `points`. */
export const HZ: number = 0;
export const AMPLITUDE: number = 1;
/** Turns. */
export const PHASE: number = 2;
/** Turns that the segment after it must gain, beyond what its frequencies give, to arrive at the next phase. */
export const PHASE_MISS: number = 3;
export const NOISINESS: number = 4;
export const POINT_LENGTH: number = 5;

/** An image's steps are even in the square root of frequency, which is cheap to take. */
export const IMAGE_STEPS_PER_ROOT_HZ: number = 4;

/** In `trackIds`: the last point of a track, after which its lane is silent. */
export const NO_TRACK: number = -1;

/** The frames of the phase vocoder are powers of two within these limits. */
export const MIN_STRETCH_FRAME: number = 256;
export const MAX_STRETCH_FRAME: number = 8192;

export interface PackedRecording {
  sampleRate: number;
  channels: Float32Array[];
  frameSamples: number;
  isNoisy: boolean;
  /** In samples, rising, from the first sample of the recording to its end. */
  onsets: Float64Array;
  /** The sample after each transient's last. */
  transientEnds: Float64Array;
  /** For each transient and each channel in turn, the gain at which the recording holds it. */
  transientGains: Float32Array;
}

/** Tracks that do not overlap in time share a lane, so that a frame visits only as many as can sound at once. */
export interface PackedModel {
  duration: number;
  /** The index of each lane's first breakpoint, and then the number of all breakpoints. */
  laneStarts: Int32Array;
  /** One longer than the others: a read past the end would make V8 box every time that it reads. */
  times: Float64Array;
  trackIds: Int32Array;
  points: Float32Array;
  /** As in `NoiseModel`; `noiseLevels` is empty where there is none. */
  noiseEdges: Float32Array;
  noiseInterval: number;
  noiseLevels: Float32Array;
  noiseMakeUp: Float32Array;
  /** Rising. */
  transientTimes: Float64Array;
  transientRates: Float64Array;
  /** The index of each one's first sample, and then the number of all samples. */
  transientStarts: Int32Array;
  transientSamples: Float32Array;
  longestTransientSeconds: number;
  /** A balance and a correlation for each step of frequency. */
  image?: Float32Array;
  /** If there is one, the player stretches it, and the other parts tell what in it is tonal and what is transient. */
  recording?: PackedRecording;
}

/** The index of the first value in `[low, high)` that is at least `target`, or `high`. */
export function firstAtLeast(values: Float64Array, target: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}
