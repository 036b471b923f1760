import type { Task } from "../../math/task.js";
import { LEAST_CYCLES, type Peak, PeakFinder } from "./peak-finder.js";

/** The windows to choose from rise by half octaves from this one. The longest resolves partials 20 Hz apart. */
const SHORTEST_SECONDS: number = 0.0165;
const WINDOW_COUNT: number = 8;
const PROBES: number = 12;

/** Finds, for any part of a sound, the shortest window that tells its partials apart. */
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
      // Sharper peaks come with any longer window, but attacks and vibrato blur: length has to earn its place.
      const costOf = (blur: number): number => (blur + 0.004) * length ** 0.4;
      if (index > 0 && (length > end - start || costOf(0) >= leastCost)) break;
      const finder = (this.finders[index] ??= new PeakFinder(length, this.sampleRate));
      let blurred = 0;
      let total = 1e-30;
      for (let probe = 0; probe < PROBES; probe++) {
        const peaks = finder.find(this.samples, Math.round(start + ((probe + 0.5) / PROBES) * (end - start)));
        // Weighed by amplitude, not power, so that one loud moment does not decide.
        total += Math.sqrt(finder.power);
        blurred += Math.sqrt(finder.power) * blurredShare(peaks, finder);
        yield (index + probe / PROBES) / WINDOW_COUNT;
      }
      const cost = costOf(blurred / total);
      if (cost < leastCost) [best, leastCost] = [index, cost];
    }
    return this.finders[best];
  }
}

/** Near 0 where all the power is in peaks that stand clear. */
function blurredShare(peaks: Peak[], { power, binHz }: PeakFinder): number {
  let inPeaks = 1e-30;
  let blurred = 0;
  for (const { hz, amplitude, prominence } of peaks) {
    if (hz < LEAST_CYCLES * binHz) continue;
    inPeaks += amplitude ** 2 / 2;
    blurred += (amplitude ** 2 / 2) * Math.exp((-Math.LN10 / 10) * prominence);
  }
  return blurred / inPeaks + Math.max(0, 1 - inPeaks / power) ** 2;
}
