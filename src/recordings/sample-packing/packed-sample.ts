// A harmonic plus noise model of one note: evenly spaced frames, in which each harmonic keeps its column.
export const FRAME_SECONDS: number = 0.005;
export const MAX_HARMONICS: number = 256;
/** Partials that are not harmonics. */
export const MAX_EXTRAS: number = 48;

/** Noise lies in third octaves. The lowest also holds all below it. */
export const BANDS: number = 26;
export const BANDS_PER_OCTAVE: number = 3;
const LOWEST_BAND_HZ: number = 62.5;

/** The columns of a frame. The pitch is a ratio to the sample's. */
export const PITCH: number = 0;
/** The gain that takes out slow swells while a note is sustained. */
export const LEVELLING_GAIN: number = 1;
/** dB, after that gain. */
export const LEVEL: number = 2;
/** The power in each band. */
export const NOISE: number = 3;
/** An amplitude and a tuning for each harmonic, as a ratio to its ideal frequency; then an amplitude and Hz per extra. */
export const PARTIALS: number = 29;

export interface PackedSample {
  /** The note at which it is played as recorded. */
  rootHz: number;
  /** Of its first harmonic. */
  pitchHz: number;
  harmonics: number;
  extras: number;
  frames: Float32Array;
  /** Turns at the first frame, for each harmonic and then each extra. */
  phases: Float32Array;
  /** Each harmonic's mean tuning against the pitch. A stiff string's lie above 1. */
  stretches: Float32Array;
  /** The frames between which it is steady. They are equal if it decays. */
  steadyFrom: number;
  steadyTo: number;
  /** The transients that it begins with, as a waveform. */
  attack: Float32Array;
  attackRate: number;
  /** The ratio by which each frame's pitch was off before its drift was taken out. */
  drifts?: Float32Array;
  /** It has no steady part but its waveform's loop, so the waveform is played at every pitch. */
  isBrief?: boolean;
  /** Its harmonics say nothing of a body, so it is transposed without formants. */
  isHollow?: boolean;
  /** Given beside a waveform. Without it, the harmonics are all taken for samples of the spectral envelope. */
  timbre?: SampleTimbre;
  /** Given beside a stereo waveform. */
  image?: SampleImage;
}

export interface SampleTimbre {
  /** For each harmonic, its amplitude over the spectral envelope's. It is 1 but for a hole in the series. */
  holes: Float32Array;
  /** The body's smoothed response at each harmonic, as an amplitude. */
  outline: Float32Array;
}

export interface SampleImage {
  /** For each harmonic and then each extra: its left and right gains, and the turns by which the right leads. */
  columns: Float32Array;
  /** For each band of noise: the shares of its power that both channels, only the left and only the right have. */
  bands: Float32Array;
}

export function strideOf({ harmonics, extras }: Pick<PackedSample, "harmonics" | "extras">): number {
  return PARTIALS + 2 * (harmonics + extras);
}

export function thirdOctaveOf(hz: number): number {
  return Math.max(0, Math.min(BANDS - 1, Math.floor(BANDS_PER_OCTAVE * Math.log2(hz / LOWEST_BAND_HZ))));
}

export function lowerEdgeHz(band: number): number {
  return band === 0 ? 0 : LOWEST_BAND_HZ * 2 ** (band / BANDS_PER_OCTAVE);
}
