import type { Playhead } from "../../src/recordings/playback/playhead.js";

/** The rate is read this often. */
const STEP_SECONDS: number = 0.005;

/** A player's position in its model at a time of the context. */
export interface Progress {
  time: number;
  position: number;
  hasRunOut?: boolean;
}

/** Integrates the scheduled rate up to `until`, or up to the time at which the playhead leaves the model. */
export function advance(playhead: Playhead, from: Progress, until: number, rateAt: (time: number) => number): Progress {
  playhead.position = from.position;
  for (let { time } = from; time < until; time += STEP_SECONDS) {
    const seconds = Math.min(until - time, STEP_SECONDS);
    const rate = rateAt(time + seconds / 2);
    if (rate === 0) continue;
    const { duration, position, loops } = playhead;
    const left = Math.max(0, rate > 0 ? duration - position : position) / Math.abs(rate);
    if (!loops && left <= seconds) return { time: time + left, position, hasRunOut: true };
    playhead.position += rate * seconds;
    playhead.wrap(rate > 0);
  }
  return { time: Math.max(from.time, until), position: playhead.position };
}
