// Interpolation of spectral envelopes, as a weighted mean in dB of up to four shapes. Formant shapes are first merged
// by averaging their formants, lowest with lowest, so that the formants glide and do not cross-fade.
import { NEPERS_PER_DB, dbToGain, gainToDb } from "../../math/scalars.js";
import type { Formant, ShapeData } from "./shapes.js";

const MAX_BLENDED_FORMANTS: number = 32;
const MAX_LAYERS: number = 4;
/** The most points in a snapshot, which would otherwise grow each time that one glide interrupts another. */
const MAX_SNAPSHOT_POINTS: number = 1024;
/** Frequencies below this read as this, so that logarithms stay finite. */
export const LOWEST_HZ: number = 1;

/** A shape made ready for the audio thread. */
export class CompiledShape {
  /** Natural logarithms of each point's frequency and amplitude. Empty for a formant shape. */
  readonly logHz: Float64Array;
  readonly nepers: Float64Array;
  /** Triples: log frequency, log bandwidth and nepers. Empty for a shape of points. */
  readonly formants: Float64Array;
  readonly isFlat: boolean;

  constructor(shape: ShapeData) {
    const points = "points" in shape ? shape.points : [];
    const formants = "formants" in shape ? [...shape.formants].sort((a, b) => a.frequency - b.frequency) : [];
    this.logHz = Float64Array.from(points, ([hz]) => Math.log(Math.max(hz, LOWEST_HZ)));
    this.nepers = Float64Array.from(points, ([, db]) => db * NEPERS_PER_DB);
    this.formants = Float64Array.from(
      formants.flatMap(({ frequency, bandwidth, gain }) => [
        Math.log(frequency),
        Math.log(bandwidth),
        gain * NEPERS_PER_DB,
      ]),
    );
    this.isFlat = formants.length === 0 && points.every(([, db]) => db === 0);
  }
}

export class ShapeBlend {
  readonly layers: (CompiledShape | null)[] = Array.from({ length: MAX_LAYERS }, () => null);
  readonly weights: Float64Array = new Float64Array(MAX_LAYERS);
  layerCount: number = 0;
  /** Per formant: the weight of the shapes that have it, then weighted sums of its three logarithms. */
  private readonly sums: Float64Array = new Float64Array(4 * MAX_BLENDED_FORMANTS);
  /** Per formant: frequency squared, bandwidth squared, and the numerator of its power response, as last tuned. */
  readonly resonators: Float64Array = new Float64Array(3 * MAX_BLENDED_FORMANTS);
  private resonatorsStale: boolean = false;
  formantCount: number = 0;
  formantWeight: number = NaN;

  constructor() {
    this.clear();
  }

  get isFlat(): boolean {
    return this.layerCount === 0 && this.formantCount === 0;
  }

  clear(): void {
    for (let i = 0; i < 4 * this.formantCount; i++) this.sums[i] = 0;
    this.layerCount = this.formantCount = this.formantWeight = 0;
  }

  /** Adds `shapes[index]` with the weight `weights[index]`; numbers travel in arrays so that none is boxed. */
  add(shapes: readonly CompiledShape[], weights: Float64Array, index: number): void {
    const shape = shapes[index];
    const weight = weights[index];
    if (weight <= 0 || shape.isFlat) return;
    const { formants } = shape;
    if (formants.length === 0) {
      this.layers[this.layerCount] = shape;
      this.weights[this.layerCount++] = weight;
      return;
    }
    this.formantWeight += weight;
    this.formantCount = Math.max(this.formantCount, formants.length / 3);
    this.resonatorsStale = true;
    for (let from = 0, to = 0; from < formants.length; from += 3, to += 4) {
      this.sums[to] += weight;
      for (let i = 0; i < 3; i++) this.sums[to + 1 + i] += weight * formants[from + i];
    }
  }

  /** Adds the blend's level in nepers at each frequency, given both in Hz and as its natural logarithm. */
  addLevels(hz: Float64Array, logHz: Float64Array, nepers: Float64Array, count: number): void {
    this.addPoints(logHz, nepers, count);
    if (this.formantCount === 0) return;
    this.tuneResonators();
    const resonators = this.resonators;
    const end = 3 * this.formantCount;
    const scale = 0.5 * this.formantWeight;
    for (let i = 0; i < count; i++) {
      const squared = hz[i] * hz[i];
      let power = 1e-60;
      for (let at = 0; at < end; at += 3) {
        const distance = resonators[at] - squared;
        power += resonators[at + 2] / (distance * distance + squared * resonators[at + 1]);
      }
      nepers[i] += scale * Math.log(power);
    }
  }

  /** The blend as it stands, as one shape of points at full weight and, if there are formants, one weighted shape of them. */
  snapshot(): { shapes: CompiledShape[]; weights: Float64Array } {
    const knots = new Set<number>([0]);
    for (let layer = 0; layer < this.layerCount; layer++) this.layers[layer]?.logHz.forEach((knot) => knots.add(knot));
    const sorted = Float64Array.from(knots).sort();
    const stride = Math.ceil(sorted.length / MAX_SNAPSHOT_POINTS);
    const logHz = sorted.filter((_, i) => i % stride === 0 || i === sorted.length - 1);
    const nepers = new Float64Array(logHz.length);
    this.addPoints(logHz, nepers, logHz.length);
    const points = Array.from(logHz, (knot, i): [number, number] => [Math.exp(knot), nepers[i] / NEPERS_PER_DB]);

    this.tuneResonators();
    const formants = Array.from({ length: this.formantCount }, (_, formant): Formant => {
      const [frequency, bandwidth, numerator] = this.resonators.subarray(3 * formant).map(Math.sqrt);
      return { frequency, bandwidth, gain: gainToDb(Math.max(dbToGain(-300), numerator / (frequency * bandwidth))) };
    });
    return {
      shapes: [new CompiledShape({ points }), new CompiledShape({ formants })],
      weights: Float64Array.of(1, this.formantWeight),
    };
  }

  private addPoints(logHz: Float64Array, nepers: Float64Array, count: number): void {
    for (let layer = 0; layer < this.layerCount; layer++) {
      const { logHz: knots, nepers: levels } = this.layers[layer] as CompiledShape;
      const weight = this.weights[layer];
      const last = knots.length - 1;
      for (let i = 0, knot = 0; i < count; i++) {
        const x = logHz[i];
        while (knot > 0 && x < knots[knot]) knot--;
        while (knot < last && x >= knots[knot + 1]) knot++;
        let level = levels[knot];
        if (knot < last && x > knots[knot])
          level += ((levels[knot + 1] - level) * (x - knots[knot])) / (knots[knot + 1] - knots[knot]);
        nepers[i] += weight * level;
      }
    }
  }

  /** Each formant is a two-pole resonance. One that only some of the shapes have fades with their weight. */
  tuneResonators(): void {
    if (!this.resonatorsStale) return;
    const { sums, resonators } = this;
    for (let formant = 0; formant < this.formantCount; formant++) {
      const weight = sums[4 * formant];
      const presence = weight / this.formantWeight;
      const frequencySquared = Math.exp((2 * sums[4 * formant + 1]) / weight);
      const bandwidthSquared = Math.exp((2 * sums[4 * formant + 2]) / weight);
      const power = presence * presence * Math.exp((2 * sums[4 * formant + 3]) / weight);
      resonators[3 * formant] = frequencySquared;
      resonators[3 * formant + 1] = bandwidthSquared;
      resonators[3 * formant + 2] = power * frequencySquared * bandwidthSquared;
    }
    this.resonatorsStale = false;
  }
}
