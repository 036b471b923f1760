// Spectral peak picking on a zero-padded, Hann-windowed STFT frame, with rejection of side lobes.
import { quickAngle } from "../../math/quick.js";
import { nextPowerOfTwo, wrapAngle } from "../../math/scalars.js";
import { hann, sampleWindow } from "../../math/windows.js";
import { StftFrame } from "../stft/stft-frame.js";
import { peakAt } from "../stft/peak-interpolation.kernel.js";
import { AMPLITUDE, ANGLE, OFFSET, PROMINENCE } from "../stft/peak-interpolation.layout.js";

const HIGHEST_HZ: number = 20000;

/** Peaks further below the strongest than this ratio of powers (80 dB) are not heard beside it. */
const POWER_RANGE: number = 1e-8;

/** This is about the least significant bit of a 24-bit recording. */
const LEAST_AMPLITUDE: number = 1e-7;

/** With fewer cycles than this in the window, low-frequency noise cannot be told from a sinusoid. */
export const MIN_CYCLES: number = 2.6;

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

/** A "bin" here is one over the window's duration, and a "point" is one step of the zero-padded spectrum. */
export class PeakFinder {
  readonly binHz: number;
  /** The mean square under the window. */
  power: number = 0;

  private readonly window: Float32Array;
  private readonly spectrum: StftFrame;
  private powers: Float32Array = new Float32Array(0);
  private readonly isLeakage: Uint8Array;
  /** Peak objects are reused, as there are tens of thousands for each second of sound. */
  private readonly pool: Peak[] = [];
  private used: number = 0;
  /** Points of the padded spectrum in one bin. */
  private readonly padding: number;
  private readonly valleyReach: number;

  /** `length` is the Hann window's, in samples, and even. */
  constructor(
    readonly length: number,
    private readonly sampleRate: number,
  ) {
    const size = nextPowerOfTwo(1.6 * length);
    this.spectrum = StftFrame.of(size);
    this.window = new Float32Array(sampleWindow((position) => (2 / length) * hann(position), length));
    this.padding = size / length;
    this.valleyReach = Math.round(2.5 * this.padding) | 0;
    this.binHz = sampleRate / length;
    this.isLeakage = new Uint8Array(size / 4);
  }

  /** Gives the peaks by rising frequency. They and the spectrum are valid until the next call or yield. */
  find(samples: Float32Array, centre: number): Peak[] {
    const { spectrum, padding } = this;
    spectrum.measure(samples, centre - this.length / 2, this.window);
    const powers = (this.powers = spectrum.powers.data.subarray(0, spectrum.size / 2 + 1));
    const candidates = spectrum.maxima.data;
    this.used = 0;
    this.power = (spectrum.totalPower + 0.75 * powers[0]) / (3 * padding);

    const least = Math.max(Math.max(spectrum.largestPower, powers[0]) * POWER_RANGE, LEAST_AMPLITUDE ** 2);
    const end = Math.min(powers.length - Math.max(3, 1.5 * padding), (HIGHEST_HZ / this.sampleRate) * spectrum.size);
    const found = spectrum.listMaxima(Math.ceil(1.5 * padding), Math.ceil(end), least);
    this.isLeakage.fill(0, 0, found);
    this.markLeakage(0, 0, found, 1);
    this.markLeakage(powers.length - 1, found - 1, -1, -1);
    let count = 0;
    for (let i = 0; i < found; i++) if (!this.isLeakage[i]) candidates[count++] = candidates[i];
    spectrum.interpolatePeaks(count, this.valleyReach);
    return this.takePeaks(count);
  }

  /** Reads the last spectrum at a frequency, whether or not it has a peak there. */
  read(hz: number): Peak {
    const at = Math.min(this.powers.length - 1, Math.round((hz / this.binHz) * this.padding)) | 0;
    const { real, imag } = this.spectrum.transform;
    const peak = this.take();
    peak.hz = hz;
    peak.phase = wrapAngle(quickAngle(imag.data[at], real.data[at]) + (Math.PI * at) / this.padding);
    peak.amplitude = Math.sqrt(this.powers[at]);
    peak.prominence = 0;
    return peak;
  }

  /**
   * Measures, from 0 to 1, how much the points between two amplitudes resemble a pulse train, in which components one
   * pitch apart have the same phase difference everywhere. The value that noise would give is subtracted.
   */
  phaseCoherence(pitchHz: number, least: number, most: number): number {
    const { powers } = this;
    const real = this.spectrum.transform.real.data;
    const imag = this.spectrum.transform.imag.data;
    const lag = Math.round((pitchHz / this.binHz) * this.padding) | 0;
    let re = 0;
    let im = 0;
    let count = 0;
    for (let low = 0, high = lag; high < powers.length; low++, high++) {
      if (powers[low] < least * least || powers[low] > most * most) continue;
      const scale = 1 / Math.sqrt(powers[low] * powers[high]);
      re += scale * (real[high] * real[low] + imag[high] * imag[low]);
      im += scale * (imag[high] * real[low] - real[high] * imag[low]);
      count++;
    }
    return count === 0 ? 0 : Math.max(0, Math.hypot(re, im) / count - Math.sqrt((2 * this.padding) / count));
  }

  private take(): Peak {
    if (this.used === this.pool.length) this.pool.push(new Peak());
    const peak = this.pool[this.used++];
    peak.isHarmonic = false;
    return peak;
  }

  private takePeaks(count: number): Peak[] {
    const maxima = this.spectrum.maxima.data;
    const peaks = this.spectrum.peaks.data;
    const binsPerPoint = 1 / this.padding;
    for (let i = 0; i < count; i++) {
      const peak = this.take();
      const at = peakAt(i);
      peak.hz = (maxima[i] + peaks[at + OFFSET]) * binsPerPoint * this.binHz;
      peak.amplitude = peaks[at + AMPLITUDE];
      peak.prominence = peaks[at + PROMINENCE];
      peak.phase = wrapAngle(peaks[at + ANGLE] + Math.PI * maxima[i] * binsPerPoint);
    }
    return this.pool.slice(0, count);
  }

  /** The side lobes of a strong peak or of DC are as steady as partials, so they are recognised by their level. */
  private markLeakage(source: number, first: number, end: number, step: number): void {
    const { powers } = this;
    const candidates = this.spectrum.maxima.data;
    const binsPerPoint = step / this.padding;
    for (let i = first; i !== end; i += step) {
      const at = candidates[i];
      const bins = Math.max(2, (at - source) * binsPerPoint);
      // The power that a source would need for its side lobes to be this high.
      const needed = powers[at] * (Math.PI * bins * (bins * bins - 1)) ** 2;
      if (needed < 4 * powers[source]) this.isLeakage[i] = 1;
      // The source is replaced by any peak whose own side lobes will be higher.
      else if (needed > 1000 * powers[source] || powers[at] > powers[source]) source = at;
    }
  }
}
