// A spectral envelope, as gain against frequency: morphing shapes, parametric peaks, a frequency shift and a spectral tilt.
import { NEPERS_PER_DB } from "../../math/scalars.js";
import { type Control, type Controls, createControls } from "../signals.js";
import { CompiledShape, LOWEST_HZ, ShapeBlend } from "./shape-blend.js";
import type { ShapeData } from "./shapes.js";
import { MAX_PEAKS, SPECTRUM_SIGNALS } from "./signals.js";

const BATCH: number = 128;
/** A tilt stops rising here, below hearing, or the band at 0 Hz would swamp the rest. */
const LOG_TILT_FLOOR: number = Math.log(20);
const LOG_TILT_PIVOT: number = Math.log(1000);
const MAX_NEPERS: number = 60 * NEPERS_PER_DB;
/** Far below hearing, and far above the denormal numbers. */
const MIN_NEPERS: number = -300 * NEPERS_PER_DB;

export class SpectralEnvelope {
  readonly signals: Controls = createControls(SPECTRUM_SIGNALS);
  /** Changes whenever the curve does. */
  revision: number = 0;
  /** The gain is 1 everywhere. */
  isFlat: boolean = true;

  private readonly controls: Control[] = Object.values(this.signals);
  /** The controls as of the last `advance`: morph, tilt, shift, then each peak's frequency, bandwidth and gain. */
  readonly values: Float64Array = new Float64Array(this.controls.length);
  readonly blend: ShapeBlend = new ShapeBlend();
  private shapes: CompiledShape[] = [];
  private weights: Float64Array = new Float64Array(0);
  private glide: { shapes: CompiledShape[]; weights: Float64Array; fading: Float64Array } | null = null;
  private glideSamples: number = NaN;
  private glideElapsed: number = NaN;
  private stale: boolean = true;
  private readonly hz: Float64Array = new Float64Array(BATCH);
  private readonly logHz: Float64Array = new Float64Array(BATCH);
  private readonly nepers: Float64Array = new Float64Array(BATCH);

  constructor(shapes: ShapeData[] = [{ points: [[1000, 0]] }]) {
    this.glideTo(shapes, 0);
  }

  /** Replaces the shapes, moving from the present curve over `rampSamples`. */
  glideTo(shapes: ShapeData[], rampSamples: number): void {
    if (rampSamples > 0) this.advance(0);
    this.glide = rampSamples > 0 ? { ...this.blend.snapshot(), fading: new Float64Array(2) } : null;
    this.glideSamples = rampSamples;
    this.glideElapsed = 0;
    this.shapes = shapes.map((shape) => new CompiledShape(shape));
    this.weights = new Float64Array(shapes.length);
    this.stale = true;
  }

  /** Takes up the signals' values, and moves any glide on. */
  advance(samples: number): void {
    const { controls, values } = this;
    for (let i = 0; i < controls.length; i++) {
      if (values[i] !== controls[i].value) this.stale = true;
      values[i] = controls[i].value;
    }
    if (this.glide !== null && samples > 0) {
      this.glideElapsed += samples;
      if (this.glideElapsed >= this.glideSamples) this.glide = null;
      this.stale = true;
    }
    if (this.stale) this.rebuild();
  }

  /** Multiplies each amplitude by the gain at its frequency. Fastest when the frequencies rise. */
  shape(frequenciesHz: ArrayLike<number>, amplitudes: Float32Array, count: number): void {
    if (this.isFlat) return;
    const { hz, logHz, nepers, values } = this;
    const tilt = (values[1] * NEPERS_PER_DB) / Math.LN2;
    const logShift = (values[2] * Math.LN2) / 1200;
    const unshift = Math.exp(-logShift);
    for (let first = 0; first < count; first += BATCH) {
      const length = Math.min(BATCH, count - first);
      for (let i = 0; i < length; i++) {
        const frequency = Math.max(LOWEST_HZ, frequenciesHz[first + i]);
        const log = Math.log(frequency);
        hz[i] = frequency * unshift;
        logHz[i] = log - logShift;
        nepers[i] = tilt * (Math.max(log, LOG_TILT_FLOOR) - LOG_TILT_PIVOT);
      }
      this.blend.addLevels(hz, logHz, nepers, length);
      for (let at = 3; at < values.length; at += 3) if (values[at + 2] !== 0) this.addPeak(at, length);
      for (let i = 0; i < length; i++)
        amplitudes[first + i] *= Math.exp(Math.max(MIN_NEPERS, Math.min(MAX_NEPERS, nepers[i])));
    }
  }

  /** A bell that has half its gain in dB at the edges of its bandwidth. */
  private addPeak(at: number, length: number): void {
    const { hz, nepers, values } = this;
    const centreSquared = values[at] * values[at];
    const bandwidth = Math.max(LOWEST_HZ, values[at + 1]);
    const height = values[at + 2] * NEPERS_PER_DB;
    for (let i = 0; i < length; i++) {
      const distance = (hz[i] * hz[i] - centreSquared) / (hz[i] * bandwidth);
      nepers[i] += height / (1 + distance * distance);
    }
  }

  private rebuild(): void {
    const { blend, glide, shapes, weights, values } = this;
    const arrived = glide === null ? 1 : this.glideElapsed / this.glideSamples;
    blend.clear();
    for (let i = 0; glide !== null && i < glide.shapes.length; i++) {
      glide.fading[i] = glide.weights[i] * (1 - arrived);
      blend.add(glide.shapes, glide.fading, i);
    }
    const position = values[0] * (shapes.length - 1);
    for (let i = Math.floor(position); i <= Math.ceil(position); i++) {
      weights[i] = arrived * (1 - Math.abs(position - i));
      blend.add(shapes, weights, i);
    }
    this.isFlat = blend.isFlat && values[1] === 0;
    for (let peak = 0; peak < MAX_PEAKS; peak++) if (values[5 + 3 * peak] !== 0) this.isFlat = false;
    this.revision = (this.revision + 1) & 0xfffffff;
    this.stale = false;
  }
}
