// Adaptive STFT window length: finds the shortest window that resolves the partials of a section of sound.
import type { Task } from "../../math/task.js";
import { MIN_CYCLES, type Peak, PeakFinder } from "./peak-finder.js";

/** The windows to choose from rise by half octaves from this one. The longest resolves partials 20 Hz apart. */
const SHORTEST_SECONDS: number = 0.0165;
const WINDOW_COUNT: number = 8;
const PROBES: number = 12;

export class WindowChooser {
  private readonly finders: PeakFinder[] = [];

  constructor(
    private readonly samples: Float32Array,
    private readonly sampleRate: number,
  ) {}

  *choose(start: number, end: number): Task<PeakFinder> {
    let best = 0;
    let leastCost = Infinity;
    for (let index = 0; index < WINDOW_COUNT; index++) {
      const length = 2 * Math.round((SHORTEST_SECONDS * Math.SQRT2 ** index * this.sampleRate) / 2);
      // Any longer window sharpens peaks but smears attacks and vibrato, so length is penalised.
      const costOf = (share: number): number => (share + 0.004) * length ** 0.4;
      if (index > 0 && (length > end - start || costOf(0) >= leastCost)) break;
      const finder = (this.finders[index] ??= new PeakFinder(length, this.sampleRate));
      let unresolved = 0;
      let total = 1e-30;
      for (let probe = 0; probe < PROBES; probe++) {
        const peaks = finder.find(this.samples, Math.round(start + ((probe + 0.5) / PROBES) * (end - start)));
        // Probes are weighted by amplitude, not power, so that one loud moment does not decide.
        total += Math.sqrt(finder.power);
        unresolved += Math.sqrt(finder.power) * unresolvedShare(peaks, finder);
        yield (index + probe / PROBES) / WINDOW_COUNT;
      }
      const cost = costOf(unresolved / total);
      if (cost < leastCost) [best, leastCost] = [index, cost];
    }
    return this.finders[best];
  }
}

/** This is near 0 where all the power is in prominent peaks. */
function unresolvedShare(peaks: Peak[], { power, binHz }: PeakFinder): number {
  let inPeaks = 1e-30;
  let unresolved = 0;
  for (const { hz, amplitude, prominence } of peaks) {
    if (hz < MIN_CYCLES * binHz) continue;
    inPeaks += amplitude ** 2 / 2;
    unresolved += (amplitude ** 2 / 2) * Math.exp((-Math.LN10 / 10) * prominence);
  }
  return unresolved / inPeaks + Math.max(0, 1 - inPeaks / power) ** 2;
}
