// One tone, by additive synthesis from a sine table. Each harmonic is weighted by the air, the bands and the spectrum at
// its own frequency. Pulses and noise modulate the amplitude, the noise as in Fitz and Haken's bandwidth enhancement.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { EngineSetup } from "../../engine/engine.js";
import { type Random, nextLcg } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import { MAX_GLIDING_FREQUENCY } from "../../synthesis/modes/gliding-modes.js";
import { RIGHT_SIDE } from "../../synthesis/modes/gliding.layout.js";
import { Contour } from "./contour.js";
import { MAX_HARMONICS, type Timbre } from "./timbre.js";

/** A phase has 30 bits, of which the top ten index the table. */
const CYCLE: number = 2 ** 30;
const FRACTION_BITS: number = 20;
/** A harmonic fades out over this share of the sample rate, before it would alias. */
const FADE_WIDTH: number = 0.02;
const MAX_PULSES_PER_SAMPLE: number = 0.25;
/** -100 dB. */
const SILENT_GAIN: number = 1e-5;

/** What the oscillators of a bus share, since they are rendered one at a time. */
export class OscillatorScratch {
  readonly sine: Float32Array = Float32Array.from({ length: 1025 }, (_, i) => Math.sin((TWO_PI * i) / 1024));
  readonly steps: Float64Array = new Float64Array(CONTROL_BLOCK_SAMPLES);
  readonly phases: Int32Array = new Int32Array(CONTROL_BLOCK_SAMPLES);
  readonly amplitudes: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  readonly wave: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  readonly frequencies: Float64Array = new Float64Array(MAX_HARMONICS);
  readonly gains: Float32Array = new Float32Array(MAX_HARMONICS);
  /** The sum of what is sent to the reverb. */
  readonly send: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
}

export class Oscillator {
  readonly contour: Contour;
  /** Its owner sets these, and those of `contour`. */
  owner: object | null = null;
  timbre: Timbre | null = null;
  pan: number = NaN;
  pulsesPerSecond: number = NaN;
  sendGain: number = NaN;
  waitSamples: number = 0;
  /** Whether it has been added to the output of this control block. */
  isRendered: boolean = false;

  private isNew: boolean = false;
  private phase: number = NaN;
  private pulsePhase: number = NaN;
  private noisePhase: number = NaN;
  private noise: number = 0;
  /** The last three random values of the noise. */
  private readonly knots: Float64Array = new Float64Array(3);
  private readonly harmonicGains: Float32Array = new Float32Array(MAX_HARMONICS);
  private left: number = NaN;
  private right: number = NaN;

  constructor(
    private readonly setup: EngineSetup,
    private readonly scratch: OscillatorScratch,
    private readonly random: Random,
    private readonly width: { readonly value: number },
  ) {
    this.contour = new Contour(setup.sampleRate, random);
  }

  restart(owner: object, timbre: Timbre, waitSamples: number): void {
    this.owner = owner;
    this.timbre = timbre;
    this.waitSamples = waitSamples;
    this.isNew = true;
    this.isRendered = false;
    this.contour.restart();
  }

  /** Adds to `output` from `first` to the end of the control block. */
  render(output: Float32Array, first: number): void {
    const timbre = this.timbre as Timbre;
    const { steps, amplitudes, wave, gains } = this.scratch;
    if (this.isNew) {
      this.phase = this.pulsePhase = this.noisePhase = 0;
      this.noise = (this.random.uniforms(1)[0] * CYCLE) | 0;
    }
    const end = this.contour.fill(timbre, steps, amplitudes, first);
    if (end === first) return;
    if (timbre.pulseRate === null) this.advancePhase(first, end);
    else this.advancePulses(timbre, first, end);
    if (timbre.noiseGain > 0) this.addNoise(timbre, first, end);
    this.weighHarmonics(timbre);
    for (let i = first; i < end; i++) wave[i] = 0;
    for (let i = 0; i < timbre.harmonics.length; i++) {
      if (this.isNew) this.harmonicGains[i] = gains[i];
      if (Math.abs(gains[i]) + Math.abs(this.harmonicGains[i]) > SILENT_GAIN) this.addHarmonic(i, first, end);
      this.harmonicGains[i] = gains[i];
    }
    this.mix(output, first, end);
    this.isNew = false;
  }

  private advancePhase(first: number, end: number): void {
    const { steps, phases } = this.scratch;
    let { phase } = this;
    for (let i = first; i < end; i++) {
      phase += steps[i];
      if (phase >= 1) phase--;
      phases[i] = phase * CYCLE;
    }
    this.phase = phase;
  }

