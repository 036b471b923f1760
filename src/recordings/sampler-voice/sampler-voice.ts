import { MAX_EXTRAS, MAX_HARMONICS } from "../sample-packing/packed-sample.js";
import { SampleHead } from "./sample-reader.js";

/** A release falls towards this far below silence, as a share of its height, so that it arrives on time. */
const OVERSHOOT: number = 0.005;

/** One note of a sampler. Its times are samples since it began. */
export class SamplerVoice {
  id: number = 0;
  frequency: number = NaN;
  velocity: number = NaN;
  attack: number = NaN;
  releasedAt: number = NaN;
  release: number = NaN;
  /** It gave way to a later note, and no longer counts as a voice. */
  isStolen: boolean = false;
  /** It has yet to sound, for want of a sample or of its first frames. */
  isWaiting: boolean = true;
  /** At the next sample to be rendered. */
  age: number = NaN;
  /** Where `level` is read. */
  readAt: number = NaN;
  level: number = NaN;
  /** The sample's, and the morph target's. */
  readonly heads: readonly [SampleHead, SampleHead] = [new SampleHead(), new SampleHead()];
  /** Turns: the harmonics, and then each head's extras. */
  readonly phases: Float64Array = new Float64Array(MAX_HARMONICS + 2 * MAX_EXTRAS);
  wave: Float32Array | null = null;
  waveLength: number = 0;
  private releasedFrom: number = NaN;

  get isHeld(): boolean {
    return this.releasedAt === Infinity;
  }

  get isReleased(): boolean {
    return this.age >= this.releasedAt + this.release;
  }

  /** Lets go now, from the level that it has. Set `release` afterwards. */
  letGo(): void {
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
