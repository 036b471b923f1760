// One note of the sampler, with a linear attack and an exponential release. Times are samples since it began.
import { MAX_EXTRAS, MAX_HARMONICS } from "../sample-packing/packed-sample.js";
import { SampleReader } from "./sample-reader.js";

/** A release decays towards this far below zero, as a share of its starting level, so that it reaches zero on time. */
const OVERSHOOT: number = 0.005;

export class SamplerVoice {
  id: number = 0;
  frequency: number = NaN;
  velocity: number = NaN;
  attack: number = NaN;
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
  /** The sample's, and the morph target's. */
  readonly readers: readonly [SampleReader, SampleReader] = [new SampleReader(), new SampleReader()];
  /** Turns: the harmonics, and then the extras of each reader. */
  readonly phases: Float64Array = new Float64Array(MAX_HARMONICS + 2 * MAX_EXTRAS);
  wave: Float32Array | null = null;
  waveLength: number = 0;
  private releasedFrom: number = NaN;

  get isHeld(): boolean {
    return this.releasedAt === Infinity;
  }

  get hasEnded(): boolean {
    return this.age >= this.releasedAt + this.release;
  }

  /** Starts the release from the present level. Set `release` afterwards. */
  beginRelease(): void {
    this.readAt = this.age;
    this.readLevel();
    this.releasedFrom = this.level;
    this.releasedAt = this.age;
  }

  readLevel(): void {
    const { readAt, releasedAt } = this;
    if (readAt < releasedAt) this.level = this.velocity * (readAt < this.attack ? readAt / this.attack : 1);
    else if (readAt >= releasedAt + this.release) this.level = 0;
    else {
      const left = (OVERSHOOT / (1 + OVERSHOOT)) ** ((readAt - releasedAt) / this.release);
      this.level = this.releasedFrom * ((1 + OVERSHOOT) * left - OVERSHOOT);
    }
  }
}
