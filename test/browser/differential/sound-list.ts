// The rules for what a call begins and ends, in the context's time.

/** Times closer than this are the same, as in Tone. */
export const INSTANT = 1e-6;

export interface Sound {
  begin: number;
  /** When it is let go, after which it dies away for `tail` seconds. */
  end: number;
  tail: number;
  /** The end that it was given with, or Infinity. */
  due: number;
  pitch?: number;
  velocity?: number;
  /** Where a recording is at `begin`. */
  offset?: number;
  /** It lies on an edge, where playing it and dropping it are both right. */
  isOptional?: boolean;
}

const hasDuration = ({ due }) => due < Infinity;

export class SoundList {
  /** By onset, and then in the order of the calls. */
  sounds = [];
  private waiting = [];

  constructor(
    private readonly twin,
    private readonly playback,
  ) {}

  private takesAll(release) {
    return release.isOfAll || this.twin.isStruck || this.twin.releasesAllAtPitch;
  }

  add(given) {
    const left = this.twin.recording ? this.playback.secondsLeft(given) : Infinity;
    if (left <= 0) return;
    const due = Math.min(given.due, given.begin + left);
    const sound = { ...given, due, end: due, releases: [] };
    this.sounds.splice(this.sounds.findLastIndex(({ begin }) => begin < sound.begin + INSTANT) + 1, 0, sound);
    const ending = this.waiting.filter(({ time }) => time > sound.begin + INSTANT).sort((a, b) => a.time - b.time);
    for (const release of ending) {
      if (!this.heldAt(release.time, release.pitch).includes(sound)) continue;
      this.endWith(sound, release, given.tail);
      if (!this.takesAll(release)) this.waiting.splice(this.waiting.indexOf(release), 1);
    }
  }

  /** In the order in which a release takes them: those without a duration first, and then the longest held. */
  heldAt(time, pitch = undefined) {
    const begun = this.sounds.filter(({ begin }) => begin < time + INSTANT);
    return (this.twin.isPolyphonic ? begun : begun.slice(-1))
      .filter((sound) => sound.end > time + INSTANT && (pitch === undefined || sound.pitch === pitch))
      .sort((a, b) => Number(hasDuration(a)) - Number(hasDuration(b)));
  }

  release(release, mayWait = false) {
    const held = this.heldAt(release.time, release.pitch).filter(release.reaches ?? (() => true));
    const takesAll = this.takesAll(release);
    for (const sound of takesAll ? held : held.slice(0, 1)) this.endWith(sound, release);
    if (takesAll || (mayWait && held.length === 0)) this.waiting.push(release);
  }

  /** A key that is let go before its note is due ends that note at its onset. */
  releaseNow(release) {
    const { time, pitch } = release;
    const takesQueued = this.twin.releasesAllAtPitch || this.heldAt(time, pitch).every(hasDuration);
    this.release(release);
    // Strikes are not held by a key.
    if (!takesQueued || this.twin.isStruck) return;
    const queued = this.sounds.filter(
      (sound) =>
        sound.begin > time + INSTANT && sound.end === Infinity && (pitch === undefined || sound.pitch === pitch),
    );
    for (const sound of this.takesAll(release) ? queued : queued.slice(0, 1))
      Object.assign(sound, { end: sound.begin, tail: release.tail, isReleasedEarly: true });
  }

  start(sound) {
    if (this.heldAt(sound.begin).length > 0) this.dropAfter(sound.begin);
    this.add(sound);
  }

  stop(release) {
    this.dropAfter(release.time);
    this.release(release);
  }

  /** A dropped note would have taken over from the one before it, which must still end. */
  cancel(time) {
    const dropped = this.dropAfter(time - 2 * INSTANT);
    if (!this.twin.isPolyphonic)
      for (const release of dropped.flatMap((sound) => sound.releases)) this.release(release);
  }

  private dropAfter(time) {
    const dropped = this.sounds.filter(({ begin }) => begin > time + INSTANT);
    this.sounds = this.sounds.filter((sound) => !dropped.includes(sound));
    return dropped;
  }

  /** `tail` is the one that is set at the call which settles the end. That may be later than the release's own call. */
  private endWith(sound, release, tail = release.tail) {
    const displaced = sound.releases.splice(0, Infinity, release);
    Object.assign(sound, { end: release.time, tail });
    if (this.twin.plays === "starts") return;
    // A release whose note now ends sooner is free for another, though not for one that begins at its own time.
    for (const freed of displaced.filter((other) => !this.takesAll(other))) {
      const held = this.heldAt(freed.time, freed.pitch).find(({ begin }) => begin < freed.time - INSTANT);
      if (held) this.endWith(held, freed, tail);
      else this.waiting.push(freed);
    }
  }
}
