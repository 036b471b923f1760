import type { ProcessorLink } from "../processor/processor-link.js";
import { countUpTo } from "../signals/history.js";

/** Sends a release for `time`, which is infinite while the pedal has no lift to come. Its commands must carry `tag`. */
type SendRelease = (time: number, tag: number | string) => void;

/** Past releases are looked for only this often, since a long piece has many to look through. */
const FORGET_SECONDS: number = 2;

interface PedalledRelease {
  /** When the key was let go. */
  readonly time: number;
  /** When it takes effect, as last sent. */
  sentFor: number;
  readonly send: SendRelease;
}

/**
 * A sustain pedal: delays each release that is made while it is down until it is lifted. Pedalling and releases can be
 * scheduled in any order, so a release is taken back and sent again when the pedalling around it changes.
 */
export class SustainPedal {
  /** In order of time, and on one sample in the order given. */
  private changes: { time: number; isDown: boolean }[] = [];
  private readonly releases: Map<number | string, PedalledRelease> = new Map();
  /** The earliest time at which the pedalling has changed since the releases were last sent. */
  private changedFrom: number = Infinity;
  private updatedAt: number = 0;
  private count: number = 0;

  constructor(private readonly link: ProcessorLink<unknown>) {}

  set(isDown: boolean, time: number): void {
    this.changes.splice(countUpTo(this.changes, "time", time), 0, { time, isDown });
    this.noteChange(time);
  }

  /** Lifts it at `time`, and drops what was to come. */
  lift(time: number): void {
    this.changes = this.changes.filter((change) => change.time < time);
    this.set(false, time);
  }

  /** Drops the pedalling from `time` on, except for the lift of a pedal that is down by then. */
  cancel(time: number): void {
    const kept = this.changes.filter((change) => change.time < time);
    const lift = kept[kept.length - 1]?.isDown && this.changes.slice(kept.length).find(({ isDown }) => !isDown);
    this.changes = lift ? [...kept, lift] : kept;
    this.noteChange(time);
  }

  /** Takes a release. It replaces an earlier one with the same `tag`. */
  release(time: number, send: SendRelease, tag: number | string = `pedal ${this.count++}`): void {
    const sentFor = this.liftFor(time);
    this.releases.set(tag, { time, sentFor, send });
    send(sentFor, tag);
  }

  forget(tag: number): void {
    this.releases.delete(tag);
  }

  /** Sends again the releases that the latest pedalling has moved, and forgets what is past. */
  update(): void {
    const { changedFrom, link, releases } = this;
    const present = link.renderedTime;
    if (changedFrom === Infinity && present < this.updatedAt + FORGET_SECONDS) return;
    this.updatedAt = present;
    this.changedFrom = Infinity;
    const moved = new Map<number | string, number>();
    let earliest = present;
    for (const [tag, { time, sentFor }] of releases) {
      const lift = sentFor >= changedFrom ? this.liftFor(time) : sentFor;
      if (lift !== sentFor) moved.set(tag, lift);
      else if (sentFor < present) releases.delete(tag);
      earliest = Math.min(earliest, time);
    }
    const releaseOf = (tag: number | string): PedalledRelease => releases.get(tag) as PedalledRelease;
    const times = [...moved.keys()].map((tag) => releaseOf(tag).sentFor).filter(Number.isFinite);
    if (moved.size > 0) link.cancel({ tags: new Set(moved.keys()), frame: 0 }, times);
    for (const [tag, lift] of moved) releaseOf(tag).send((releaseOf(tag).sentFor = lift), tag);
    while (this.changes[1]?.time < earliest) this.changes.shift();
  }

  /** A piece that is pedalled bar by bar would move all its later releases each time, so this waits for the task's end. */
  private noteChange(time: number): void {
    if (this.changedFrom === Infinity) queueMicrotask(() => this.update());
    this.changedFrom = Math.min(this.changedFrom, time);
  }

  /** A lift on the release's own sample lets it through, even if the pedal goes straight down again. */
  private liftFor(time: number): number {
    const { changes } = this;
    let next = countUpTo(changes, "time", time);
    if (!changes[next - 1]?.isDown) return time;
    for (let index = next - 1; changes[index]?.time === time; index--) if (!changes[index].isDown) return time;
    while (changes[next]?.isDown) next++;
    return changes[next]?.time ?? Infinity;
  }
}
