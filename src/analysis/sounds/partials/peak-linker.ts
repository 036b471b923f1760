// Partial tracking after McAulay and Quatieri. Peaks of successive frames are linked into chains, and a chain becomes a
// track once its cumulative score, from prominence and phase continuity, is more than noise reaches.
import { TWO_PI, clamp } from "../../../math/scalars.js";
import { MIN_CYCLES, type Peak, type PeakFinder } from "../../peaks/peak-finder.js";
import { type PhasedTrack, createPhasedTrack } from "./phased-track.js";

export interface FoundTrack {
  track: PhasedTrack;
  /** The largest share that it ever has of the power of the sound. */
  share: number;
}

export const HOPS_PER_WINDOW: number = 4;

/** The evidence that a track needs. */
export interface Thresholds {
  /** A peak scores the dB by which its prominence exceeds this. */
  neutralDb: number;
  /** The cumulative score at which a chain becomes a track. It is more than one peak can score. */
  birthScore: number;
  /** The score that is needed by a chain that never has `FAINT_SHARE` of the power. */
  faintScore: number;
}

/** Noise does not pass the first. The second is for sounds that are known to be music, whose crowded peaks are blunt. */
export const STRICT: Thresholds = { neutralDb: 15, birthScore: 70, faintScore: 70 };
export const LENIENT: Thresholds = { neutralDb: 8, birthScore: 30, faintScore: 120 };

const FAINT_SHARE: number = 3e-3;
const MAX_PROMINENCE_DB: number = 27;

/** The least that a loud harmonic of a steady pitch scores, however low its prominence. */
const HARMONIC_SCORE: number = 24;

/** A track ends when its score has fallen this far from its highest. */
const DEATH_DROP: number = 80;

/** Frames kept before and after those that scored, because the peaks of an attack are loud but not prominent. */
const MARGIN_FRAMES: number = 3;

/** Silent points beyond those, of which refinement may fill all but the outermost. */
const SILENT_POINTS: number = 3;

/** Sample, frequency, amplitude and phase. */
const STRIDE: number = 4;

/** What a peak loses for each turn by which its phase misses the one that the frequencies predict. */
const DB_PER_TURN: number = 40;

/** Most chains come from noise and last a frame or two, so the objects are reused. */
class Chain {
  /** Only the first `length` numbers are in use. */
  points: number[] = [NaN];
  length: number = 0;
  hz: number = NaN;
  /** Where the next peak should lie. */
  expectedHz: number = NaN;
  score: number = NaN;
  bestScore: number = NaN;
  /** The `length` when the score was highest. */
  bestLength: number = 0;
  share: number = NaN;

  distanceTo(hz: number): number {
    return Math.abs(this.expectedHz - hz);
  }

  append(centre: number, { hz, amplitude, phase }: Peak): void {
    const { points, length } = this;
    points[length] = centre;
    points[length + 1] = hz;
    points[length + 2] = amplitude;
    points[length + 3] = phase;
    this.length += STRIDE;
    this.expectedHz = length > 0 ? hz + 0.5 * (hz - this.hz) : hz;
    this.hz = hz;
  }

  /** Clears the score, and drops all but the last few points. */
  resetScore(): void {
    const { points } = this;
    const dropped = this.length - MARGIN_FRAMES * STRIDE;
    this.score = this.bestScore = this.share = 0;
    if (dropped <= 0) return;
    for (let i = 0; i < MARGIN_FRAMES * STRIDE; i++) points[i] = points[dropped + i];
    this.length -= dropped;
  }
}

/** This is an insertion sort, since chains seldom cross and are nearly in order already. */
function insert(chains: Chain[], chain: Chain): void {
  let at = chains.push(chain) - 1;
  for (; at > 0 && chains[at - 1].expectedHz > chain.expectedHz; at--) chains[at] = chains[at - 1];
  chains[at] = chain;
}

/** Past either end of the list, it is that of the end. */
function prominenceOf(peaks: Peak[], index: number): number {
  return Math.min(MAX_PROMINENCE_DB, peaks[Math.max(0, Math.min(peaks.length - 1, index))].prominence);
}

export class PeakLinker {
  private readonly found: FoundTrack[] = [];
  private chains: Chain[] = [];
  private readonly spare: Chain[] = [];
  private centre: number = 0;

  constructor(
    private readonly length: number,
    private readonly sampleRate: number,
    private readonly thresholds: Thresholds,
  ) {}

