// Finds the pitch of a voice in one short frame, by the autocorrelation of its magnitude spectrum. Speech glides too fast
// for the long frames, in which all but its lowest harmonics blur into noise.
import type { Transform } from "../../synthesis/frames/transform.js";

const LOWEST_PITCH_HZ: number = 70;
const HIGHEST_PITCH_HZ: number = 1000;
/** Harmonics are sought below this. */
const VOICED_HZ: number = 5000;
/** A voice has this many harmonics among its first ten with this many times the power of the valleys beside them. */
const CLEAR_HARMONICS: number = 3;
const CLEAR_HEIGHT: number = 10;

export class VoiceFinder {
  /** The bin below which harmonics are sought. */
  readonly end: number;
  pitchBins: number = NaN;
  /** The share of the magnitudes below `end` that lies between the harmonics. It is 1 if there is no voice. */
  noiseShare: number = NaN;

  constructor(
    private readonly transform: Transform,
    private readonly sampleRate: number,
  ) {
    this.end = (transform.size * Math.min(0.45, VOICED_HZ / sampleRate)) | 0;
  }

  find(powers: Float64Array): void {
    const { end, sampleRate, transform } = this;
    const magnitudes = transform.real.data.fill(0);
    const lags = transform.frame.data;
    transform.imag.data.fill(0);
    for (let bin = 0; bin < end; bin++) magnitudes[bin] = Math.sqrt(powers[bin]);
    transform.inverse();
    let best = 0;
    for (let lag = (sampleRate / HIGHEST_PITCH_HZ) | 0; lag < sampleRate / LOWEST_PITCH_HZ; lag++)
      if (lags[lag] > lags[lag - 1] && lags[lag] >= lags[lag + 1] && (best === 0 || lags[lag] > lags[best])) best = lag;
    this.noiseShare = 1;
    if (best === 0) return;
    const offset = (lags[best - 1] - lags[best + 1]) / (2 * (lags[best - 1] - 2 * lags[best] + lags[best + 1]));
    const pitch = (this.pitchBins = transform.size / (best + offset));
    let clear = 0;
    let between = 0;
    for (let number = 1; (number + 0.5) * pitch < end; number++) {
      const low = magnitudes[((number - 0.5) * pitch + 0.5) | 0];
      const high = magnitudes[((number + 0.5) * pitch + 0.5) | 0];
      if (number <= 10 && powers[(number * pitch + 0.5) | 0] > CLEAR_HEIGHT * Math.max(low, high) ** 2) clear++;
      between += (pitch * (low + high)) / 2;
    }
    if (clear >= CLEAR_HARMONICS) this.noiseShare = between / lags[0];
  }
}
