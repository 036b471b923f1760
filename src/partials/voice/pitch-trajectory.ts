// The fundamental of a unison voice, with portamento, vibrato, jitter and scoop. It is sampled at the control rate, and
// integrated into a phase and a chirp rate for each frame.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Controls } from "../../engine/signals.js";
import { TWO_PI } from "../../math/scalars.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { PartialsSignal } from "../protocol.js";
import { RandomModulation } from "./random-modulation.js";

const LOG_PER_CENT: number = Math.LN2 / 1200;
/** Vibrato fades in over this time, as it does in singing. */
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
  /** The vibrato's low-frequency oscillator, from -1 to 1. */
  lfo: number = NaN;
}

export class PitchTrajectory {
  /** The frames at the start and at the end of the present hop. */
  earlier: FramePitch = new FramePitch();
  later: FramePitch = new FramePitch();
  /** Negative to follow the `frequency` signal. */
  noteHz: number = NaN;
  /** The frequency of the note before any modulation. */
  baseHz: number = NaN;
  /** Scales the vibrato's rate, so that the voices of a chord are not synchronised. */
  vibratoSpeed: number = NaN;
  vibratoTurns: number = NaN;
  /** Its share of `unisonDetune`, from -0.5 to 0.5. */
  detuneShare: number = NaN;
  /** Scales `scoop`, so that unison voices start at different pitches. */
  scoopShare: number = NaN;
  readonly modulation: RandomModulation = new RandomModulation();

  /** The last three samples, newest last. */
  private readonly recentHz: Float64Array = new Float64Array(3);
  private readonly blockSeconds: number;
  /** The age of the note when the newest sample is heard. */
  private seconds: number = NaN;
  /** The vibrato at the newest sample, and at the one before. */
  private lfo: number = NaN;
  private lastLfo: number = NaN;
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
    this.blockSeconds = CONTROL_BLOCK_SAMPLES / sampleRate;
    this.reset();
  }

  /** For a voice that starts from silence. */
  reset(): void {
    this.earlier.hz = this.earlier.turns = this.later.hz = this.later.turns = this.later.seconds = 0;
    this.seconds = this.baseHz = this.glideLog = this.glideStart = this.glideSeconds = 0;
    this.modulation.seconds = this.detuneShare = this.lfo = 0;
    this.scoopShare = 1;
    this.isFresh = true;
  }

  /**
   * Recomputes both overlapping frames for a change of note `position` samples into the hop, as though the signals had
   * always had their present values. The phase stays continuous.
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

    const blocks = position > CONTROL_BLOCK_SAMPLES ? 6 : 5;
    this.seconds = this.glideStart - position / this.sampleRate - 2 * this.blockSeconds;
    this.vibratoTurns -= blocks * this.blockSeconds * this.vibratoSpeed * this.signals.vibratoRate.value;
    this.modulation.seconds = this.isFresh ? this.seconds : this.modulation.seconds - blocks * this.blockSeconds;
    this.isFresh = false;
    for (let block = 1; block <= blocks; block++) {
      this.sample();
      if (block === 3 || block === 5) this.advance();
    }
    const offset = turns - this.turnsAt(position);
    this.earlier.turns += offset;
    this.later.turns += offset;
  }

  /** Called once per control block. */
  sample(): void {
    const { signals, recentHz, modulation } = this;
    const seconds = (this.seconds += this.blockSeconds);
    this.baseHz = this.noteHz < 0 ? signals.frequency.value : this.noteHz;
    modulation.seconds += this.blockSeconds;
    let log = (signals.detune.value + this.detuneShare * signals.unisonDetune.value) * LOG_PER_CENT;
    if (signals.jitter.value > 0) {
      modulation.readJitter();
      log += signals.jitter.value * LOG_PER_CENT * modulation.jitter;
    }
    if (signals.scoop.value !== 0 && modulation.seconds < 20 * SCOOP_SECONDS)
      log -=
        signals.scoop.value *
        this.scoopShare *
        LOG_PER_CENT *
        Math.exp(-Math.max(0, modulation.seconds) / SCOOP_SECONDS);
    if (this.glideSeconds > 0) log += this.glideLog * Math.max(0, 1 - (seconds - this.glideStart) / this.glideSeconds);
    this.lastLfo = this.lfo;
    this.lfo = 0;
    if (signals.vibrato.value > 0 || signals.tremolo.value > 0) {
      this.vibratoTurns += this.blockSeconds * this.vibratoSpeed * signals.vibratoRate.value;
      this.lfo = Math.min(1, seconds / VIBRATO_ONSET_SECONDS) * Math.sin(TWO_PI * this.vibratoTurns);
      log += signals.vibrato.value * LOG_PER_CENT * this.lfo;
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
    const hopSeconds = 2 * this.blockSeconds;
    later.hz = recentHz[1];
    later.hzPerSecond = (recentHz[2] - recentHz[0]) / hopSeconds;
    later.seconds = this.seconds - this.blockSeconds;
    later.clock = this.modulation.seconds - this.blockSeconds;
    later.lfo = this.lastLfo;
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
