// One tone, by additive synthesis. Each harmonic is weighted by the air, the bands and the spectrum at its own frequency.
// Noise modulates the amplitude, which spreads every harmonic into a band.
import type { EngineSetup } from "../../engine/engine.js";
import type { Outlet } from "../../engine/places/outlets.js";
import { type Random, nextLcg } from "../../math/random.js";
import { MAX_GLIDING_FREQUENCY, type TextureWidth } from "../../synthesis/modes/gliding-modes.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { Contour } from "./contour.js";
import type { Reverb } from "./reverb.js";
import type { Timbre } from "./timbre.js";
import { type RenderTone, toneKernel } from "./tone.kernel.js";
import * as Work from "./tone.layout.js";

/** The noise's state has 30 bits, which V8 stores without boxing. */
const NOISE_STATES: number = 2 ** 30;
/** A harmonic fades out over this share of the sample rate, before it would alias. */
const FADE_WIDTH: number = 0.02;
/** At most one pulse begins in any vector of the kernel. */
const MAX_PULSES_PER_SAMPLE: number = 0.2;

/** What the oscillators of a bus share, since they are rendered one at a time. */
export class OscillatorScratch {
  readonly frequencies: Float64Array = new Float64Array(Work.MAX_HARMONICS);
  readonly gains: Float32Array = new Float32Array(Work.MAX_HARMONICS);
  readonly work: Floats;
  /** The sum of what is sent to the reverb. */
  readonly send: Floats;
  readonly renderTone: RenderTone;

  constructor(memory: Arena) {
    this.work = memory.floats(Work.WORK_LENGTH);
    this.send = memory.floats(Work.ROW);
    this.renderTone = toneKernel(memory);
  }
}

export class Oscillator {
  readonly contour: Contour;
  /** Its owner sets these, and those of `contour`. */
  owner: object | null = null;
  timbre: Timbre | null = null;
  outlet: Outlet | null = null;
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
  private readonly harmonicGains: Float32Array = new Float32Array(Work.MAX_HARMONICS);
  private left: number = NaN;
  private right: number = NaN;

  constructor(
    private readonly setup: EngineSetup,
    private readonly scratch: OscillatorScratch,
    private readonly random: Random,
    private readonly width: TextureWidth,
    /** The channel that it lies in while its texture has a place: -1 or 1. */
    private readonly side: number,
  ) {
    this.contour = new Contour(setup.sampleRate, random);
  }

  restart(owner: object, timbre: Timbre, waitSamples: number): void {
    this.owner = owner;
    this.timbre = timbre;
    this.outlet = null;
    this.waitSamples = waitSamples;
    this.isNew = true;
    this.isRendered = false;
    this.contour.restart();
  }

  /** Adds to `output` from `first` to the end of the control block. */
  render(output: Floats, reverb: Reverb | null, first: number): void {
    const timbre = this.timbre as Timbre;
    const { scratch, isNew } = this;
    const work = scratch.work.data;
    const length = this.contour.writeRuns(timbre, work, first);
    if (length === 0) return;
    if (isNew) {
      this.phase = this.pulsePhase = this.noisePhase = 0;
      this.noise = (this.random.uniforms(1)[0] * NOISE_STATES) | 0;
    }
    if (timbre.noiseGain > 0) this.writeNoise(timbre, work, length);
    this.writeHarmonics(timbre, work);
    const { value, placed } = this.width;
    const pan = this.outlet === null ? this.pan * value * (1 - placed) + this.side * placed : 0;
    const left = (work[Work.LEFT + 1] = Math.sqrt(1 - pan));
    const right = (work[Work.RIGHT + 1] = Math.sqrt(1 + pan));
    work[Work.LEFT] = isNew ? left : this.left;
    work[Work.RIGHT] = isNew ? right : this.right;
    work[Work.SEND] = reverb === null ? 0 : this.sendGain * reverb.inputGain;
    work[Work.PHASE] = this.phase;
    work[Work.PULSE_PHASE] = this.pulsePhase;
    // A rate of 0 would be taken for no pulses.
    const pulseStep = Math.min(MAX_PULSES_PER_SAMPLE, 1e-12 + this.pulsesPerSecond / this.setup.sampleRate);
    work[Work.PULSE_STEP] = timbre.pulseRate === null ? 0 : pulseStep;
    work[Work.DUTY] = timbre.duty;
    work[Work.RISE] = timbre.rise;
    work[Work.DEPTH] = timbre.depth;
    work[Work.SWEEP] = timbre.sweep;
    scratch.renderTone(
      scratch.work,
      this.outlet?.write() ?? output,
      scratch.send,
      first,
      length,
      timbre.harmonics.length,
      timbre.noiseGain > 0,
    );
    this.phase = work[Work.PHASE];
    this.pulsePhase = work[Work.PULSE_PHASE];
    this.left = left;
    this.right = right;
    this.isNew = false;
  }

  /** The noise is a quadratic B-spline through random values, whose spectrum has sidelobes 40 dB down. */
  private writeNoise({ toneGain, noiseGain, noiseValuesPerSecond }: Timbre, work: Float32Array, length: number): void {
    const { knots } = this;
    const step = Math.min(1, noiseValuesPerSecond / this.setup.sampleRate);
    let { noise, noisePhase } = this;
    for (let at = Work.NOISE, end = Work.NOISE + length; at < end;) {
      if (noisePhase >= 1) {
        noisePhase--;
        noise = nextLcg(noise) & (NOISE_STATES - 1);
        knots[0] = knots[1];
        knots[1] = knots[2];
        knots[2] = noiseGain * ((2 * noise) / NOISE_STATES - 1);
      }
      const slope = knots[1] - knots[0];
      const start = toneGain + knots[0] + 0.5 * slope;
      const bend = 0.5 * (knots[2] - knots[1] - slope);
      for (; at < end && noisePhase < 1; noisePhase += step)
        work[at++] = start + noisePhase * (slope + noisePhase * bend);
    }
    this.noise = noise;
    this.noisePhase = noisePhase;
  }

  private writeHarmonics({ harmonics, air }: Timbre, work: Float32Array): void {
    const { harmonicGains } = this;
    const { frequencies, gains } = this.scratch;
    const { sampleRate, bands, spectrum } = this.setup;
    for (let i = 0; i < harmonics.length; i++) {
      const step = (i + 1) * this.contour.step;
      const room = MAX_GLIDING_FREQUENCY - step;
      frequencies[i] = step * sampleRate;
      gains[i] = room >= FADE_WIDTH ? harmonics[i] : room > 0 ? (harmonics[i] * room) / FADE_WIDTH : 0;
      if (air === null) continue;
      air.probe = frequencies[i];
      air.attenuate();
      gains[i] *= air.probe;
    }
    bands.equalise(frequencies, gains, harmonics.length);
    spectrum.shape(frequencies, gains, harmonics.length);
    for (let i = 0; i < harmonics.length; i++) {
      work[Work.HARMONICS + 2 * i] = this.isNew ? gains[i] : harmonicGains[i];
      work[Work.HARMONICS + 2 * i + 1] = harmonicGains[i] = gains[i];
    }
  }
}
