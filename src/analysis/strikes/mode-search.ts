// Modal fitting by matching pursuit. Each round searches the residual with filters matched to several decay rates, adds
// the best candidates and refits them all, so the weaker of a close pair shows once the stronger is subtracted.
import { Fourier } from "../../math/fourier.js";
import { LN_1000, TWO_PI, nextPowerOfTwo } from "../../math/scalars.js";
import { type Task, stage } from "../../math/task.js";
import {
  type DampedSinusoid,
  coherence,
  decayEnergy,
  energyOf,
  halfWidth,
  subtractSinusoid,
} from "./damped-sinusoid.js";
import { ModeFitter } from "./mode-fitter.js";

const LOWEST_HZ: number = 25;
const HIGHEST_HZ: number = 20000;

/** What dies sooner is the click of the contact, and has no pitch. */
const SHORTEST_DECAY_SECONDS: number = 0.02;

const SEARCHES: number = 9;
const FINAL_FITS: number = 2;

/** A sinusoid must hold this many times the noise's variance. Noise alone gives 2 on average, and seldom 30. */
const SIGNIFICANCE: number = 50;

/** The weakest sinusoid that is kept, as a share of the strongest one's energy. */
const FAINTEST_SHARE: number = 1e-6;

const NOISE_BANDS: number = 48;
/** Noise is judged over this much to each side, or a drum's gliding note would pass for its own noise. */
const NOISE_REACH_HZ: number = 150;

export class ModeSearch {
  /** The sound less the sinusoids. */
  private readonly residual: Float64Array;
  private sinusoids: DampedSinusoid[] = [];
  private readonly size: number;
  private readonly fastestRate: number;
  private readonly transforms: Map<number, Fourier> = new Map();
  private readonly spectrum: Float64Array;
  private readonly variances: Float64Array = new Float64Array(NOISE_BANDS);

  constructor(
    private readonly samples: Float32Array,
    private readonly sampleRate: number,
  ) {
    this.residual = new Float64Array(samples.length);
    this.size = nextPowerOfTwo(samples.length);
    this.spectrum = new Float64Array(2 * this.size);
    this.fastestRate = LN_1000 / SHORTEST_DECAY_SECONDS / sampleRate;
  }

  *run(most: number): Task<DampedSinusoid[]> {
    const { length } = this.samples;
    const fitter = new ModeFitter(this.spectrum, this.size, length, this.fastestRate);
    const rounds = SEARCHES + FINAL_FITS;
    for (let round = 0; round < rounds; round++) {
      const progress = round / rounds;
      yield* stage(this.updateResidual(), progress, progress);
      if (round < SEARCHES) {
        const room = Math.min(most - this.sinusoids.length, Math.ceil(most / 3));
        const candidates = yield* stage(this.search(room), progress, progress);
        if (candidates.length === 0) round = SEARCHES;
        // The fitter takes the spectrum to lack every sinusoid that it is given, so new ones start at amplitude 0.
        this.sinusoids.push(...candidates.map((candidate) => ({ ...candidate, re: 0, im: 0 })));
      }
      for (const group of this.groups()) yield* stage(fitter.fit(group), progress, progress);
      this.prune();
    }
    return this.sinusoids;
  }

  private *transform(size: number): Task<Fourier> {
    if (!this.transforms.has(size)) this.transforms.set(size, new Fourier(size));
    yield 0;
    return this.transforms.get(size)!;
  }

  private *updateResidual(): Task<void> {
    const { residual, spectrum, size } = this;
    residual.set(this.samples);
    for (const sinusoid of this.sinusoids) {
      subtractSinusoid(residual, sinusoid);
      yield 0;
    }
    (yield* this.transform(size)).forwardReal(spectrum, residual);
    yield 0;
    for (let band = 0; band < NOISE_BANDS; band++) {
      const centre = Math.round((size / 2) * ((band + 0.5) / NOISE_BANDS) ** 3);
      const least = Math.min(0.7 * centre, (NOISE_REACH_HZ * size) / this.sampleRate);
      const reach = Math.round(Math.max(16, least, (1.5 * centre) / (band + 0.5)));
      const low = Math.max(1, centre - reach);
      const span = Math.min(size / 2, centre + reach) - low;
      const powers = Float64Array.from({ length: Math.min(span, 255) }, (_, i) => {
        const bin = low + Math.floor(i * Math.max(1, span / 255));
        return spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
      });
      this.variances[band] = powers.sort()[powers.length >> 1] / Math.LN2 / residual.length;
    }
  }

  /** The variance that white noise would need to be as strong as the residual is near a frequency. */
  private varianceAt(angle: number): number {
    return this.variances[Math.min(NOISE_BANDS - 1, Math.floor(NOISE_BANDS * Math.cbrt(angle / Math.PI)))];
  }

  private leastEnergy(sinusoids: DampedSinusoid[]): number {
    return FAINTEST_SHARE * sinusoids.reduce((most, one) => Math.max(most, energyOf(one, this.samples.length)), 0);
  }

