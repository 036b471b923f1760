// What is known of one node's spectrum: how much it masks now, and how loud it could be while it is not rendered.
import { WALL_CORNER_HZ, WALL_HIGH_POWER, WALL_LOW_POWER } from "../../../engine/places/placement.js";
import { airNepersPerMetre } from "../../air.js";
import type { MeterBands } from "./band-meter.js";
import type { Report } from "./mix.js";

/**
 * A source may play what it has not yet played. So any band is taken to reach at least this power at both ears together,
 * against the square of the engine's ceiling: -23 dB in each, as the loudest band of a default texture does.
 */
const LEAST_PEAK: number = 0.01;
/** That falls to a quarter, as the source is heard for this many windows, or about 4 s. */
const KNOWN_WINDOWS: number = 90;
/** The peaks fall by 0.2 dB in a second that the source is heard for. */
const PEAK_DECAY: number = 0.998;
/** The windows that the source's mean and its masking are averaged over. */
const MEAN_WINDOWS: number = 40;
const MASKING_WINDOWS: number = 8;
/** Where air takes more than this, what arrives is mostly leakage from lower bands. */
const MAX_KNOWN_NEPERS: number = 9;

export class SourceProfile {
  /** Set before `follow`: the amplitude of the engine's ceiling after distance, the metres of air, and the occlusion. */
  amplitude: number = NaN;
  metres: number = NaN;
  occlusion: number = NaN;
  /** Set before `fill`: the least and the most that the volume's gain is about to be. */
  leastVolume: number = NaN;
  mostVolume: number = NaN;

  /** Against the square of the ceiling, at `refDistance` and in the open. */
  private readonly peaks: Float64Array;
  private readonly means: Float64Array;
  /** At each ear, as it leaves the node. */
  private readonly masking: Float64Array;
  /** From those units to power at the ears, now and a cycle ago. */
  private readonly path: Float64Array;
  private readonly lastPath: Float64Array;
  /** For each band: the air's loss of power in a metre, and what a wall passes. */
  private readonly nepers: Float64Array;
  private readonly wall: Float64Array;
  private learntWindows: number = 0;
  private maskingWindows: number = 0;

  constructor(private readonly bands: MeterBands) {
    const { count, edges, binHz } = bands;
    this.peaks = new Float64Array(count);
    this.means = this.peaks.slice();
    this.path = this.peaks.slice();
    this.lastPath = this.peaks.slice();
    this.masking = new Float64Array(2 * count);
    this.nepers = this.peaks.map((_, band) => 2 * airNepersPerMetre(edges[band] * binHz));
    this.wall = this.peaks.map((_, band) => {
      const squared = ((edges[band] * binHz) / WALL_CORNER_HZ) ** 2;
      return (WALL_LOW_POWER + WALL_HIGH_POWER * squared) / (1 + squared);
    });
  }

  follow(): void {
    const { path, lastPath, nepers, wall, amplitude, metres, occlusion } = this;
    for (let band = 0; band < path.length; band++) {
      lastPath[band] = path[band];
      const air = Math.exp(-Math.min(40, nepers[band] * metres));
      path[band] = amplitude * amplitude * air * (1 + occlusion * (wall[band] - 1));
    }
  }

  /** Takes a window in which the engine played throughout. */
  learn(powers: Float64Array): void {
    const { peaks, means, path, lastPath } = this;
    if (this.learntWindows < KNOWN_WINDOWS) this.learntWindows++;
    for (let band = 0; band < peaks.length; band++) {
      if (this.nepers[band] * this.metres > MAX_KNOWN_NEPERS) continue;
      const heard = powers[band] + powers[peaks.length + band];
      // The offsets keep denormal numbers out.
      const power = Math.min(2, heard / (Math.max(path[band], lastPath[band]) + 1e-30)) + 1e-20;
      peaks[band] = Math.max(power, PEAK_DECAY * peaks[band]);
      means[band] += (power - means[band]) / Math.min(MEAN_WINDOWS, this.learntWindows);
    }
  }

  /** Masking rises slowly, and falls at once by more than noise would vary in a band of that width. */
  hear(powers: Float64Array): void {
    const { masking } = this;
    const { edges, count } = this.bands;
    if (this.maskingWindows < MASKING_WINDOWS) this.maskingWindows++;
    for (let at = 0; at < masking.length; at++) {
      const spread = 3 + 100 / (edges[(at % count) + 1] - edges[at % count]);
      masking[at] = Math.min(spread * powers[at], masking[at] + (powers[at] - masking[at]) / this.maskingWindows);
    }
  }

  hearNothing(): void {
    if (this.maskingWindows > 0) this.masking.fill(0);
    this.maskingWindows = 0;
  }

  fill(report: Report): void {
    const { masking, peaks, means, path } = this;
    const least = this.leastVolume * this.leastVolume;
    const most = this.mostVolume * this.mostVolume;
    if (report.reviewsAsleep === 0)
      for (let at = 0; at < masking.length; at++) report.masking[at] = least * masking[at];
    if (!report.maySleep) return;
    const leastPeak = LEAST_PEAK / (1 + (3 * this.learntWindows) / KNOWN_WINDOWS);
    for (let band = 0; band < path.length; band++) {
      report.peaks[band] = most * path[band] * Math.max(leastPeak, peaks[band]);
      report.means[band] = most * path[band] * means[band];
    }
  }
}
