import { Playhead } from "../../src/recordings/player/playhead.js";

/** The rate is read this often. */
const STEP_SECONDS: number = 0.005;

/** What a follower must know of its player. Times are the context's. */
export interface Followed {
  /** Seconds from a change in the rate to its effect. */
  readonly latency: number;
  rateAt(time: number): number;
  /** The time of the start that is sounding at `time`, if one is. */
  onsetAt(time: number): number | undefined;
  /** The playhead ran out of the model at `time`. */
  onEnd(time: number): void;
}

/** Works out on the main thread where a player is, from its starts and its scheduled rate. */
export class PlaybackFollower {
  readonly playhead: Playhead = new Playhead();
  /** In order of time. */
  private readonly starts: { time: number; offset: number }[] = [];
  /** The start that is being followed, and the time up to which it has been. */
  private onset: number | undefined;
  private time: number = 0;

  constructor(private readonly player: Followed) {}

  add(time: number, offset: number): void {
    let index = this.starts.length;
    while (index > 0 && this.starts[index - 1].time > time) index--;
    this.starts.splice(index, 0, { time, offset });
  }

  /** Moves on to `time`, and tells whether a start is still being followed. */
  follow(time: number): boolean {
    const { playhead, starts } = this;
    for (let next = starts[0]; next?.time <= time; next = starts[0]) {
      starts.shift();
      if (this.player.onsetAt(next.time) !== next.time) continue;
      this.advance(next.time);
      this.onset = this.time = next.time;
      playhead.position = next.offset;
    }
    this.advance(time);
    return this.onset !== undefined;
  }

  private advance(until: number): void {
    const { player, playhead } = this;
    while (this.onset !== undefined && this.time < until) {
      const { onset, time } = this;
      const next = Math.min(until, time + STEP_SECONDS);
      const rate = player.rateAt(Math.max(onset, (time + next) / 2 - player.latency));
      const left =
        playhead.loops || rate === 0 ? Infinity : rate > 0 ? playhead.duration - playhead.position : playhead.position;
      const end = time + Math.max(0, left) / Math.abs(rate);
      const ends = end <= next && player.onsetAt(end) === onset;
      if (ends || player.onsetAt(next) !== onset) this.onset = undefined;
      if (ends) player.onEnd(end);
      playhead.position += rate * (next - time);
      if (rate !== 0) playhead.wrap(rate > 0);
      this.time = next;
    }
  }
}
