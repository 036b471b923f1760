// Onset detection on a peak envelope: finds where a strike begins, where it starts to ring freely, and where it ends.
import { TWO_PI } from "../../math/scalars.js";
import type { Task } from "../../math/task.js";

/** Sample positions. */
export interface Strike {
  onset: number;
  /** Where the contact is over and the object rings freely. */
  start: number;
  /** Where it has died away, or the next strike comes. */
  end: number;
}

const BLOCK_SECONDS: number = 0.001;

/** Handling noise and offsets lie below this. */
const HIGH_PASS_HZ: number = 40;

/** The peak of each block, after a one-pole high-pass filter. */
function* blockPeaks(samples: Float32Array, sampleRate: number, blockSamples: number): Task<Float32Array> {
  const peaks = new Float32Array(Math.ceil(samples.length / blockSamples));
  const coefficient = 1 - Math.exp((-TWO_PI * HIGH_PASS_HZ) / sampleRate);
  const opening = samples.subarray(0, 50 * blockSamples);
  let lowPassed = opening.reduce((sum, sample) => sum + sample, 0) / opening.length;
  for (let block = 0; block < peaks.length; block++) {
    const end = Math.min(samples.length, (block + 1) * blockSamples);
    let peak = 0;
    for (let i = block * blockSamples; i < end; i++) {
      peak = Math.max(peak, Math.abs(samples[i] - lowPassed));
      lowPassed += coefficient * (samples[i] - lowPassed);
    }
    peaks[block] = peak;
    if (block % 2048 === 0) yield block / peaks.length;
  }
  return peaks;
}

/** The first strike that comes near the loudest. Counts of blocks here are milliseconds. */
export function* findStrike(
  samples: Float32Array,
  sampleRate: number,
  longestSamples: number,
): Task<Strike | undefined> {
  const blockSamples = Math.round(BLOCK_SECONDS * sampleRate);
  const peaks = yield* blockPeaks(samples, sampleRate, blockSamples);
  const highest = (from: number, to: number): number => {
    let peak = 0;
    for (let block = Math.max(0, from); block < Math.min(to, peaks.length); block++)
      peak = Math.max(peak, peaks[block]);
    return peak;
  };
  const top = highest(0, peaks.length);
  if (top < 1e-7) return undefined;

  const loud = peaks.findIndex((peak) => peak >= 0.6 * top);
  let first = loud;
  // Looking back over several blocks bridges the zero crossings of a low mode.
  while (first > 0 && loud - first < 50 && highest(first - 4, first) > 0.15 * top) first--;
  const free = Math.min(loud, first + 12) + 2;

  const limit = Math.min(peaks.length, free + Math.floor(longestSamples / blockSamples));
  let last = free;
  for (let block = free; block < limit; block++) {
    // Beats swell too, but not by 8 dB over the tenth of a second before them.
    if (block > free + 40 && peaks[block] > 0.02 * top && peaks[block] > 2.5 * highest(block - 100, block - 5)) {
      last = Math.min(last, block - 10);
      break;
    }
    if (peaks[block] > 2e-4 * top) last = block + 1;
  }
  const [onset, start, end] = [first, free, last].map((block) => Math.min(samples.length, block * blockSamples));
  return { onset: onset + (first > 0 ? blockSamples / 2 : 0), start, end };
}
