// Takes the calls that a node takes, and says what should be heard. It shares no code with the nodes.
import { Playback } from "./playback.js";
import { INSTANT, SoundList } from "./sound-list.js";
import { SyncedPlan } from "./synced-plan.js";

export class Reference {
  plan: SyncedPlan | undefined;
  /** Marks the sounds that are given from now on. */
  moment: object | undefined;
  private readonly list: SoundList;
  private readonly playback: Playback;
  private readonly settings;
  private readonly tails: number[];
  private readonly ratios = [{ time: -Infinity, ratio: 1 }];
  /** Each call that was not synced: `{ kind, time, now }`. */
  private readonly calls = [];

  constructor(
    private readonly twin,
    private readonly context,
  ) {
    this.playback = new Playback(twin.recording);
    this.list = new SoundList(twin, this.playback);
    this.settings = { tail: twin.tail, isSoft: false };
    this.tails = [twin.tail];
  }

  sync() {
    this.plan = new SyncedPlan(this.twin, this.context.transport, this.playback);
  }

  apply(effect) {
    const now = this.context.now();
    Object.assign(this.settings, effect);
    if (now === 0 && this.calls.length === 0 && effect.tail) this.tails.length = 0;
    if (effect.tail) this.tails.push(effect.tail);
    if (effect.ratio) this.ratios.push({ time: now, ratio: effect.ratio });
    if (effect.playback) this.playback.change(now, effect.playback);
    if (effect.isSoft === undefined) return;
    // It is a signal, so it may also reach the notes that are queued.
    for (const sound of this.list.sounds) {
      if (sound.begin > now && sound.isSoft !== effect.isSoft) sound.isOptional = true;
    }
  }

  triggerAttack(...args) {
    const [notes, time, velocity] = this.twin.amplitude ? args : [undefined, ...args];
    for (const pitch of [notes].flat()) this.take("attack", time, undefined, { pitch, velocity, isBare: true });
  }

  triggerAttackRelease(...args) {
    const [notes, duration, time, velocity] = this.twin.amplitude ? args : [undefined, ...args];
    for (const pitch of [notes].flat()) this.take("attack", time, duration, { pitch, velocity });
  }

  triggerRelease(...args) {
    const [notes, time] = args.length > 1 ? args : [undefined, ...args];
    for (const pitch of [notes].flat()) this.take("release", time, undefined, { pitch });
  }

  releaseAll(time) {
    this.takeUnsynced("release", time, undefined, { isOfAll: true });
  }

  start(time, offset, duration, isSeek = false) {
    const { loop, loopStart } = this.playback.latest;
    this.take("start", time, duration, { offset: offset ?? (loop ? loopStart : 0), velocity: 1, isSeek });
  }

  restart(time, offset, duration, isSeek = false) {
    const isPlaying = this.plan ? this.plan.playingAt(parseInt(time)) : this.list.heldAt(time ?? this.context.now())[0];
    if (isPlaying) this.start(time, offset, duration, isSeek);
  }

  seek(offset, time) {
    this.restart(time, offset, undefined, true);
  }

  stop(time) {
    this.take("stop", time, undefined, {});
  }

  cancel(time) {
    const now = this.context.now();
    if (this.plan) this.plan.cancel(parseInt(time), now);
    else this.list.cancel(time ?? now);
  }

  result() {
    const { plan, calls, ratios, playback } = this;
    const given = plan ? plan.sounds(this.settings.tail, calls) : this.list.sounds;
    const sounds = given.map((sound, index) => {
      const takenOver = this.twin.isPolyphonic ? Infinity : (given[index + 1]?.begin ?? Infinity);
      const heldUntil = Math.min(sound.end, takenOver);
      const isRestarted = takenOver < sound.end - INSTANT;
      if (!this.twin.recording) return { ...sound, isRestarted, takenOver, heldUntil };
      // A recording fades out beside the next start. No call ends a restarted one, so it may take any fade that was set.
      const tails = isRestarted ? this.tails : [sound.tail];
      const [shortestTail, tail] = [Math.min(...tails), Math.max(...tails)];
      const endsInSeek = isRestarted && given[index + 1].isSeek;
      return { ...sound, isRestarted, endsInSeek, takenOver: Infinity, heldUntil, end: heldUntil, shortestTail, tail };
    });
    return { sounds, ratios, playback, calls, runs: plan?.runs ?? [], passes: plan?.passes ?? [] };
  }

  /** A duration is in the recording's time, so it is divided by the rate. */
  private take(kind, given, duration, details) {
    if (!this.plan) return this.takeUnsynced(kind, given, duration, details);
    const length = duration && parseInt(duration) / this.playback.latest.rate;
    this.plan.add({ kind, tick: parseInt(given), length, isSoft: this.settings.isSoft, ...details });
  }

  private takeUnsynced(kind, given, duration, details) {
    const { tail, isSoft } = this.settings;
    const now = this.context.now();
    const time = this.context.transport.toSeconds(given ?? now);
    const { moment } = this;
    const seconds = duration === undefined ? Infinity : this.context.transport.toSeconds(duration);
    const due = time + seconds / this.playback.latest.rate;
    this.calls.push({ kind, time, due, now, ...details });
    if (kind === "attack") this.list.add({ begin: time, due, tail, isSoft, moment, ...details });
    else if (kind === "start") this.list.start({ begin: time, due, tail, moment, ...details });
    else if (kind === "stop") this.list.stop({ time, tail });
    else if (time > now) this.list.release({ time, tail, ...details }, true);
    else this.list.releaseNow({ time, tail, ...details });
  }
}
