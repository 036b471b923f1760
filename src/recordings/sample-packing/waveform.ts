// A recording as the sampler resamples it.

export interface Waveform {
  /** One or two, from the note's onset on. */
  channels: Float32Array[];
  sampleRate: number;
  /** The seconds of silence that were cut from its start. */
  lead: number;
  /** It was struck or plucked, and dies away by itself. Such a note is resampled at every pitch. */
  isStruck: boolean;
  /** It begins with an edge, which a model would smear. */
  isSharp: boolean;
  /** The samples that repeat while it is held, less the last. They are equal if there is no loop. */
  loopStart: number;
  loopEnd: number;
  /** The strongest sinusoids of its loud part, by falling power. */
  peaks: SpectralPeak[];
}

export interface SpectralPeak {
  hz: number;
  /** Its share of the power. */
  share: number;
}
