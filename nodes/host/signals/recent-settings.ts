import type { BaseContext } from "tone";

/** The bands, whose keys begin with "gains", are averaged over time: a change must come this much before a note. */
const GAINS_LEAD_SAMPLES: number = 256;

/**
 * A setting takes effect at `now()`, but the time that a Transport callback is given lies a little before that. So that a
 * note plays with all that was set before it, the latest of each setting is kept here, to be made again at the note's time.
 */
export class RecentSettings {
  private readonly latest: Map<string, { from: number; redo(time: number): void }> = new Map();
  /** The times at which the settings that are still queued take effect. */
  private stamps: number[] = [];

  constructor(private readonly context: BaseContext) {}

  remember(key: string, redo: (time: number) => void): void {
    const from = this.context.now();
    this.stamps = [...this.stamps.filter((stamp) => stamp > this.context.currentTime && stamp < from), from];
    this.latest.delete(key);
    this.latest.set(key, { from, redo });
  }

  /** A value that is scheduled for an earlier time than a setting keeps that setting from being moved. */
  overrule(key: string, time: number): void {
    if (time < (this.latest.get(key)?.from ?? 0)) this.latest.delete(key);
  }

  bringForward(onset: number): void {
    for (const [key, setting] of this.latest) {
      const { from, redo } = setting;
      const time = key.startsWith("gains") ? Math.max(0, onset - GAINS_LEAD_SAMPLES / this.context.sampleRate) : onset;
      if (from <= time) continue;
      setting.from = time;
      // Older values are still queued for their own times, and would come back.
      for (const at of [time, ...this.stamps.filter((stamp) => stamp > time && stamp < from)]) redo(at);
    }
  }

  /** Records each assignment to a param's `value` as a setting. */
  follow(key: string, param: Settable): void {
    const inherited: Settable = Object.getPrototypeOf(param);
    param.setValueAtTime = (value, time): unknown => {
      const result = inherited.setValueAtTime.call(param, value, time);
      this.overrule(key, param.toSeconds(time));
      return result;
    };
    Object.defineProperty(param, "value", {
      get: () => Reflect.get(inherited, "value", param),
      set: (value: number) => {
        Reflect.set(inherited, "value", value, param);
        this.remember(key, (time) => param.setValueAtTime(value, time));
      },
    });
  }
}

interface Settable {
  setValueAtTime(value: number, time: number): unknown;
  toSeconds(time: number): number;
}