  add(centre: number, peaks: Peak[], { binHz, power }: PeakFinder): void {
    const { chains } = this;
    const { neutralDb, birthScore } = this.thresholds;
    const count = peaks.length;
    const elapsed = (centre - this.centre) / this.sampleRate;
    const continued: Chain[] = [];
    let around = 0;
    for (let other = -4; other < 3 && count > 0; other++) around += prominenceOf(peaks, other);
    let next = 0;
    for (let peak = 0; peak < count; peak++) {
      const { hz, amplitude, phase, prominence, isHarmonic } = peaks[peak];
      while (next + 1 < chains.length && chains[next + 1].distanceTo(hz) <= chains[next].distanceTo(hz))
        this.close(chains[next++]);
      // Deep vibrato moves a partial by up to three times its frequency in a second.
      const isMatch =
        next < chains.length &&
        chains[next].distanceTo(hz) < Math.min(2.5 * binHz, (isHarmonic ? 2 : 0.8) * binHz + 2 * hz * elapsed) &&
        (peak + 1 === count || chains[next].distanceTo(hz) <= chains[next].distanceTo(peaks[peak + 1].hz));
      let chain = isMatch ? chains[next++] : this.open();
      if (chain.score < chain.bestScore - DEATH_DROP) {
        this.close(chain);
        chain = this.open();
      }

      // A weak peak scores more among prominent neighbours.
      around += prominenceOf(peaks, peak + 3) - prominenceOf(peaks, peak - 4);
      const own = Math.min(MAX_PROMINENCE_DB, prominence);
      let peakScore = Math.max(own, (own + around / 7) / 2) - neutralDb;
      if (chain.length > 0) {
        const turns = (phase - chain.points[chain.length - 1]) / TWO_PI - ((hz + chain.hz) / 2) * elapsed;
        peakScore -= DB_PER_TURN * Math.abs(turns - Math.floor(turns + 0.5));
      }
      if (hz < MIN_CYCLES * binHz) peakScore = Math.min(peakScore, 0);
      if (isHarmonic) peakScore = Math.max(peakScore, HARMONIC_SCORE);
      chain.append(centre, peaks[peak]);
      chain.share = Math.max(chain.share, amplitude ** 2 / 2 / power);
      chain.score += peakScore;
      if (chain.score <= 0 && chain.bestScore < birthScore) chain.resetScore();
      else if (chain.score > chain.bestScore) {
        chain.bestScore = chain.score;
        chain.bestLength = chain.length;
      }
      insert(continued, chain);
    }
    while (next < chains.length) this.close(chains[next++]);
    this.chains = continued;
    this.centre = centre;
  }

  finish(): FoundTrack[] {
    for (const chain of this.chains) this.close(chain);
    return this.found;
  }

  private open(): Chain {
    const chain = this.spare.pop() ?? new Chain();
    chain.length = 0;
    chain.resetScore();
    return chain;
  }

  private close(chain: Chain): void {
    const { birthScore, faintScore } = this.thresholds;
    if (chain.bestScore >= (chain.share < FAINT_SHARE ? faintScore : birthScore)) this.keep(chain);
    this.spare.push(chain);
  }

  private keep({ points, length, bestLength, share }: Chain): void {
    const kept = Math.min(length, bestLength + MARGIN_FRAMES * STRIDE);
    const before = this.silenceBeyond(points, 0, STRIDE);
    const after = this.silenceBeyond(points, kept - STRIDE, kept - 2 * STRIDE);
    const [first, end] = [before.length / STRIDE, (before.length + kept) / STRIDE];
    const track = createPhasedTrack(end + after.length / STRIDE);
    for (let i = 0; i < track.times.length; i++) {
      const source = i < first ? before : i < end ? points : after;
      const at = STRIDE * (i < first ? first - 1 - i : i < end ? i - first : i - end);
      track.times[i] = source[at] / this.sampleRate;
      track.frequencies[i] = source[at + 1];
      track.amplitudes[i] = source[at + 2];
      track.phases[i] = source[at + 3];
    }
    this.found.push({ track, share });
  }

  /** Silent points, a hop apart and leading away from an end, for as long as the sound lasts. */
  private silenceBeyond(points: number[], end: number, inner: number): number[] {
    const silence: number[] = [];
    const hz = points[end + 1];
    for (let i = 0, last = points[end]; i < SILENT_POINTS; i++) {
      const at = clamp(last + points[end] - points[inner], 0, this.length);
      if (Math.abs(at - last) < 4) break;
      const turns = (hz * (at - points[end])) / this.sampleRate;
      silence.push((last = at), hz, 0, points[end + 3] + TWO_PI * (turns - Math.trunc(turns)));
    }
    return silence;
  }
}
