import { quickMedian } from "../../math/quick.js";
import { clamp } from "../../math/scalars.js";
import { LEAST_CYCLES, type Peak, type PeakFinder } from "./peak-finder.js";

/** The pitch is read from this many of the lowest peaks that stand this clear and are within 30 dB of the sound. */
const WITNESSES: number = 8;
const CLEAR_DB: number = 10;
const WITNESS_SHARE: number = 1e-3;

/** Peaks with less than this share of the power (45 dB down) must prove themselves without help from the pitch. */
const HARMONIC_SHARE: number = 3e-5;

/** The spacing of the clear peaks, in Hz, if they form a harmonic series, or else 0. */
export function findPitch(peaks: Peak[], { power, binHz }: PeakFinder): number {
  const clear: number[] = [];
  for (const { hz, amplitude, prominence } of peaks) {
    if (prominence > CLEAR_DB && amplitude ** 2 / 2 > WITNESS_SHARE * power) clear.push(hz);
    if (clear.length === WITNESSES) break;
  }
  let pitch = 0;
  let mostMatches = Math.max(3, 0.7 * clear.length) - 0.01;
  for (let i = 0; i < clear.length; i++) {
    const number = Math.round(clear[i] / (clear[i] - (clear[i - 1] ?? 0)));
    if (number > 2 * WITNESSES) continue;
    let guess = clear[i] / number;
    let matches = 0;
    let sumHz = 0;
    let sumNumbers = 0;
    for (const hz of clear) {
      const nearest = Math.round(hz / guess);
      if (nearest === 0 || nearest > 3 * WITNESSES || Math.abs(hz - nearest * guess) > 0.3 * binHz) continue;
      matches++;
      sumHz += hz;
      sumNumbers += nearest;
    }
    guess = sumHz / sumNumbers;
    if (matches > mostMatches && guess > LEAST_CYCLES * binHz) [pitch, mostMatches] = [guess, matches];
  }
  return pitch;
}

/** Of a sample of the peaks. Where hiss fills the spectrum, this is one of its own. */
function medianAmplitude(peaks: Peak[], amplitudes: Float32Array): number {
  if (peaks.length < 31) return 0;
  for (let i = 0; i < 31; i++) amplitudes[i] = peaks[Math.floor(((i + 0.5) / 31) * peaks.length)].amplitude;
  return quickMedian(amplitudes, 31);
}

/** Each frame that repeats the pitch adds one to the trust in it, up to this, and each that does not takes one off. */
const MOST_TRUST: number = 5;

/** Above this `pulsation`, the weak part of a spectrum belongs to the note. Hiss measures 0.01, a rough voice 0.3. */
const PULSED: number = 0.1;

/** A peak this prominent is taken where it is, even off its harmonic, as those of a piano are. */
const SURE_DB: number = 18;

/**
 * Follows the pitch from frame to frame. In a rough voice or a fast glide, loud harmonics are as blunt as noise, yet they
 * belong to the note and must move with it.
 */
export class Harmonics {
  private candidateHz: number = 0;
  private readonly sample: Float32Array = new Float32Array(31);
  private trust: number = 0;
  private pulsation: number = 0;
  /** The amplitude below which a peak of the last frame may be hiss. */
  hiss: number = 0;

  /** 0 where there is none. */
  get pitchHz(): number {
    return this.trust > 0 ? this.candidateHz : 0;
  }

  /** The peaks of the next frame, with one on each loud harmonic in place of the blunt ones around it. */
  complete(peaks: Peak[], finder: PeakFinder): Peak[] {
    this.follow(findPitch(peaks, finder));
    const { pitchHz } = this;
    this.hiss = 3 * medianAmplitude(peaks, this.sample);
    if (pitchHz === 0) return peaks;
    const faintest = Math.sqrt(2 * HARMONIC_SHARE * finder.power);
    // A bright, rough voice fills the spectrum as hiss does, but in time with its pitch.
    this.pulsation += 0.25 * (finder.pulsation(pitchHz, faintest / 3, this.hiss) - this.pulsation);
    if (this.pulsation > PULSED) this.hiss = 0;
    const least = Math.max(this.hiss, faintest);
    const reachHz = Math.min(pitchHz / 2, 2.5 * finder.binHz);
    const completed: Peak[] = [];
    for (let hz = pitchHz, next = 0; next < peaks.length; hz += pitchHz) {
      while (next < peaks.length && peaks[next].hz < hz - reachHz) completed.push(peaks[next++]);
      const first = next;
      let sure: Peak | undefined;
      let isLoud = false;
      for (; next < peaks.length && peaks[next].hz < hz + reachHz; next++) {
        if (peaks[next].prominence > SURE_DB) sure ??= peaks[next];
        isLoud ||= peaks[next].amplitude > least;
      }
      const harmonic = sure ?? finder.read(hz);
      harmonic.isHarmonic = harmonic.amplitude > least;
      if (!sure && (isLoud || harmonic.isHarmonic)) completed.push(harmonic);
      else for (let near = first; near < next; near++) completed.push(peaks[near]);
    }
    return completed;
  }

  /** Noise shows a pitch now and then, but not the same one twice; a note may hide its own for a few frames. */
  private follow(hz: number): void {
    const isSame = Math.abs(hz - this.candidateHz) < 0.06 * this.candidateHz;
    this.trust = clamp(this.trust + (isSame ? 1 : -1), 0, MOST_TRUST);
    if (hz > 0 && (isSame || this.trust === 0)) this.candidateHz = hz;
  }
}