  /** Pulses with silence between them each start from phase 0, as a struck resonance does, so that they have a pitch. */
  private advancePulses({ duty, rise, depth, sweep }: Timbre, first: number, end: number): void {
    const { steps, phases, amplitudes } = this.scratch;
    const pulseStep = Math.min(MAX_PULSES_PER_SAMPLE, this.pulsesPerSecond / this.setup.sampleRate);
    const perDuty = 1 / duty;
    const perRise = 1 / rise;
    const perFall = 1 / (1 - rise);
    let { phase, pulsePhase } = this;
    for (let i = first; i < end; i++) {
      pulsePhase += pulseStep;
      const isNext = pulsePhase >= 1;
      if (isNext) pulsePhase--;
      const progress = Math.min(1, pulsePhase * perDuty);
      const step = steps[i] * (1 + sweep * (progress - 0.5));
      phase = isNext && depth === 1 ? (step * pulsePhase) / pulseStep : phase + step;
      if (phase >= 1) phase--;
      phases[i] = phase * CYCLE;
      const height = progress < rise ? progress * perRise : (1 - progress) * perFall;
      amplitudes[i] *= 1 - depth + depth * height * height * (3 - 2 * height);
    }
    this.phase = phase;
    this.pulsePhase = pulsePhase;
  }

  /** The noise is a quadratic B-spline through random values, whose spectrum has sidelobes 40 dB down. */
  private addNoise({ toneGain, noiseGain, noiseValuesPerSecond }: Timbre, first: number, end: number): void {
    const { knots } = this;
    const { amplitudes } = this.scratch;
    const step = Math.min(1, noiseValuesPerSecond / this.setup.sampleRate);
    let { noise, noisePhase } = this;
    for (let i = first; i < end; i++) {
      noisePhase += step;
      if (noisePhase >= 1) {
        noisePhase--;
        noise = nextLcg(noise) & (CYCLE - 1);
        knots[0] = knots[1];
        knots[1] = knots[2];
        knots[2] = (2 * noise) / CYCLE - 1;
      }
      const slope = knots[1] - knots[0];
      const value = knots[0] + 0.5 * slope + noisePhase * (slope + 0.5 * noisePhase * (knots[2] - knots[1] - slope));
      amplitudes[i] *= toneGain + noiseGain * value;
    }
    this.noise = noise;
    this.noisePhase = noisePhase;
  }

  private weighHarmonics({ harmonics, air }: Timbre): void {
    const { frequencies, gains } = this.scratch;
    const { sampleRate, bands, spectrum } = this.setup;
    for (let i = 0; i < harmonics.length; i++) {
      const step = (i + 1) * this.contour.step;
      frequencies[i] = step * sampleRate;
      gains[i] = harmonics[i] * Math.max(0, Math.min(1, (MAX_GLIDING_FREQUENCY - step) / FADE_WIDTH));
      if (air === null) continue;
      air.probe = frequencies[i];
      air.attenuate();
      gains[i] *= air.probe;
    }
    bands.equalise(frequencies, gains, harmonics.length);
    spectrum.shape(frequencies, gains, harmonics.length);
  }

  private addHarmonic(index: number, first: number, end: number): void {
    const { sine, phases, wave, gains } = this.scratch;
    let gain = this.harmonicGains[index];
    const slope = (gains[index] - gain) / (end - first);
    for (let i = first; i < end; i++) {
      const phase = Math.imul(phases[i], index + 1) & (CYCLE - 1);
      const at = phase >> FRACTION_BITS;
      const fraction = (phase & ((1 << FRACTION_BITS) - 1)) * (1 / (1 << FRACTION_BITS));
      wave[i] += (gain += slope) * (sine[at] + (sine[at + 1] - sine[at]) * fraction);
    }
  }

  private mix(output: Float32Array, first: number, end: number): void {
    const { amplitudes, wave, send } = this.scratch;
    const { sendGain } = this;
    const pan = this.pan * this.width.value;
    let left = this.isNew ? Math.sqrt(1 - pan) : this.left;
    let right = this.isNew ? Math.sqrt(1 + pan) : this.right;
    const leftSlope = ((this.left = Math.sqrt(1 - pan)) - left) / (end - first);
    const rightSlope = ((this.right = Math.sqrt(1 + pan)) - right) / (end - first);
    for (let i = first; i < end; i++) {
      const sample = wave[i] * amplitudes[i];
      output[i] += sample * (left += leftSlope);
      output[RIGHT_SIDE + i] += sample * (right += rightSlope);
      send[i] += sample * sendGain;
    }
  }
}
