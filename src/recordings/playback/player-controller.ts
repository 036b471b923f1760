// Variable-rate playback: advances the playhead, loops it, fades at the ends and triggers the transients it passes.
import type { EngineSetup } from "../../engine/engine.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { type PackedModel, type PackedRecording, firstAtLeast } from "../model-packing/packed-model.js";
import type { FrameParameters, PlaybackController } from "../model-voice/frame-parameters.js";
import type { TransientGrains } from "../model-voice/transient-grains.js";
import type { PlayerSettings, PlayerSignal } from "../protocol.js";
import { Playhead } from "./playhead.js";

/** The shortest fade at a start or an end, so that none clicks. */
export const DECLICK_SECONDS: number = 0.0029;

/** As `tonal` falls below this share of `noise`, the noise bands take over, in which no partial is left. */
const LEAST_TONAL_SHARE: number = 0.25;
/** They also take over a noisy recording between twice this rate and this. */
const BANDS_RATE: number = 1 / 8;
/** The vocoder's work grows with the pitch, so from two octaves up to this ratio they take over any recording. */
const HIGHEST_PITCH: number = 5;
/** When less than this is wanted of a recording besides its partials, the tracks play those more cleanly. */
const LEAST_REST_SHARE: number = 0.01;
const TRACKS_FADE_SECONDS: number = 0.03;

export class PlayerController implements PlaybackController {
  readonly pointerCount: number = 1;
  /** The playhead has left the model since the start. */
  hasRunOut: boolean = false;
  /** Samples by which the playhead, or the place where it ran out, is ahead of the output. */
  lookaheadSamples: number = 0;
  private readonly playhead: Playhead = new Playhead();
  private readonly hopSeconds: number;
  private model: PackedModel | null = null;
  private fadeOutSeconds: number = NaN;
  private preserveFormants: boolean = false;
  /** The playhead always counts from the model's beginning, so reversal mirrors offsets, loop points and the rate. */
  private isReversed: boolean = false;
  private rate: number = NaN;
  private fadeInGain: number = NaN;
  /** It was started at the very beginning of the model, where a recording needs no fade. */
  private startsAtZero: boolean = false;
  private hasLooped: boolean = false;
  /** How much of the partials comes from the tracks, and not from the recording. */
  private tracksShare: number = NaN;
  /** Seconds of output since the start was due, until the first hop has made up for them. */
  private lateSeconds: number = NaN;
  /** Seconds from the start of the hop to where the playhead is. It is above 0 after a loop's seam. */
  private intoHop: number = NaN;

  constructor(private readonly setup: EngineSetup<PlayerSignal>) {
    this.hopSeconds = HOP_SAMPLES / setup.sampleRate;
  }

  configure(model: PackedModel, settings: PlayerSettings): void {
    this.model = model;
    if (this.isReversed) this.playhead.mirror();
    this.playhead.configure(model.duration, settings);
    this.isReversed = settings.reverse === true;
    if (this.isReversed) this.playhead.mirror();
    this.fadeOutSeconds = Math.max(DECLICK_SECONDS, settings.fadeOut);
    this.preserveFormants = settings.preserveFormants;
  }

  start(offset: number, lateSamples: number): void {
    this.playhead.position = this.isReversed ? this.playhead.duration - offset : offset;
    this.lateSeconds = lateSamples / this.setup.sampleRate;
    this.fadeInGain = this.tracksShare = this.lookaheadSamples = 0;
    this.hasRunOut = this.hasLooped = false;
    this.startsAtZero = this.playhead.position === 0 && lateSamples === 0;
  }