  /** Low peaks must be many cycles long to be told from a thump. */
  private isPlausible({ angle, rate }: DampedSinusoid): boolean {
    const hz = (angle / TWO_PI) * this.sampleRate;
    return hz > LOWEST_HZ && hz < Math.min(HIGHEST_HZ, 0.49 * this.sampleRate) && angle > 6 * rate;
  }

  private *search(most: number): Task<DampedSinusoid[]> {
    const { length } = this.samples;
    if (most === 0) return [];
    const found: { candidate: DampedSinusoid; priority: number }[] = [];
    for (let rate = this.fastestRate / 1.5; ; rate /= 4) {
      const kept = Math.min(length, Math.ceil(4 / rate));
      const fourier = yield* this.transform(Math.min(this.size, nextPowerOfTwo(2 * kept)));
      const weighted = this.residual.slice(0, kept);
      for (let i = 0, weight = 1, fall = Math.exp(-rate); i < kept; i++, weight *= fall) weighted[i] *= weight;
      const matches = fourier.createSpectrum();
      fourier.forwardReal(matches, weighted);
      yield 0;
      const norm = decayEnergy(rate, kept);
      const powerAt = (bin: number): number => matches[2 * bin] ** 2 + matches[2 * bin + 1] ** 2;
      for (let bin = 1; bin < fourier.size / 2; bin++) {
        const power = powerAt(bin);
        if (power <= powerAt(bin - 1) || power < powerAt(bin + 1)) continue;
        const angle = (TWO_PI * bin) / fourier.size;
        if ((2 * power) / norm < SIGNIFICANCE * this.varianceAt(angle)) continue;
        const candidate = { re: matches[2 * bin] / norm, im: matches[2 * bin + 1] / norm, rate, angle };
        // High modes hold little energy for how well they are heard.
        const priority = (power / norm) * (1 + ((angle / TWO_PI) * this.sampleRate) / 500) ** 1.5;
        if (this.isPlausible(candidate)) found.push({ candidate, priority });
      }
      yield 0;
      if (rate * length < 3) break;
    }

    found.sort((a, b) => b.priority - a.priority);
    const least = this.leastEnergy([...this.sinusoids, ...found.slice(0, 100).map(({ candidate }) => candidate)]);
    const strongest = least / FAINTEST_SHARE;
    const chosen: DampedSinusoid[] = [];
    for (const [index, { candidate }] of found.entries()) {
      if (chosen.length === most) break;
      if (index % 256 === 0) yield 0;
      const isApart = (other: DampedSinusoid): boolean =>
        Math.abs(other.angle - candidate.angle) > 3 * (halfWidth(other, length) + halfWidth(candidate, length));
      // A peak on the skirt of a stronger candidate can only be judged once that one has been subtracted.
      const height = Math.hypot(candidate.re, candidate.im) / halfWidth(candidate, length);
      const isAboveSkirt = ({ re, im, angle }: DampedSinusoid): boolean =>
        height * Math.abs(angle - candidate.angle) > 4 * Math.hypot(re, im) ||
        energyOf(candidate, length) > 0.1 * strongest;
      if (energyOf(candidate, length) > least && chosen.every(isApart) && chosen.every(isAboveSkirt))
        chosen.push(candidate);
    }
    return chosen;
  }

  /** Each sinusoid with up to two others that are most coherent with it, the strongest first. */
  private *groups(): Generator<DampedSinusoid[]> {
    const { length } = this.samples;
    const all = this.sinusoids.sort((a, b) => energyOf(b, length) - energyOf(a, length));
    const waiting = new Set(all);
    for (const leader of waiting) {
      const group = all
        .filter((other) => coherence(leader, other, length) > 0.02)
        .sort((a, b) => coherence(leader, b, length) - coherence(leader, a, length))
        .slice(0, 3);
      for (const member of group) waiting.delete(member);
      yield group;
    }
  }

  /** Drops, from the weakest up, each sinusoid whose energy is insignificant beyond what its neighbours explain. */
  private prune(): void {
    const { length } = this.samples;
    const least = this.leastEnergy(this.sinusoids);
    const kept = new Set(this.sinusoids.sort((a, b) => energyOf(a, length) - energyOf(b, length)));
    for (const one of kept) {
      let nearest: DampedSinusoid | undefined;
      let maxCoherence = 0;
      let own = energyOf(one, length);
      for (const other of kept) {
        const shared = other === one ? 0 : coherence(one, other, length);
        own *= 1 - shared;
        if (shared > maxCoherence) [nearest, maxCoherence] = [other, shared];
      }
      const needed = Math.max(least, 0.8 * SIGNIFICANCE * this.varianceAt(one.angle));
      if (maxCoherence < 0.95 && own > needed && this.isPlausible(one)) continue;
      kept.delete(one);
      if (nearest && maxCoherence > 0.7) {
        nearest.re += one.re;
        nearest.im += one.im;
      }
    }
    this.sinusoids = [...kept];
  }
}
