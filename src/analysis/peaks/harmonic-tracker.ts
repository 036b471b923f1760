// Frame-by-frame f0 estimation from spectral peaks, and pitch-guided peak picking. In a rough voice or a fast glide,
// loud harmonics are no more prominent than noise, yet they must be tracked as partials.
import { quickMedian } from "../../math/quick.js";
import { clamp } from "../../math/scalars.js";
import { MIN_CYCLES, type Peak, type PeakFinder } from "./peak-finder.js";

/** The pitch is estimated from this many of the lowest peaks that are this prominent and within 30 dB of the sound. */
const PITCH_PEAKS: number = 8;
const CLEAR_DB: number = 10;
const PITCH_PEAK_SHARE: number = 1e-3;

/** Peaks with less than this share of the power (45 dB down) are never marked as harmonics. */
const HARMONIC_SHARE: number = 3e-5;

/** The spacing of the clear peaks, in Hz, if they form a harmonic series, or else 0. */
export function estimateF0(peaks: Peak[], { power, binHz }: PeakFinder): number {
  const clear: number[] = [];
  for (const { hz, amplitude, prominence } of peaks) {
    if (prominence > CLEAR_DB && amplitude ** 2 / 2 > PITCH_PEAK_SHARE * power) clear.push(hz);
    if (clear.length === PITCH_PEAKS) break;
  }
  let pitch = 0;
  let mostMatches = Math.max(3, 0.7 * clear.length) - 0.01;
  for (let i = 0; i < clear.length; i++) {
    const number = Math.round(clear[i] / (clear[i] - (clear[i - 1] ?? 0)));
    if (number > 2 * PITCH_PEAKS) continue;
    let guess = clear[i] / number;
    let matches = 0;
    let sumHz = 0;
    let sumNumbers = 0;
    for (const hz of clear) {
      const nearest = Math.round(hz / guess);
      if (nearest === 0 || nearest > 3 * PITCH_PEAKS || Math.abs(hz - nearest * guess) > 0.3 * binHz) continue;
      matches++;
      sumHz += hz;
      sumNumbers += nearest;
    }
    guess = sumHz / sumNumbers;
    if (matches > mostMatches && guess > MIN_CYCLES * binHz) [pitch, mostMatches] = [guess, matches];
  }
  return pitch;
}

/** The median of 31 evenly spaced peaks. Where noise fills the spectrum, it is the level of a noise peak. */
function medianAmplitude(peaks: Peak[], amplitudes: Float32Array): number {
  if (peaks.length < 31) return 0;
  for (let i = 0; i < 31; i++) amplitudes[i] = peaks[Math.floor(((i + 0.5) / 31) * peaks.length)].amplitude;
  return quickMedian(amplitudes, 31);
}

/** Confidence rises by one, up to this, for each frame that repeats the pitch, and falls by one for any other. */
const MAX_CONFIDENCE: number = 5;

/** Above this phase coherence, the weak part of a spectrum belongs to the note. Noise gives 0.01, a rough voice 0.3. */
const PULSE_COHERENCE: number = 0.1;

/** A peak this prominent is taken where it is, even off its harmonic, as those of a piano are. */
const PROMINENT_DB: number = 18;

export class HarmonicTracker {
  private candidateHz: number = 0;
  private readonly sample: Float32Array = new Float32Array(31);
  private confidence: number = 0;
  private phaseCoherence: number = 0;
  /** The amplitude below which a peak of the last frame may be noise. */
  noiseFloor: number = 0;

  /** This is 0 where there is no pitch. */
  get pitchHz(): number {
    return this.confidence > 0 ? this.candidateHz : 0;
  }

  /** Gives the next frame's peaks, with one on each loud harmonic in place of the indistinct ones around it. */
  complete(peaks: Peak[], finder: PeakFinder): Peak[] {
    this.follow(estimateF0(peaks, finder));
    const { pitchHz } = this;
    this.noiseFloor = 3 * medianAmplitude(peaks, this.sample);
    if (pitchHz === 0) return peaks;
    const faintest = Math.sqrt(2 * HARMONIC_SHARE * finder.power);
    // A bright, rough voice fills the spectrum as noise does, but in pulses at its pitch.
    this.phaseCoherence += 0.25 * (finder.phaseCoherence(pitchHz, faintest / 3, this.noiseFloor) - this.phaseCoherence);
    if (this.phaseCoherence > PULSE_COHERENCE) this.noiseFloor = 0;
    const least = Math.max(this.noiseFloor, faintest);
    const reachHz = Math.min(pitchHz / 2, 2.5 * finder.binHz);
    const completed: Peak[] = [];
    for (let hz = pitchHz, next = 0; next < peaks.length; hz += pitchHz) {
      while (next < peaks.length && peaks[next].hz < hz - reachHz) completed.push(peaks[next++]);
      const first = next;
      let prominent: Peak | undefined;
      let isLoud = false;
      for (; next < peaks.length && peaks[next].hz < hz + reachHz; next++) {
        if (peaks[next].prominence > PROMINENT_DB) prominent ??= peaks[next];
        isLoud ||= peaks[next].amplitude > least;
      }
      const harmonic = prominent ?? finder.read(hz);
      harmonic.isHarmonic = harmonic.amplitude > least;
      if (!prominent && (isLoud || harmonic.isHarmonic)) completed.push(harmonic);
      else for (let near = first; near < next; near++) completed.push(peaks[near]);
    }
    return completed;
  }

  /** Noise gives a pitch now and then, but seldom the same one twice. A note may lose its pitch for a few frames. */
  private follow(hz: number): void {
    const isSame = Math.abs(hz - this.candidateHz) < 0.06 * this.candidateHz;
    this.confidence = clamp(this.confidence + (isSame ? 1 : -1), 0, MAX_CONFIDENCE);
    if (hz > 0 && (isSame || this.confidence === 0)) this.candidateHz = hz;
  }
}
