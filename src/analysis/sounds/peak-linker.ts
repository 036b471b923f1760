import { TWO_PI, clamp } from "../../math/scalars.js";
import type { Track } from "../../model/track.js";
import { LEAST_CYCLES, type Peak, type PeakFinder } from "../peaks/peak-finder.js";

export type PhasedTrack = Track & { phases: Float32Array };

export function createTrack(count: number): PhasedTrack {
  // One buffer, because making one costs more than filling it.
  const buffer = new ArrayBuffer(20 * count);
  const [frequencies, amplitudes, phases] = [8, 12, 16].map((at) => new Float32Array(buffer, at * count, count));
  return { times: new Float64Array(buffer, 0, count), frequencies, amplitudes, phases };
}

export interface FoundTrack {
  track: PhasedTrack;
  /** The largest share that it ever has of the power of the sound. */
  share: number;
}

export const HOPS_PER_WINDOW: number = 4;

/** A peak counts for a partial by the dB that it stands above the first figure, up to the second. */
const NEUTRAL_DB: number = 15;
const CONVINCING_DB: number = 27;

/** The sum of those dB that makes a chain of peaks a partial. Chains in noise do not reach it. */
const PROOF: number = 70;

/** What a loud harmonic of a steady pitch counts, however blunt. */
const HARMONIC_SUPPORT: number = 24;

/** A partial ends when the sum has fallen this far from its highest. */
const PATIENCE: number = 80;

/** Frames kept before and after the convincing ones: an attack is loud, but its peaks are blunt. */
const MARGIN: number = 3;

/** Silent points beyond those, of which refinement may fill all but the outermost. */
const SILENT_POINTS: number = 3;

/** Sample, frequency, amplitude and phase. */
const STRIDE: number = 4;

/** What a peak loses for each turn by which its phase misses the one that the frequencies predict. */
const DB_PER_TURN: number = 40;

class Chain {
  points: number[] = [];
  hz: number = 0;
  /** Where the next peak should lie. */
  expectedHz: number = 0;
  evidence: number = 0;
  bestEvidence: number = 0;
  /** The length of `points` when the evidence was highest. */
  bestLength: number = 0;
  share: number = 0;

  missBy(hz: number): number {
    return Math.abs(this.expectedHz - hz);
  }
}

/** Joins the peaks of successive frames (after McAulay and Quatieri), and keeps the chains that are not chance. */
export class PeakLinker {
  private readonly found: FoundTrack[] = [];
  private chains: Chain[] = [];
  private centre: number = 0;

  constructor(
    private readonly length: number,
    private readonly sampleRate: number,
  ) {}

  add(centre: number, peaks: Peak[], { binHz, power }: PeakFinder): void {
    const { chains } = this;
    const count = peaks.length;
    const elapsed = (centre - this.centre) / this.sampleRate;
    const continued: Chain[] = [];
    let next = 0;
    for (let peak = 0; peak < count; peak++) {
      const { hz, amplitude, phase, prominence, isHarmonic } = peaks[peak];
      while (next + 1 < chains.length && chains[next + 1].missBy(hz) <= chains[next].missBy(hz))
        this.close(chains[next++]);
      // Deep vibrato moves a partial by up to three times its frequency in a second.
      const isMatch =
        next < chains.length &&
        chains[next].missBy(hz) < Math.min(2.5 * binHz, (isHarmonic ? 2 : 0.8) * binHz + 2 * hz * elapsed) &&
        (peak + 1 === count || chains[next].missBy(hz) <= chains[next].missBy(peaks[peak + 1].hz));
      let chain = isMatch ? chains[next++] : new Chain();
      if (chain.evidence < chain.bestEvidence - PATIENCE) {
        this.close(chain);
        chain = new Chain();
      }

      // A weak harmonic is believed sooner among clear ones.
      let around = 0;
      for (let other = peak - 3; other <= peak + 3; other++) {
        around += Math.min(CONVINCING_DB, peaks[Math.max(0, Math.min(count - 1, other))].prominence) / 7;
      }
      const own = Math.min(CONVINCING_DB, prominence);
      let support = Math.max(own, (own + around) / 2) - NEUTRAL_DB;
      const { points } = chain;
      if (points.length > 0) {
        const turns = (phase - points[points.length - 1]) / TWO_PI - ((hz + chain.hz) / 2) * elapsed;
        support -= DB_PER_TURN * Math.abs(turns - Math.round(turns));
      }
      if (hz < LEAST_CYCLES * binHz) support = Math.min(support, 0);
      if (isHarmonic) support = Math.max(support, HARMONIC_SUPPORT);
      chain.expectedHz = points.length > 0 ? hz + 0.5 * (hz - chain.hz) : hz;
      chain.hz = hz;
      points.push(centre, hz, amplitude, phase);
      chain.share = Math.max(chain.share, amplitude ** 2 / 2 / power);
      chain.evidence += support;
      if (chain.evidence <= 0 && chain.bestEvidence < PROOF) {
        chain.evidence = chain.bestEvidence = chain.share = 0;
        if (points.length > MARGIN * STRIDE) chain.points = points.slice(-MARGIN * STRIDE);
      } else if (chain.evidence > chain.bestEvidence) {
        chain.bestEvidence = chain.evidence;
        chain.bestLength = points.length;
      }
      continued.push(chain);
    }
    while (next < chains.length) this.close(chains[next++]);
    this.chains = continued.sort((a, b) => a.expectedHz - b.expectedHz);
    this.centre = centre;
  }

  finish(): FoundTrack[] {
    for (const chain of this.chains) this.close(chain);
    return this.found;
  }

  private close({ points, bestEvidence, bestLength, share }: Chain): void {
    if (bestEvidence < PROOF) return;
    points.length = Math.min(points.length, bestLength + MARGIN * STRIDE);
    for (let i = 0; i < SILENT_POINTS; i++) {
      points.unshift(...this.silenceBeyond(points, 0, STRIDE));
      points.push(...this.silenceBeyond(points, points.length - STRIDE, points.length - 2 * STRIDE));
    }
    const count = points.length / STRIDE;
    const track = createTrack(count);
    for (let i = 0; i < count; i++) {
      track.times[i] = points[STRIDE * i] / this.sampleRate;
      track.frequencies[i] = points[STRIDE * i + 1];
      track.amplitudes[i] = points[STRIDE * i + 2];
      track.phases[i] = points[STRIDE * i + 3];
    }
    this.found.push({ track, share });
  }

  /** A silent point one hop past an end, unless the sound itself ends there. */
  private silenceBeyond(points: number[], end: number, inner: number): number[] {
    const at = clamp(2 * points[end] - points[inner], 0, this.length);
    const hz = points[end + 1];
    const turns = (hz * (at - points[end])) / this.sampleRate;
    return Math.abs(at - points[end]) < 4 ? [] : [at, hz, 0, points[end + 3] + TWO_PI * (turns % 1)];
  }
}
