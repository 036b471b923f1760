import type { Track } from "./track.js";

/** Noise as its level in bands over time. Within a band its spectrum is flat. */
export interface NoiseModel {
  /** Where the bands begin and end, in Hz, rising: one more than there are bands. */
  edges: Float32Array;
  /** Seconds between frames. The first is at 0, and the last holds to the end of the sound. */
  interval: number;
  /** Each band's RMS amplitude, frame after frame. */
  levels: Float32Array;
  /**
   * For each band, the share by which its power rises as playback slows to a halt. Transients then come less often, and
   * in a crowded sound such as a stream this keeps the colour that they gave it.
   */
  makeUp?: Float32Array;
  /**
   * How unevenly a `RecordedTexture` spreads the noise's power from moment to moment: from 0, the default, which is
   * smoother than any noise in nature, to 1, as Gaussian noise does.
   */
  grain?: number;
}

/** A short event, kept as a waveform because its shape in time is what is heard. */
export interface Transient {
  /** Of the first sample, in seconds. */
  time: number;
  sampleRate: number;
  samples: Float32Array;
  /** Where the sound had next to nothing below some frequency, what cutting the event out added there is filtered away. */
  lowCutHz?: number;
}

/** How the two channels of a recording compared, in bands, over its whole length. */
export interface StereoImage {
  /** Where the bands begin and end, in Hz, rising: one more than there are bands. */
  edges: Float32Array;
  /** The right's power less the left's, over their sum. */
  balance: Float32Array;
  /** From 1, the same on both sides, through 0, unrelated, to -1, opposed. */
  correlation: Float32Array;
}

/** The waveform that a model was made from. `SpectralPlayer` plays it for as long as the model has not been edited. */
export interface Recording {
  sampleRate: number;
  /** One or two, of equal length. */
  channels: Float32Array[];
  /** The attacks, in seconds, rising. Stretching leaves them at their own speed. */
  onsets: Float64Array;
  /** The length of the frames in which it is stretched. */
  frameSeconds: number;
  /** What its partials leave is plain noise, which the noise bands take over at very slow rates. */
  isNoisy: boolean;
  /** A hash of the model's tracks, noise, transients and image, by which an edit is noticed. */
  fingerprint: number;
}

/** A sound as the sum of partials, noise and transients. It is plain data. */
export interface SoundModel {
  /** Seconds. */
  duration: number;
  tracks: Track[];
  noise?: NoiseModel;
  transients?: Transient[];
  /** In Hz, if the sound is one note. */
  pitch?: number;
  /** Without one, the sound is mono. */
  image?: StereoImage;
  /** Kept for music and speech, which the other parts alone would blur. */
  recording?: Recording;
}

type Loose<Data> = Data extends Float32Array | Float64Array
  ? ArrayLike<number>
  : Data extends (infer Item)[]
    ? readonly Loose<Item>[]
    : Data extends object
      ? { [Name in keyof Data]: Loose<Data[Name]> }
      : Data;

/** A `SoundModel`, or one written by hand with plain arrays. */
export type SoundModelLike = Loose<SoundModel>;
