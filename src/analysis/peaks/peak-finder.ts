import { Fourier } from "../../math/fourier.js";
import { quickAngle, quickLog } from "../../math/quick.js";
import { TWO_PI, nextPowerOfTwo } from "../../math/scalars.js";
import { hann, sampleWindow } from "../../math/windows.js";

const HIGHEST_HZ: number = 20000;

/** Peaks further below the strongest than this ratio of powers (80 dB) are not heard beside it. */
const POWER_RANGE: number = 1e-8;

/** Below the last bit of a 24-bit recording. */
const LEAST_AMPLITUDE: number = 1e-7;

/** With fewer cycles than this in the window, a rumble cannot be told from a tone. */
export const LEAST_CYCLES: number = 2.6;

export class Peak {
  hz: number = NaN;
  amplitude: number = NaN;
  /** Radians, at the centre of the window. */
  phase: number = NaN;
  /** dB above the valleys on either side: about 10 for a peak of noise, and far more for a sinusoid. */
  prominence: number = NaN;
  /** Whether it is a loud harmonic of a steady pitch. */
  isHarmonic: boolean = false;
}

/** Reads one short-time spectrum at a time. A "bin" here is one over the window's duration. */
export class PeakFinder {
  readonly binHz: number;
  /** The mean square under the window. */
  power: number = 0;

  private readonly fourier: Fourier;
  private readonly window: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly powers: Float64Array;
  private readonly candidates: Int32Array;
  private readonly isLeakage: Uint8Array;
  /** Peaks are used again, as there are tens of thousands for each second of sound. */
  private readonly pool: Peak[] = [];
  private used: number = 0;
  /** Points of the padded spectrum in one bin. */
  private readonly padding: number;

  /** `length` is the Hann window's, in samples, and even. */
  constructor(
    readonly length: number,
    private readonly sampleRate: number,
  ) {
    this.fourier = new Fourier(nextPowerOfTwo(1.6 * length));
    this.window = sampleWindow((position) => (4 / length) * hann(position), length);
    this.spectrum = this.fourier.createSpectrum();
    this.powers = new Float64Array(this.fourier.size / 2 + 1);
    this.padding = this.fourier.size / length;
    this.binHz = sampleRate / length;
    const most = this.fourier.size / 4 + 1;
    this.candidates = new Int32Array(most);
    this.isLeakage = new Uint8Array(most);
  }

  /** In rising order. They last until the next call. */
  find(samples: Float32Array, centre: number): Peak[] {
    const { powers, spectrum, candidates, padding } = this;
    this.fourier.forwardReal(spectrum, samples, centre - this.length / 2, this.window);
    this.used = 0;
    let sum = 0;
    let strongest = 0;
    for (let i = 0; i < powers.length; i++) {
      const power = spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2 + 1e-30;
      powers[i] = power;
      sum += power;
      if (power > strongest) strongest = power;
    }
    this.power = sum / (3 * padding);

    const least = Math.max(strongest * POWER_RANGE, LEAST_AMPLITUDE ** 2);
    const end = Math.ceil(Math.min(powers.length - 1.5 * padding, (HIGHEST_HZ / this.sampleRate) * this.fourier.size));
    let found = 0;
    for (let i = Math.ceil(1.5 * padding) | 0; i < end; i++) {
      // Without a branch, which noise would make a toss-up.
      candidates[found] = i;
      found += +(powers[i] > least) & +(powers[i] > powers[i - 1]) & +(powers[i] >= powers[i + 1]);
    }
    this.isLeakage.fill(0, 0, found);
    this.markLeakage(0, 0, found, 1);
    this.markLeakage(powers.length - 1, found - 1, -1, -1);
    const peaks: Peak[] = [];
    for (let i = 0; i < found; i++) if (!this.isLeakage[i]) peaks.push(this.measure(candidates[i]));
    return peaks;
  }

  /** What the last spectrum holds at a frequency, peak or not. */
  read(hz: number): Peak {
    const at = Math.min(this.powers.length - 1, Math.round((hz / this.binHz) * this.padding)) | 0;
    const peak = this.take(at);
    peak.hz = hz;
    peak.amplitude = Math.sqrt(this.powers[at]);
    peak.prominence = 0;
    return peak;
  }

  /**
   * How closely the part of the last spectrum between two amplitudes pulses at a pitch, from 0 to 1: pulses give
   * components one pitch apart the same difference of phase everywhere. What chance would give is taken off.
   */
  pulsation(pitchHz: number, least: number, most: number): number {
    const { powers, spectrum } = this;
    const lag = Math.round((pitchHz / this.binHz) * this.padding) | 0;
    let re = 0;
    let im = 0;
    let count = 0;
    for (let low = 0, high = lag; high < powers.length; low++, high++) {
      if (powers[low] < least * least || powers[low] > most * most) continue;
      const scale = 1 / Math.sqrt(powers[low] * powers[high]);
      re += scale * (spectrum[2 * high] * spectrum[2 * low] + spectrum[2 * high + 1] * spectrum[2 * low + 1]);
      im += scale * (spectrum[2 * high + 1] * spectrum[2 * low] - spectrum[2 * high] * spectrum[2 * low + 1]);
      count++;
    }
    return count === 0 ? 0 : Math.max(0, Math.hypot(re, im) / count - Math.sqrt((2 * this.padding) / count));
  }

  /** A peak with the phase of a point of the spectrum. */
  private take(at: number): Peak {
    if (this.used === this.pool.length) this.pool.push(new Peak());
    const peak = this.pool[this.used++];
    const phase = quickAngle(this.spectrum[2 * at + 1], this.spectrum[2 * at]) + (Math.PI * at) / this.padding;
    peak.phase = phase - TWO_PI * Math.floor(phase / TWO_PI + 0.5);
    peak.isHarmonic = false;
    return peak;
  }

  /** The side lobes of a strong peak, or of an offset, are as steady as partials, so they are told by their height. */
  private markLeakage(source: number, first: number, end: number, step: number): void {
    const { powers, candidates, padding } = this;
    for (let i = first; i !== end; i += step) {
      const at = candidates[i];
      const bins = Math.max(2, Math.abs(at - source) / padding);
      const leak = powers[source] / (Math.PI * bins * (bins * bins - 1)) ** 2;
      if (powers[at] < 4 * leak) this.isLeakage[i] = 1;
      // A source keeps its place until a peak comes whose own lobes will be higher.
      else if (powers[at] > 1000 * leak || powers[at] > powers[source]) source = at;
    }
  }

  private measure(at: number): Peak {
    const { powers, padding } = this;
    const rise = quickLog(Math.min(1e30, powers[at] / powers[at - 1]));
    const fall = quickLog(Math.min(1e30, powers[at] / powers[at + 1]));
    const offset = (0.5 * (rise - fall)) / (rise + fall + 1e-12);
    const lift = Math.min(0.25 * (rise - fall) * offset, 0.6);
    const power = powers[at] * (1 + lift * (1 + lift * (1 / 2 + lift * (1 / 6 + lift / 24))));

    let below = power;
    let above = power;
    for (let step = 1; step <= 2.5 * padding + 0.5; step++) {
      const lower = powers[Math.max(0, at - step)];
      const upper = powers[Math.min(powers.length - 1, at + step)];
      below = lower < below ? lower : below;
      above = upper < above ? upper : above;
    }

    const peak = this.take(at);
    peak.hz = ((at + offset) / padding) * this.binHz;
    peak.amplitude = Math.sqrt(power);
    peak.prominence = (10 / Math.LN10) * quickLog(Math.min(1e30, (2 * power) / (below + above)));
    return peak;
  }
}
