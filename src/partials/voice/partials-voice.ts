// One note and its ADSR envelope. Overlap-add in the shared transform interpolates its gain linearly between frames.
// Where the envelope is not linear, a separate transform supplies the difference, sample by sample.
import { Adsr, type AdsrSettings } from "../../engine/adsr.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { PipeComb } from "./pipe-comb.js";
import type { PitchTrajectory } from "./pitch-trajectory.js";
import { UnisonVoice } from "./unison-voice.js";

/** An envelope that departs from a straight line by more than this within a hop is applied per sample. */
const MAX_LINEAR_ERROR: number = 5e-4;
/** The decay per sample of the offset that hides the discontinuity at a change of note. */
const STEP_DECAY: number = 0.97;

export class PartialsVoice {
  id: number | undefined = undefined;
  isReleased: boolean = false;
  /** Its gains in the two shared frames that overlap in this hop. */
  earlierGain: number = NaN;
  laterGain: number = NaN;
  /** `separateOutput` holds this hop, and the start of the next. */
  isSeparate: boolean = false;
  /** Its output at full level, as `PartialFrames.finish` leaves it. A third hop holds the earlier frame's share. */
  readonly separateOutput: Floats;
  /** The first `unisonCount` sound. The rest are kept for later notes. */
  readonly unison: UnisonVoice[] = [];
  unisonCount: number = 0;
  readonly pipe: PipeComb = new PipeComb();

  private readonly adsr: Adsr;
  /** The envelope through this hop, and on the first sample of the next. */
  private readonly levels: Float32Array = new Float32Array(HOP_SAMPLES + 1);
  private isLevel: boolean = true;
  private step: number = NaN;

  constructor(
    private readonly memory: Arena,
    sampleRate: number,
    private readonly createPitch: () => PitchTrajectory,
  ) {
    this.adsr = new Adsr(sampleRate);
    this.separateOutput = memory.floats(3 * HOP_SAMPLES);
  }

  /** Nothing of it is left to play after this hop. */
  get hasEnded(): boolean {
    return this.adsr.silent && this.laterGain === 0;
  }

  /** The envelope on the sample before `position`. */
  levelBefore(position: number): number {
    return this.levels[position - 1];
  }

  reserve(capacity: number): void {
    for (let i = 0; i < this.unisonCount; i++) this.unison[i].reserve(capacity);
  }

  reset(seed: number, unisonCount: number): void {
    this.unisonCount = unisonCount;
    for (let i = 0; i < unisonCount; i++) {
      this.unison[i] ??= new UnisonVoice(this.memory, this.createPitch());
      this.unison[i].reset(seed, i, unisonCount);
    }
    this.levels.fill(0);
    this.earlierGain = this.laterGain = this.step = 0;
    this.isSeparate = false;
  }

  /** Negative to follow the `frequency` signal. It is heard from the next `jump`. */
  tune(noteHz: number): void {
    for (let i = 0; i < this.unisonCount; i++) this.unison[i].pitch.noteHz = noteHz;
  }

  jump(position: number, isNewNote: boolean, portamento: number): void {
    for (let i = 0; i < this.unisonCount; i++) this.unison[i].pitch.jump(position, isNewNote, portamento);
  }

  /** Called once per control block. */
  sample(): void {
    for (let i = 0; i < this.unisonCount; i++) this.unison[i].pitch.sample();
  }

  attack(envelope: AdsrSettings, velocity: number, position: number): void {
    this.isReleased = this.isLevel = false;
    this.adsr.level = this.levelBefore(position);
    this.adsr.attack(envelope, velocity);
    this.adsr.fill(this.levels, position, HOP_SAMPLES + 1);
  }

  release(envelope: AdsrSettings, position: number): void {
    this.isReleased = true;
    this.isLevel = false;
    this.adsr.level = this.levelBefore(position);
    this.adsr.release(envelope);
    this.adsr.fill(this.levels, position, HOP_SAMPLES + 1);
  }

  /** Keeps the waveform continuous while `rebuild` replaces `separateOutput` from `position` on. */
  splice(position: number, rebuild: () => void): void {
    const old = this.separateOutput.data[position] + this.step;
    rebuild();
    this.step = old - this.separateOutput.data[position];
  }

  /** Moves on by a hop, and tells whether the voice needs its own transform in it. */
  advance(isShared: boolean): boolean {
    const { levels, adsr } = this;
    if (!this.isLevel) {
      this.isLevel = adsr.steady;
      levels[0] = levels[HOP_SAMPLES];
      adsr.fill(levels, 1, HOP_SAMPLES + 1);
    }
    for (let i = 0; i < this.unisonCount; i++) this.unison[i].pitch.advance();
    if (!isShared) return true;
    this.earlierGain = this.laterGain;
    this.laterGain = levels[HOP_SAMPLES];
    const error = Math.abs(levels[HOP_SAMPLES / 2] - (this.earlierGain + this.laterGain) / 2);
    return error > MAX_LINEAR_ERROR || levels[0] !== this.earlierGain;
  }

  /** Adds what the shared transform lacks to `[start, end)`, which begins `position` samples into the hop. */
  addSeparate(output: Float32Array, start: number, end: number, position: number): void {
    const { levels, laterGain } = this;
    const separateOutput = this.separateOutput.data;
    const rise = laterGain - this.earlierGain;
    for (let i = start, at = position; i < end; i++, at++)
      output[i] += separateOutput[at] * (levels[at] - laterGain) + separateOutput[2 * HOP_SAMPLES + at] * rise;
    let step = this.step;
    for (let i = start, at = position; i < end && step !== 0; i++, at++) {
      output[i] += step * levels[at];
      step = Math.abs(step) > 1e-7 ? step * STEP_DECAY : 0;
    }
    this.step = step;
  }
}
