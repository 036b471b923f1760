import type { Controls } from "../../engine/signals.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { TWO_PI } from "../../math/scalars.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { PartialsSignal } from "../protocol.js";
import { Wander } from "./random-modulation.js";

const LOG_PER_CENT: number = Math.LN2 / 1200;
/** Singers and players land on a note before they shake it. */
const VIBRATO_ONSET_SECONDS: number = 0.3;
/** A scoop shrinks by a factor of e in this time. */
const SCOOP_SECONDS: number = 0.05;
/** Glides start from no lower than this, so that their logarithms stay finite. */
const LOWEST_GLIDE_HZ: number = 1;

/** A note's fundamental at the centre of a frame. */
export class FramePitch {
  hz: number = NaN;
  hzPerSecond: number = NaN;
  /** Since the voice began. */
  turns: number = NaN;
  /** Since the note began; negative for a frame that straddles its start. */
  seconds: number = NaN;
  /** Like `seconds`, but it runs on through changes of note. */
  clock: number = NaN;
  /** Where the vibrato is, from -1 to 1. */
  swing: number = NaN;
}

/** A player's pitch, with all that bends it: sampled at each tick, and turned into the two frames in flight. */
export class PitchPath {
  /** The frames at the start and at the end of the present hop. */
  earlier: FramePitch = new FramePitch();
  later: FramePitch = new FramePitch();
  /** Negative to follow the `frequency` signal. */
  noteHz: number = NaN;
  /** The note, before anything bends it. */
  baseHz: number = NaN;
  /** Scales the vibrato's rate, so that the voices of a chord do not move as one. */
  vibratoSpeed: number = NaN;
  vibratoTurns: number = NaN;
  /** Its share of `unisonDetune`, from -0.5 to 0.5. */
  place: number = NaN;
  /** Scales `scoop`, so that players do not arrive as one. */
  scoopShare: number = NaN;
  readonly wander: Wander = new Wander();

  /** The last three samples, newest last. */
  private readonly recentHz: Float64Array = new Float64Array(3);
  private readonly tickSeconds: number;
  /** The age of the note when the newest sample is heard. */
  private seconds: number = NaN;
  /** The vibrato at the newest sample, and at the one before. */
  private swing: number = NaN;
  private lastSwing: number = NaN;
  /** It has played no note since it was reset. */
  private isFresh: boolean = true;
  private glideLog: number = NaN;
  private glideStart: number = NaN;
  private glideSeconds: number = NaN;

  constructor(
    private readonly signals: Controls<PartialsSignal>,
    private readonly sampleRate: number,
    private readonly settings: { chirps: boolean },
  ) {
    this.tickSeconds = CONTROL_BLOCK_SAMPLES / sampleRate;
    this.reset();
  }

  /** For a voice that starts from silence. */
  reset(): void {
    this.earlier.hz = this.earlier.turns = this.later.hz = this.later.turns = this.later.seconds = 0;
    this.seconds = this.baseHz = this.glideLog = this.glideStart = this.glideSeconds = 0;
    this.wander.seconds = this.place = this.swing = 0;
    this.scoopShare = 1;
    this.isFresh = true;
  }

  /**
   * Rebuilds the frames in flight for a change of note `position` samples into the hop, as though the signals had always
   * been as they are now. The phase runs on unbroken.
   */
  jump(position: number, isNewNote: boolean, portamento: number): void {
    const turns = this.turnsAt(position);
    const present = this.later.seconds - (HOP_SAMPLES - position) / this.sampleRate;
    const glideLeft = this.glideSeconds > 0 ? Math.max(0, 1 - (present - this.glideStart) / this.glideSeconds) : 0;
    const fromLog = Math.log(Math.max(LOWEST_GLIDE_HZ, this.baseHz)) + this.glideLog * glideLeft;
    const toHz = this.noteHz < 0 ? this.signals.frequency.value : this.noteHz;
    this.glideStart = isNewNote ? 0 : present;
    this.glideSeconds = portamento * this.sampleRate >= HOP_SAMPLES ? portamento : 0;
    this.glideLog = fromLog - Math.log(Math.max(LOWEST_GLIDE_HZ, toHz));

    const ticks = position > CONTROL_BLOCK_SAMPLES ? 6 : 5;
    this.seconds = this.glideStart - position / this.sampleRate - 2 * this.tickSeconds;
    this.vibratoTurns -= ticks * this.tickSeconds * this.vibratoSpeed * this.signals.vibratoRate.value;
    this.wander.seconds = this.isFresh ? this.seconds : this.wander.seconds - ticks * this.tickSeconds;
    this.isFresh = false;
    for (let tick = 1; tick <= ticks; tick++) {
      this.sample();
      if (tick === 3 || tick === 5) this.advance();
    }
    const offset = turns - this.turnsAt(position);
    this.earlier.turns += offset;
    this.later.turns += offset;
  }

  /** Called at every tick. */
  sample(): void {
    const { signals, recentHz, wander } = this;
    const seconds = (this.seconds += this.tickSeconds);
    this.baseHz = this.noteHz < 0 ? signals.frequency.value : this.noteHz;
    wander.seconds += this.tickSeconds;
    let log = (signals.detune.value + this.place * signals.unisonDetune.value) * LOG_PER_CENT;
    if (signals.jitter.value > 0) {
      wander.readJitter();
      log += signals.jitter.value * LOG_PER_CENT * wander.jitter;
    }
    if (signals.scoop.value !== 0 && wander.seconds < 20 * SCOOP_SECONDS)
      log -=
        signals.scoop.value * this.scoopShare * LOG_PER_CENT * Math.exp(-Math.max(0, wander.seconds) / SCOOP_SECONDS);
    if (this.glideSeconds > 0) log += this.glideLog * Math.max(0, 1 - (seconds - this.glideStart) / this.glideSeconds);
    this.lastSwing = this.swing;
    this.swing = 0;
    if (signals.vibrato.value > 0 || signals.tremolo.value > 0) {
      this.vibratoTurns += this.tickSeconds * this.vibratoSpeed * signals.vibratoRate.value;
      this.swing = Math.min(1, seconds / VIBRATO_ONSET_SECONDS) * Math.sin(TWO_PI * this.vibratoTurns);
      log += signals.vibrato.value * LOG_PER_CENT * this.swing;
    }
    recentHz[0] = recentHz[1];
    recentHz[1] = recentHz[2];
    recentHz[2] = log === 0 ? this.baseHz : this.baseHz * Math.exp(log);
  }

  /** Called at every hop, after `sample`. */
  advance(): void {
    const { recentHz, later: earlier, earlier: later } = this;
    this.earlier = earlier;
    this.later = later;
    const hopSeconds = 2 * this.tickSeconds;
    later.hz = recentHz[1];
    later.hzPerSecond = (recentHz[2] - recentHz[0]) / hopSeconds;
    later.seconds = this.seconds - this.tickSeconds;
    later.clock = this.wander.seconds - this.tickSeconds;
    later.swing = this.lastSwing;
    // Simpson's rule follows the true phase. Steady frames must instead meet in mid-overlap (Goodwin and Rodet, section 2).
    const meanHz = this.settings.chirps ? (earlier.hz + 4 * recentHz[0] + later.hz) / 6 : (earlier.hz + later.hz) / 2;
    later.turns = earlier.turns + meanHz * hopSeconds;
  }

  private turnsAt(position: number): number {
    const { earlier, later } = this;
    const meanHz = earlier.hz + ((later.hz - earlier.hz) * position) / (2 * HOP_SAMPLES);
    return earlier.turns + (meanHz * position) / this.sampleRate;
  }
}
