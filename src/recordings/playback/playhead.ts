// A looping playback position. The engine plays from one, and the node keeps another for its `progress`.
import type { PlayerSettings } from "../protocol.js";

export class Playhead {
  /** Seconds. */
  position: number = NaN;
  duration: number = NaN;
  /** The loop; infinite if there is none. */
  loopStart: number = NaN;
  loopEnd: number = NaN;

  constructor() {
    this.position = this.duration = 0;
    this.loopStart = -Infinity;
    this.loopEnd = Infinity;
  }

  get loops(): boolean {
    return this.loopEnd < Infinity;
  }

  /** As in Web Audio, loop points that enclose nothing stand for the whole sound. */
  configure(duration: number, { loop, loopStart, loopEnd }: PlayerSettings): void {
    const end = loopEnd > 0 ? Math.min(loopEnd, duration) : duration;
    this.duration = duration;
    this.loopStart = !loop || duration === 0 ? -Infinity : loopStart < end ? loopStart : 0;
    this.loopEnd = !loop || duration === 0 ? Infinity : loopStart < end ? end : duration;
  }

  /** Counts the position and the loop from the other end. */
  mirror(): void {
    const { duration, loopStart } = this;
    this.position = duration - this.position;
    this.loopStart = duration - this.loopEnd;
    this.loopEnd = duration - loopStart;
  }

  /** Brings a position that has run out of the loop back into it. One that has yet to reach the loop is left alone. */
  wrap(isForward: boolean): void {
    const { loopStart, loopEnd, position } = this;
    if (isForward ? position < loopEnd : position > loopStart) return;
    const length = loopEnd - loopStart;
    const laps = (position - loopStart) / length;
    this.position = position - length * (isForward ? Math.floor(laps) : Math.ceil(laps) - 1);
  }
}
