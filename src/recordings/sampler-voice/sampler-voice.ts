// One note of the sampler, and its envelope. Times are samples since it began.
import type { SamplerCurve, SamplerZone } from "../protocol.js";
import { MAX_EXTRAS, MAX_HARMONICS, type PackedSample } from "../sample-packing/packed-sample.js";
import type { Waveform } from "../sample-packing/waveform.js";
import { SampleReader } from "./sample-reader.js";

/** A release decays towards this far below zero, as a share of its starting level, so that it reaches zero on time. */
const OVERSHOOT: number = 0.005;
/** Tone's exponential fade approaches its end for this share of its time, and goes the rest of the way in a straight line. */
const APPROACH_SHARE: number = 0.9;

export class SamplerVoice {
  id: number = 0;
  frequency: number = NaN;
  velocity: number = NaN;
  attack: number = NaN;
  curve: SamplerCurve = "mixed";
  releasedAt: number = NaN;
  release: number = NaN;
  /** A later note took its voice, so it no longer counts towards `maxPolyphony`. */
  isStolen: boolean = false;
  /** It has yet to sound, for want of a sample or of its first frames. */
  isWaiting: boolean = true;
  /** At the next sample to be rendered. */
  age: number = NaN;
  /** Where `level` is read. */
  readAt: number = NaN;
  level: number = NaN;
  zone: SamplerZone | null = null;
  morphTarget: PackedSample | null = null;
  sustains: boolean = true;
  /** The zone's when the note began, and the ratio to it of the note with its detuning. */
  rootHz: number = NaN;
  ratio: number = NaN;
  /** The zone's, for as long as it is heard. */
  waveform: Waveform | null = null;
  /** Where the waveform has got, in its own samples, and its gain there. */
  position: number = NaN;
  waveformGain: number = NaN;
  /** From 0, where only the waveform is heard, to 1, where only the model is. */
  modelShare: number = NaN;
  /** The sample's, and the morph target's. */
  readonly readers: readonly [SampleReader, SampleReader] = [new SampleReader(), new SampleReader()];
  /** Turns: the harmonics, and then the extras of each reader. */
  readonly phases: Float64Array = new Float64Array(MAX_HARMONICS + 2 * MAX_EXTRAS);
  /** The turns by which the waveform's right channel differed from the stereo image, and the share of them that is left. */
  readonly spreads: Float32Array = new Float32Array(MAX_HARMONICS + MAX_EXTRAS);
  spreadShare: number = NaN;
  /** The model's attack. */
  wave: Float32Array | null = null;
  waveLength: number = 0;
  private releasedFrom: number = NaN;

  constructor(private readonly sampleRate: number) {}

  get isHeld(): boolean {
    return this.releasedAt === Infinity;
  }

  get hasEnded(): boolean {
    return this.age >= this.releasedAt + this.release && (this.waveform === null || this.waveformGain === 0);
  }

  get playsModel(): boolean {
    return this.modelShare > 0 && !(this.readers[0].isOver && this.readers[1].isOver);
  }

  /** It has played its sample to the end. */
  get hasRunOut(): boolean {
    return !this.isWaiting && this.waveform === null && !this.playsModel && this.age >= this.waveLength;
  }

  /** A spare voice must not keep a recording that has been replaced in memory. */
  forgetSamples(): void {
    this.zone = this.morphTarget = this.waveform = this.readers[0].sample = this.readers[1].sample = null;
  }

  /** Starts the release from the present level. Set `release` afterwards. */
  beginRelease(): void {
    this.readAt = this.age;
    this.readLevel();
    this.releasedFrom = this.level;
    this.releasedAt = this.age;
  }

  readLevel(): void {
    const { curve, readAt, releasedAt } = this;
    const isAttack = readAt < releasedAt;
    const length = isAttack ? this.attack : this.release;
    const elapsed = isAttack ? readAt : readAt - releasedAt;
    let left = elapsed < length ? 1 - elapsed / length : 0;
    if (left > 0 && curve === "exponential") {
      // This is the time constant of Tone's `exponentialApproachValueAtTime`.
      const samples = (this.sampleRate * Math.log1p(length / this.sampleRate)) / Math.log(200);
      left = Math.exp(-Math.min(elapsed, APPROACH_SHARE * length) / samples) * Math.min(1, left / (1 - APPROACH_SHARE));
    } else if (left > 0 && curve === "mixed" && !isAttack)
      left = (1 + OVERSHOOT) * (OVERSHOOT / (1 + OVERSHOOT)) ** (elapsed / length) - OVERSHOOT;
    this.level = isAttack ? this.velocity * (1 - left) : this.releasedFrom * left;
  }
}
