import { Adsr, type AdsrSettings } from "../../engine/adsr.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { HeldNote } from "../held-notes.js";
import { Pipe } from "./pipe-comb.js";
import type { PitchPath } from "./pitch-trajectory.js";
import { Player } from "./unison-voice.js";

/** An envelope that strays further than this from a straight line in one hop is applied per sample. */
const STRAIGHT_ENOUGH: number = 5e-4;
/** What is left, after each sample, of the step that a sudden change of note would make. */
const STEP_DECAY: number = 0.97;

/**
 * One note. The shared transform plays it with a gain that runs straight from frame to frame. Where that is not its
 * envelope, as at an attack or a release, it also gets a transform of its own, and the difference is added per sample.
 */
export class Voice implements HeldNote {
  id: number | undefined = undefined;
  isReleased: boolean = false;
  /** Its gains in the two shared frames in flight. */
  earlierGain: number = NaN;
  laterGain: number = NaN;
  /** `solo` holds this hop, and the start of the next. */
  isSolo: boolean = false;
  /** Its own sound at full level, as `PartialFrames.finish` leaves it; and in a third hop, the earlier frame's share. */
  readonly solo: Floats;
  /** The first `playerCount` sound. The rest are kept for later notes. */
  readonly players: Player[] = [];
  playerCount: number = 0;
  readonly pipe: Pipe = new Pipe();

  private readonly adsr: Adsr;
  /** The envelope through this hop, and on the first sample of the next. */
  private readonly levels: Float32Array = new Float32Array(HOP_SAMPLES + 1);
  private isLevel: boolean = true;
  private step: number = NaN;

  constructor(
    private readonly memory: Arena,
    sampleRate: number,
    private readonly createPitch: () => PitchPath,
  ) {
    this.adsr = new Adsr(sampleRate);
    this.solo = memory.floats(3 * HOP_SAMPLES);
  }

  get noteHz(): number {
    return this.players[0].pitch.noteHz;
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
    for (let i = 0; i < this.playerCount; i++) this.players[i].reserve(capacity);
  }

  reset(seed: number, playerCount: number): void {
    this.playerCount = playerCount;
    for (let i = 0; i < playerCount; i++) {
      this.players[i] ??= new Player(this.memory, this.createPitch());
      this.players[i].reset(seed, i, playerCount);
    }
    this.levels.fill(0);
    this.earlierGain = this.laterGain = this.step = 0;
    this.isSolo = false;
  }

  /** Negative to follow the `frequency` signal. It is heard from the next `jump`. */
  tune(noteHz: number): void {
    for (let i = 0; i < this.playerCount; i++) this.players[i].pitch.noteHz = noteHz;
  }

  jump(position: number, isNewNote: boolean, portamento: number): void {
    for (let i = 0; i < this.playerCount; i++) this.players[i].pitch.jump(position, isNewNote, portamento);
  }

  /** Called at every tick. */
  sample(): void {
    for (let i = 0; i < this.playerCount; i++) this.players[i].pitch.sample();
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

  /** Keeps the waveform unbroken while `rebuild` replaces `solo` from `position` on. */
  splice(position: number, rebuild: () => void): void {
    const old = this.solo.data[position] + this.step;
    rebuild();
    this.step = old - this.solo.data[position];
  }

  /** Moves on by a hop, and tells whether the voice needs its own transform in it. */
  advance(isShared: boolean): boolean {
    const { levels, adsr } = this;
    if (!this.isLevel) {
      this.isLevel = adsr.steady;
      levels[0] = levels[HOP_SAMPLES];
      adsr.fill(levels, 1, HOP_SAMPLES + 1);
    }
    for (let i = 0; i < this.playerCount; i++) this.players[i].pitch.advance();
    if (!isShared) return true;
    this.earlierGain = this.laterGain;
    this.laterGain = levels[HOP_SAMPLES];
    const bend = Math.abs(levels[HOP_SAMPLES / 2] - (this.earlierGain + this.laterGain) / 2);
    return bend > STRAIGHT_ENOUGH || levels[0] !== this.earlierGain;
  }

  /** Adds what the shared transform lacks to `[start, end)`, which begins `position` samples into the hop. */
  addSolo(output: Float32Array, start: number, end: number, position: number): void {
    const { levels, laterGain } = this;
    const solo = this.solo.data;
    const rise = laterGain - this.earlierGain;
    for (let i = start, at = position; i < end; i++, at++)
      output[i] += solo[at] * (levels[at] - laterGain) + solo[2 * HOP_SAMPLES + at] * rise;
    let step = this.step;
    for (let i = start, at = position; i < end && step !== 0; i++, at++) {
      output[i] += step * levels[at];
      step = Math.abs(step) > 1e-7 ? step * STEP_DECAY : 0;
    }
    this.step = step;
  }
}
