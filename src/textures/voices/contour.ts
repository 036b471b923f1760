// The frequency and amplitude of one tone, as piecewise-linear functions that follow its glide, envelope,
// vibrato and flutter. Segments are counted from the tone's own first sample, so it does not matter where blocks fall.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Random } from "../../math/random.js";
import { TWO_PI } from "../../math/scalars.js";
import type { Timbre } from "./timbre.js";
import * as Work from "./tone.layout.js";

/** A syllable of 6 ms has 16 segments. A tone that changes slowly has longer ones, which cost less. */
const MIN_SEGMENT_SECONDS: number = 0.00036;
const MAX_SEGMENT_SECONDS: number = 0.002;
/** How many segments are wanted between two points of a curve, and in a cycle of the vibrato or the flutter. */
const SEGMENTS_PER_STEP: number = 8;
/** The time constant with which a tone follows its controls, which move in steps. */
const SMOOTHING_SECONDS: number = 0.005;
const RAMP_SECONDS: number = 0.002;
const MAX_RAMP_SHARE: number = 0.25;
/** In cycles per sample. */
const MAX_STEP: number = 0.49;
/** -120 dBFS. */
const SILENT_GAIN: number = 1e-6;

export class Contour {
  /** What its owner asks for. It may change them at any time. */
  hz: number = NaN;
  gain: number = NaN;
  /** Set before the first sample: the length in samples, which may be infinite, and the scale of the glide. */
  length: number = NaN;
  glideScale: number = NaN;
  /** Set it with a `gain` of 0, and the tone ends once it has faded. */
  isReleased: boolean = false;
  hasEnded: boolean = false;
  /** The present frequency, in cycles per sample. */
  step: number = NaN;

  private segmentSamples: number = 0;
  private smoothing: number = NaN;
  private isNew: boolean = false;
  private age: number = NaN;
  private samplesLeft: number = 0;
  private glideAt: number = 0;
  private envelopeAt: number = 0;
  private amplitude: number = NaN;
  private stepSlope: number = NaN;
  private amplitudeSlope: number = NaN;
  private smoothHz: number = NaN;
  private smoothGain: number = NaN;
  private flutterPhase: number = NaN;
  /** The last and the next random value, of pitch and then of level. */
  private readonly flutter: Float64Array = new Float64Array(4);

  constructor(
    private readonly sampleRate: number,
    private readonly random: Random,
  ) {}

  restart(): void {
    this.isNew = true;
    this.isReleased = this.hasEnded = false;
    this.samplesLeft = this.glideAt = this.envelopeAt = 0;
  }

  /** Writes the kernel's runs, from `first` to the end of the control block or of the tone. Returns their total length. */
  writeRuns(timbre: Timbre, work: Float32Array, first: number): number {
    let at = first;
    for (let run = Work.RUNS; at < CONTROL_BLOCK_SAMPLES; run += Work.RUN_FIELDS) {
      while (this.samplesLeft === 0 && !this.hasEnded) this.nextSegment(timbre);
      if (this.hasEnded) break;
      const samples = Math.min(CONTROL_BLOCK_SAMPLES - at, this.samplesLeft);
      work[run + Work.RUN_SAMPLES] = samples;
      work[run + Work.RUN_STEP] = this.step;
      work[run + Work.RUN_STEP_SLOPE] = this.stepSlope;
      work[run + Work.RUN_AMPLITUDE] = this.amplitude;
      work[run + Work.RUN_AMPLITUDE_SLOPE] = this.amplitudeSlope;
      this.step += samples * this.stepSlope;
      this.amplitude += samples * this.amplitudeSlope;
      this.samplesLeft -= samples;
      at += samples;
    }
    return at - first;
  }

  /** The first segment has no samples, and only finds the frequency to start from. */
  private nextSegment(timbre: Timbre): void {
    const { glide, envelope } = timbre;
    const { flutter, sampleRate, isNew, length } = this;
    if (isNew) {
      const finestStep = timbre.hasRamps ? Math.min(timbre.finestStep, MAX_RAMP_SHARE) : timbre.finestStep;
      const wanted = Math.min((length * finestStep) / sampleRate, 1 / timbre.fastestHz) / SEGMENTS_PER_STEP;
      const seconds = Math.max(MIN_SEGMENT_SECONDS, Math.min(MAX_SEGMENT_SECONDS, wanted));
      this.segmentSamples = Math.ceil(seconds * sampleRate) | 0;
      this.smoothing = 1 - Math.exp(-seconds / SMOOTHING_SECONDS);
      this.isNew = false;
      this.age = this.amplitude = 0;
      this.smoothHz = this.hz;
      this.smoothGain = this.gain;
      this.flutterPhase = 2;
    } else if (this.age >= length || (this.isReleased && this.smoothGain === 0)) {
      this.hasEnded = true;
      return;
    }
    const samples = isNew ? 0 : Math.min(this.segmentSamples, length - this.age) | 0;
    const age = (this.age += samples);
    const progress = age / length;
    this.smoothHz += (this.hz - this.smoothHz) * this.smoothing;
    this.smoothGain += (this.gain - this.smoothGain) * this.smoothing;
    if (this.gain === 0 && this.smoothGain < SILENT_GAIN) this.smoothGain = 0;

    while (glide[this.glideAt + 2] < progress) this.glideAt += 2;
    let at = this.glideAt;
    let share = (progress - glide[at]) / (glide[at + 2] - glide[at]);
    let octaves = this.glideScale * (glide[at + 1] + (glide[at + 3] - glide[at + 1]) * share);
    if (timbre.vibratoOctaves > 0)
      octaves += timbre.vibratoOctaves * Math.sin((TWO_PI * timbre.vibratoHz * age) / sampleRate);

    while (envelope[this.envelopeAt + 2] < progress) this.envelopeAt += 2;
    at = this.envelopeAt;
    share = (progress - envelope[at]) / (envelope[at + 2] - envelope[at]);
    let amplitude = envelope[at + 1] + (envelope[at + 3] - envelope[at + 1]) * share * share * (3 - 2 * share);
    if (timbre.hasRamps) {
      share = Math.min(1, Math.min(age, length - age) / Math.min(RAMP_SECONDS * sampleRate, length * MAX_RAMP_SHARE));
      amplitude *= share * share * (3 - 2 * share);
    }

    if (timbre.flutterHz > 0) {
      for (
        this.flutterPhase += (timbre.flutterHz * samples) / sampleRate;
        this.flutterPhase >= 1;
        this.flutterPhase--
      ) {
        const draws = this.random.uniforms(2);
        flutter[0] = flutter[1];
        flutter[1] = 2 * draws[0] - 1;
        flutter[2] = flutter[3];
        flutter[3] = 2 * draws[1] - 1;
      }
      share = this.flutterPhase * this.flutterPhase * (3 - 2 * this.flutterPhase);
      octaves += timbre.flutterOctaves * (flutter[0] + (flutter[1] - flutter[0]) * share);
      amplitude *= Math.exp(timbre.flutterNepers * (flutter[2] + (flutter[3] - flutter[2]) * share));
    }

    const step = Math.min(MAX_STEP, (this.smoothHz * Math.exp(Math.LN2 * octaves)) / sampleRate);
    if (isNew) this.step = step;
    this.samplesLeft = samples;
    this.stepSlope = (step - this.step) / samples;
    this.amplitudeSlope = ((age < length ? this.smoothGain * amplitude : 0) - this.amplitude) / samples;
  }
}
