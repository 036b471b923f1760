import type { Playhead } from "../../src/recordings/playback/playhead.js";

/** The rate is read this often. */
const STEP_SECONDS: number = 0.005;

/** Where in its model a player is at a time of the context. */
export interface Place {
  time: number;
  position: number;
  hasRunOut?: boolean;
}

/** Where the scheduled rate takes a playhead by `until`, or where and when it runs out of the model before that. */
export function travel(playhead: Playhead, from: Place, until: number, rateAt: (time: number) => number): Place {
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