  nextFrame(params: FrameParameters, grains: TransientGrains): void {
    const { hopSeconds, playhead } = this;
    const { signals } = this.setup;
    const speed = signals.playbackRate.value;
    const rate = this.isReversed ? -speed : speed;
    const isForward = this.isReversed ? speed < 0 : speed >= 0;
    const isFirst = this.fadeInGain === 0;
    if (isFirst) {
      this.rate = rate;
      playhead.position += rate * this.lateSeconds;
    }
    if (rate !== 0 || isFirst) playhead.wrap(isForward);
    const { duration, position } = playhead;
    const pointer = params.pointers[0];
    pointer.position = position;
    pointer.rate = this.rate;
    this.rate = rate;
    const remaining = playhead.loops ? Infinity : isForward ? duration - position : position;
    this.hasRunOut ||= rate !== 0 && remaining <= 0;
    if (!this.hasRunOut) this.lookaheadSamples += HOP_SAMPLES;
    const ending =
      remaining > 0 && position >= 0 && position <= duration ? remaining / (Math.abs(rate) * this.fadeOutSeconds) : 0;
    params.gain = Math.min(1, this.fadeInGain, ending);
    this.fadeInGain = Math.min(1, this.fadeInGain + hopSeconds / DECLICK_SECONDS);
    pointer.share = 1;
    params.pitch = Math.exp(signals.detune.value * (Math.LN2 / 1200));
    params.density = signals.density.value;
    params.tonal = signals.tonal.value;
    params.noise = signals.noise.value;
    params.makeUp = Math.max(0, 1 - Math.abs(rate));
    params.transients = signals.transients.value * (this.fadeOutSeconds > DECLICK_SECONDS ? Math.min(1, ending) : 1);
    params.preserveFormants = this.preserveFormants;
    params.recording = this.startsAtZero ? Math.min(1, ending) : params.gain;
    params.loopStart = playhead.loopStart;
    params.loopEnd = playhead.loopEnd;
    params.hasLooped = this.hasLooped &&= position >= playhead.loopStart && position <= playhead.loopEnd;
    if (this.model?.recording) this.shareLevels(this.model.recording, params, isFirst);
    if (rate === 0) return;

    this.intoHop = 0;
    this.startTransients(params, grains, isFirst);
    const unwrapped = (playhead.position += rate * hopSeconds);
    playhead.wrap(rate > 0);
    const wrapped = playhead.position;
    if (wrapped !== unwrapped) {
      this.hasLooped = true;
      playhead.position = rate > 0 ? playhead.loopStart : playhead.loopEnd;
      this.intoHop = hopSeconds - (wrapped - playhead.position) / rate;
      this.startTransients(params, grains, false);
    }
    // It waits just outside the model, so that it comes straight back if the rate turns round.
    playhead.position = Math.max(-hopSeconds, Math.min(duration + hopSeconds, wrapped));
  }

  /** Divides the three levels between the recording and the other parts. At equal levels, the recording has all. */
  private shareLevels(recording: PackedRecording, params: FrameParameters, isFirst: boolean): void {
    const { tonal, noise } = params;
    const transients = this.setup.signals.transients.value;
    const level = Math.max(tonal, noise, 1e-9);
    const slowKept = recording.isNoisy ? Math.max(0, Math.min(1, Math.abs(this.rate) / BANDS_RATE - 1)) : 1;
    const highKept = Math.max(0, Math.min(1, HIGHEST_PITCH - params.pitch));
    const restKept =
      Math.sqrt(params.density * slowKept * highKept) * Math.min(1, tonal / (LEAST_TONAL_SHARE * noise + 1e-9));
    const rest = restKept * noise;
    const transientsKept = Math.min(transients, rest) / level;
    // Tracks and recording differ in phase, so they are cross-faded in time and never left mixed.
    const toTracks = (rest < LEAST_REST_SHARE * level ? 1 : -1) * (isFirst ? 1 : this.hopSeconds / TRACKS_FADE_SECONDS);
    this.tracksShare = Math.max(0, Math.min(1, this.tracksShare + toTracks));
    params.tonal *= this.tracksShare;
    params.recording *= level * (1 - this.tracksShare);
    params.tonalShare = tonal / level;
    params.restShare = rest / level;
    params.transientCut = 1 - transientsKept;
    // The noise of the bands is unrelated to the recording's, so their powers add.
    params.noise *= Math.sqrt(1 - restKept * restKept);
    params.transients *= 1 - (transientsKept * rest) / (transients || 1);
  }

  /** Starts the transients in the rest of the hop, and with `isFirst` also those that are already under way. */
  private startTransients(params: FrameParameters, grains: TransientGrains, isFirst: boolean): void {
    const { model, playhead, rate } = this;
    if (model === null || model.transientTimes.length === 0 || (model.recording && params.transients < 1e-6)) return;
    const { transientTimes: times, transientRates: rates, transientStarts: starts } = model;
    const { sampleRate } = this.setup;
    const from = playhead.position;
    const reached = from + rate * (this.hopSeconds - this.intoHop);
    const to =
      rate > 0 ? Math.min(playhead.loopEnd, playhead.duration, reached) : Math.max(playhead.loopStart, reached);
    const earliest = Math.min(from, to) - (rate > 0 && !isFirst ? 0 : model.longestTransientSeconds);
    const latest = Math.max(from, to);
    for (let i = firstAtLeast(times, earliest, 0, times.length); i < times.length && times[i] < latest; i++) {
      const last = starts[i + 1] - starts[i] - 1;
      const end = times[i] + last / rates[i];
      // Played backwards, a transient is met at its end.
      const edge = rate > 0 ? times[i] : end;
      const isReached = rate > 0 ? edge >= from : edge <= from && edge > to;
      if (!isReached && !(isFirst && times[i] < from && from < end)) continue;
      const grain = grains.start(i);
      if (grain === null) return;
      grain.step = (Math.sign(rate) * rates[i] * (params.preserveFormants ? 1 : params.pitch)) / sampleRate;
      const delaySamples = (this.intoHop + (edge - from) / rate) * sampleRate;
      grain.position = isReached ? (rate > 0 ? 0 : last) - delaySamples * grain.step : (from - times[i]) * rates[i];
      grain.leftGain = grain.rightGain = 1;
    }
  }
}
